// Built packages keep their definitions in functions that run as the file loads:
//
//   (function (root, factory) { factory(exports); })(this, function (exports) {
//     var Vec = (function () { function Vec() {} return Vec; })();
//   });
//
// The variables of such a wrapper count as its module's, though only code inside it can name them.
import type TS from "typescript";
import { outermost } from "../markers/shapes";
import { ts, unwrap } from "../typescript";
import type { Lifter } from "./lifter";

/** A function that is called where it is written, or is given to one that is, with nothing around it but other wrappers. */
export function isWrapper(syntax: TS.Node | undefined): boolean {
  if (!syntax || !(ts.isFunctionExpression(syntax) || ts.isArrowFunction(syntax))) return false;
  const { parent } = outermost(syntax);
  const call = ts.isPropertyAccessExpression(parent) ? parent.parent : parent;
  const callee = ts.isCallExpression(call) ? unwrap(call.expression) : undefined;
  const called = callee && ts.isPropertyAccessExpression(callee) ? unwrap(callee.expression) : callee;
  if (!called || !ts.isFunctionLike(called)) return false;
  const mayRepeat = (node: TS.Node): boolean =>
    ts.isFunctionLike(node) || ts.isClassLike(node) || ts.isIterationStatement(node, false);
  const around = ts.findAncestor(call, mayRepeat);
  return !around || isWrapper(around);
}

/** Gives the module the variables of the current scope, if that is a package's wrapper's. */
export function adoptFromWrapper({ scope, module, host }: Lifter, syntax: TS.Node): void {
  if (host.isInstalled && isWrapper(syntax))
    for (const variable of scope.names.values()) Object.assign(variable, { module, wrapper: syntax });
}

// Which functions are components or hooks, given that they have JSX or call a hook.
import type TS from "typescript";
import { isWrapper, ts } from "../typescript";
import { directivesOf } from "./directives";
import { ASKS_FOR_MEMO, COMPONENT_NAME, DECLINES_MEMO, HOOK_NAME, WRAPS_COMPONENT } from "./table";

/** Its `name` says so, or the `memo(...)` around it. Or only its `place` does: `observer(() => ...)`, `export default`. */
export function evidenceOfComponent(syntax: TS.Node): "name" | "place" | undefined {
  if (!ts.isFunctionDeclaration(syntax) && !ts.isFunctionExpression(syntax) && !ts.isArrowFunction(syntax))
    return undefined;
  const holder = ts.isFunctionDeclaration(syntax)
    ? syntax
    : (ts.findAncestor(syntax.parent, (outer) => !isWrapper(outer)) as TS.Node);
  if (ts.isCallExpression(holder)) {
    const { expression: callee } = holder;
    if (WRAPS_COMPONENT.test(callee.getText())) return "name";
    return ts.isIdentifier(callee) ? "place" : undefined;
  }
  const { name, left } = holder as Partial<TS.NamedDeclaration & Pick<TS.BinaryExpression, "left">>;
  const word = name ?? (left && ts.isPropertyAccessExpression(left) ? left.name : left);
  if (!word || !ts.isIdentifier(word)) return "place";
  return COMPONENT_NAME.test(word.text) || HOOK_NAME.test(word.text) ? "name" : undefined;
}

/** Whether React Compiler, if it runs, takes on this component. */
export function mayBeMemoised(component: TS.Node): boolean {
  const [own, ofFile] = [component, component.getSourceFile()].map(directivesOf);
  if ([...own, ...ofFile].some((each) => DECLINES_MEMO.test(each))) return false;
  return evidenceOfComponent(component) === "name" || own.some((each) => ASKS_FOR_MEMO.test(each));
}

// Guesses which method a call runs. A wrong guess costs a little size and time, and is never a wrong result.
import type TS from "typescript";
import type { ValueOf } from "../../inline/world";
import type * as IR from "../../ir/nodes";
import { staticKey } from "../../ir/traverse";
import type { Variable } from "../../ir/variables";
import { isAccess } from "../../markers/shapes";
import { ts } from "../../typescript";
import type { Thing } from "../model/values";
import { isPlanned } from "../plan/planned";
import type { WithPackages } from "../publish/packages";
import { chainOf, isPrototype, type Definition, type Hierarchy } from "./hierarchy";
import { overlap, type Receivers } from "./receivers";

interface Evidence {
  project: WithPackages;
  hierarchy: Hierarchy;
  receivers: Receivers;
  valueOf: ValueOf;
}

/** With nothing known of its receiver, `thing.push(x)` is most likely on one of these. */
const COMMON = [Array, Map, Set, String, RegExp, Promise, Function, Uint8Array].map(({ prototype }) => prototype);

const LONGEST_CHAIN = 8;

export function likeliestOf({ callee, args }: IR.Call, evidence: Evidence): Definition | undefined {
  const { project, hierarchy, receivers, valueOf } = evidence;
  const key = callee.kind === "Member" ? staticKey(callee.key) : undefined;
  if (callee.kind !== "Member" || key === undefined) return undefined;
  const all = hierarchy
    .holdersOf(key)
    .flatMap((holder) => (isPrototype(holder) && hierarchy.definitionOn(holder, key, "method")) || []);
  if (all.length === 0) return undefined;

  const { bounds } = receivers.of(callee.object, valueOf);
  const inherited = bounds.map(({ prototype }) => chainOf(prototype).find(({ properties }) => properties.has(key)));
  const isInBounds = ({ holder }: Definition): boolean =>
    inherited.includes(holder) ||
    (!inherited.some((each) => each) && overlap(bounds, [{ prototype: holder, isExact: false }]));
  const hinted = [all.filter(isInBounds), declaredFor(callee, all, evidence)].find(({ length }) => length > 0);
  if (!hinted && COMMON.some((prototype) => key in prototype)) return undefined;

  const bodyOf = ({ value }: Definition): IR.FunctionNode => value.code?.body as IR.FunctionNode;
  const takesArguments = (each: Definition): boolean => bodyOf(each).parameters.length >= args.length;
  const hasRun = (each: Definition): boolean =>
    isPlanned(project, "hot", bodyOf(each).origin) || isPlanned(project, "callees", bodyOf(each).origin);
  const isOfCallersClass = ({ holder }: Definition): boolean =>
    !!callee.origin && receivers.ofThis(callee.origin).bounds.some(({ prototype }) => prototype === holder);
  const hasArity = (each: Definition): boolean => bodyOf(each).parameters.length === args.length;
  const used = keysUsedOn(callee.object, valueOf);
  const hasKeysUsed = ({ holder }: Definition): boolean => used.every((name) => receivers.isKeyOf(holder, name));
  let left = hinted ?? all.filter(takesArguments);
  for (const test of [hasKeysUsed, hasRun, hasArity, isOfCallersClass, isNamedLike(callee.object)])
    if (left.length > 1 && left.some(test)) left = left.filter(test);
  // Where several are as likely, the call probably runs each of them in turn.
  return left.length === 1 ? left[0] : undefined;
}

/** `w` and `conjugate`, for the `q` of a function that says `q.w` and `q.conjugate()`. */
function keysUsedOn(object: IR.Expression, valueOf: ValueOf): string[] {
  const keys = new Set<string>();
  for (const { declaration, name } of variablesBehind(object, valueOf)) {
    const { text = "" } = declaration?.getSourceFile() ?? {};
    const scope = ts.findAncestor(declaration, ts.isFunctionLike);
    for (const [, owner, key] of scope
      ? text.slice(scope.pos, scope.end).matchAll(/(?<![.\w$])([\w$]+)\.([\w$]+)/g)
      : [])
      if (owner === name) keys.add(key);
  }
  return [...keys];
}

/** `body.quaternion` is likely a Quaternion. */
function isNamedLike(object: IR.Expression): (definition: Definition) => boolean {
  const name = object.kind === "Member" ? staticKey(object.key) : (object as IR.Identifier).variable?.name;
  const word = /[A-Z]?[a-z]{3,}$/.exec(name ?? "")?.[0].toLowerCase();
  return ({ holder }) => !!word && classNamesOf(holder).some((each) => each.toLowerCase().startsWith(word));
}

function classNamesOf({ constructors = new Set() }: Thing): string[] {
  return [...constructors].flatMap(({ origin }) => (origin as TS.ClassDeclaration | undefined)?.name?.text ?? []);
}

/** The variable, and those that it was copied from. */
function variablesBehind(node: IR.Expression | undefined, valueOf: ValueOf, depth = 0): Variable[] {
  const isName = node?.kind === "Identifier" && depth < LONGEST_CHAIN;
  return isName ? [node.variable, ...variablesBehind(valueOf(node.variable), valueOf, depth + 1)] : [];
}

/** Those that the receiver's type names, or the `@param {Vec} v` of a package's JavaScript. */
function declaredFor({ origin, object }: IR.Member, all: Definition[], { project, valueOf }: Evidence): Definition[] {
  if (origin && isAccess(origin) && project.isOwn(origin.getSourceFile()) && !project.packages.isBody(origin)) {
    const declarations: (TS.Node | undefined)[] = project.checker.getSymbolAtLocation(origin)?.declarations ?? [];
    return all.filter(({ value }) => declarations.includes(value.code?.body?.origin));
  }
  const types = variablesBehind(object, valueOf).map(({ declaration }) => documentedTypeOf(declaration));
  return all.filter(({ holder }) => classNamesOf(holder).some((name) => types.includes(name)));
}

/** A package is parsed without its comments. */
function documentedTypeOf(declaration: TS.Node | undefined): string | undefined {
  if (!declaration || !ts.isParameter(declaration)) return undefined;
  const { parent } = declaration;
  const comments = parent.getSourceFile().text.slice(parent.pos, declaration.pos);
  const name = declaration.name.getText();
  return [...comments.matchAll(/@param \{\??(\w+)\} \[?([\w$]+)/g)].find((match) => match[2] === name)?.[1];
}

// Guesses which method a call runs. A wrong guess costs a little size and time, and is never a wrong result.
import type TS from "typescript";
import type { ValueOf } from "../../inline/world";
import type * as IR from "../../ir/nodes";
import { staticKey } from "../../ir/traverse";
import { isAccess } from "../../markers/shapes";
import { ts } from "../../typescript";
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
  let left = hinted ?? all.filter(takesArguments);
  for (const test of [hasRun, (each: Definition) => bodyOf(each).parameters.length === args.length, isOfCallersClass])
    if (left.some(test)) left = left.filter(test);
  // Where several are as likely, the call probably runs each of them in turn.
  return left.length === 1 ? left[0] : undefined;
}

/** Those that the receiver's type names, or the `@param {Vec} v` of a package's JavaScript. */
function declaredFor({ origin, object }: IR.Member, all: Definition[], { project, valueOf }: Evidence): Definition[] {
  if (origin && isAccess(origin) && project.isOwn(origin.getSourceFile()) && !project.packages.isBody(origin)) {
    const declarations: (TS.Node | undefined)[] = project.checker.getSymbolAtLocation(origin)?.declarations ?? [];
    return all.filter(({ value }) => declarations.includes(value.code?.body?.origin));
  }
  let source: IR.Expression | undefined = object;
  for (let step = 0; source?.kind === "Identifier" && step < 8; step++) {
    const type = documentedTypeOf(source.variable.declaration);
    const named = all.filter(({ holder }) =>
      [...(holder.constructors ?? [])].some(({ origin }) => (origin as TS.ClassDeclaration)?.name?.text === type),
    );
    if (type && named.length > 0) return named;
    source = valueOf(source.variable);
  }
  return [];
}

/** A package is parsed without its comments. */
function documentedTypeOf(declaration: TS.Node | undefined): string | undefined {
  if (!declaration || !ts.isParameter(declaration)) return undefined;
  const { parent } = declaration;
  const comments = parent.getSourceFile().text.slice(parent.pos, declaration.pos);
  const name = declaration.name.getText();
  return [...comments.matchAll(/@param \{\??(\w+)\} \[?([\w$]+)/g)].find((match) => match[2] === name)?.[1];
}

// Guesses which method a call runs. A wrong guess costs a little size and time, and is never a wrong result.
import type TS from "typescript";
import { builtinName } from "../../analysis/builtins";
import type { ValueOf } from "../../inline/world";
import type * as IR from "../../ir/nodes";
import { staticKey } from "../../ir/traverse";
import type { Variable } from "../../ir/variables";
import { isAccess } from "../../markers/shapes";
import { ts } from "../../typescript";
import { listedCall } from "../plan/calls";
import { namedFunctionsIn, type NamedFunction } from "../plan/names";
import { isPlanned } from "../plan/planned";
import type { WithPackages } from "../publish/packages";
import { chainOf, isPrototype, type Definition, type Hierarchy } from "./hierarchy";
import { classNamesOf, type LikelyClasses } from "./likely-classes";
import { overlap, type Receivers } from "./receivers";

interface Evidence {
  project: WithPackages;
  hierarchy: Hierarchy;
  receivers: Receivers;
  classes: LikelyClasses;
  valueOf: ValueOf;
}

/** With nothing known of its receiver, `thing.push(x)` is most likely on one of these. */
const COMMON = [Array, Map, Set, String, RegExp, Promise, Function, Uint8Array].map(({ prototype }) => prototype);

const LONGEST_CHAIN = 8;

export function likeliestOf({ callee, args, origin }: IR.Call, evidence: Evidence): Definition | undefined {
  const { project, hierarchy, receivers, classes, valueOf } = evidence;
  const key = callee.kind === "Member" ? staticKey(callee.key) : undefined;
  if (callee.kind !== "Member" || key === undefined || builtinName(callee.object)) return undefined;
  const all = hierarchy
    .holdersOf(key)
    .flatMap((holder) => (isPrototype(holder) && hierarchy.definitionOn(holder, key, "method")) || []);
  if (all.length === 0) return undefined;

  const bounds = classes.of(callee.object, valueOf);
  const inherited = bounds.map(({ prototype }) => chainOf(prototype).find(({ properties }) => properties.has(key)));
  const isInBounds = ({ holder }: Definition): boolean =>
    inherited.includes(holder) ||
    (!inherited.some((each) => each) && overlap(bounds, [{ prototype: holder, isExact: false }]));
  const tested = classTestedFor(callee);
  const isTested = ({ holder }: Definition): boolean => classNamesOf(holder).includes(tested ?? "");
  const bodyOf = ({ value }: Definition): IR.FunctionNode => value.code?.body as IR.FunctionNode;
  const { method } = listedCall(origin, project) || {};
  const isSeenToRun = (each: Definition): boolean => {
    const syntax = method ? bodyOf(each).origin : undefined;
    return !!syntax && namedFunctionsIn(syntax.getSourceFile()).get(syntax as NamedFunction) === method;
  };
  const hints = [all.filter(isTested), declaredFor(callee, all, project), all.filter(isInBounds)];
  const told = hints.find(({ length }) => length > 0);
  // What is written may name a base class, where the profile knows the subclass.
  const isRelated = ({ holder }: Definition): boolean =>
    !told || told.some((other) => chainOf(holder).includes(other.holder));
  const seen = all.filter((each) => isSeenToRun(each) && isRelated(each));
  const hinted = seen.length > 0 ? seen : told;
  if (!hinted && COMMON.some((prototype) => key in prototype)) return undefined;

  const takesArguments = (each: Definition): boolean => bodyOf(each).parameters.length >= args.length;
  const isListed = (list: "hot" | "callees") => (each: Definition) => isPlanned(project, list, bodyOf(each).origin);
  const given = args.flatMap((value) => (value.kind === "Spread" ? [] : classes.of(value, valueOf)));
  const isLikeArgument = ({ holder }: Definition): boolean => given.some(({ prototype }) => prototype === holder);
  const isBase = ({ holder }: Definition): boolean =>
    !!holder.heirs && !all.some((other) => other.holder !== holder && chainOf(holder).includes(other.holder));
  const isOfCallersClass = ({ holder }: Definition): boolean =>
    !!callee.origin && receivers.ofThis(callee.origin).bounds.some(({ prototype }) => prototype === holder);
  const hasArity = (each: Definition): boolean => bodyOf(each).parameters.length === args.length;
  const used = keysUsedOn(callee.object, valueOf);
  const hasKeysUsed = ({ holder }: Definition): boolean => used.every((name) => receivers.isKeyOf(holder, name));
  let left = hinted ?? all.filter(takesArguments);
  const tests = [
    hasKeysUsed,
    isLikeArgument,
    isListed("hot"),
    isListed("callees"),
    hasArity,
    isNamedLike(callee.object),
    isOfCallersClass,
    isBase,
  ];
  for (const test of tests) if (left.length > 1 && left.some(test)) left = left.filter(test);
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

/** The variable, and those that it was copied from. */
function variablesBehind(node: IR.Expression | undefined, valueOf: ValueOf, depth = 0): Variable[] {
  const isName = node?.kind === "Identifier" && depth < LONGEST_CHAIN;
  return isName ? [node.variable, ...variablesBehind(valueOf(node.variable), valueOf, depth + 1)] : [];
}

/** The one that the receiver's type names. */
function declaredFor({ origin }: IR.Member, all: Definition[], project: WithPackages): Definition[] {
  if (!origin || !isAccess(origin) || !project.isOwn(origin.getSourceFile()) || project.packages.isBody(origin))
    return [];
  const declarations: (TS.Node | undefined)[] = project.checker.getSymbolAtLocation(origin)?.declarations ?? [];
  return all.filter(({ value }) => declarations.includes(value.code?.body?.origin));
}

/** `Point`, for the `shape.clone()` of `if (shape instanceof Point) shape.clone()`. */
function classTestedFor({ origin }: IR.Member): string | undefined {
  if (!origin || !isAccess(origin)) return undefined;
  const tested = `${origin.expression.getText()} instanceof `;
  const isGuarded = (node: TS.Node): boolean =>
    ts.isIfStatement(node.parent) &&
    node.parent.thenStatement === node &&
    node.parent.expression.getText().includes(tested);
  const branch = ts.findAncestor(origin, (node) =>
    ts.isFunctionLike(node) || !node.parent ? "quit" : isGuarded(node),
  );
  const test = branch && (branch.parent as TS.IfStatement).expression.getText().split(tested)[1];
  return test && /^(?:[\w$]+\.)*(\w+)/.exec(test)?.[1];
}

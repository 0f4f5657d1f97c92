// A plan names a call by its function and by the name that it calls: `src/world.ts#World.step -> add`.
import type TS from "typescript";
import { isAccess, keyOf } from "../../markers/shapes";
import { cached } from "../../memo";
import type { Planned } from "../../options";
import { ts, unwrap, walkSyntax } from "../../typescript";
import type { WithPackages } from "../publish/packages";
import { entryAround, namedFunctionsIn, type NamedFunction } from "./names";

/** All the calls of one name in one function. */
export interface NamedCall {
  key: string;
  name: string;
  /** How many there are. */
  places: number;
  isOfMember: boolean;
  isGivenCallback: boolean;
  /** The name of the call that its result is the receiver of. */
  feeds?: string;
}

export interface Outline {
  /** In nodes of syntax. */
  size: number;
  calls: NamedCall[];
}

function nameCalledBy(node: TS.Node): string | undefined {
  if (!ts.isCallExpression(node)) return undefined;
  const called = unwrap(node.expression);
  // `Math.max` is no namesake of `Vector.max`.
  if (ts.isPropertyAccessExpression(called))
    return ts.isIdentifier(called.expression) && called.expression.text === "Math" ? undefined : called.name.text;
  return ts.isIdentifier(called) ? called.text : isAccess(called) ? keyOf(called) : undefined;
}

function keyFrom(entry: string, name: string): string {
  return `${entry} -> ${name}`;
}

export function keyOfCall(node: TS.Node, project: WithPackages): string | undefined {
  const name = nameCalledBy(node);
  return name && keyFrom(entryAround(node, project), name);
}

export function outlineOf(body: NamedFunction, entry: string): Outline {
  const names = namedFunctionsIn(body.getSourceFile());
  const calls = new Map<string, NamedCall>();
  let size = 0;
  walkSyntax(body, (node) => {
    if (ts.isTypeNode(node) || (node !== body && names.has(node as NamedFunction))) return false;
    if (!ts.isToken(node) || ts.isIdentifier(node)) size++;
    const name = nameCalledBy(node);
    if (!name || !ts.isCallExpression(node)) return true;
    const isOfMember = isAccess(unwrap(node.expression));
    const call = cached(calls, name, (): NamedCall => ({
      key: keyFrom(entry, name),
      name,
      places: 0,
      isOfMember,
      isGivenCallback: false,
    }));
    call.places++;
    call.isGivenCallback ||= node.arguments.some(ts.isFunctionLike);
    if (isAccess(node.parent) && node.parent.expression === node) call.feeds ??= nameCalledBy(node.parent.parent);
    return true;
  });
  return { size, calls: [...calls.values()] };
}

const lists = new WeakMap<Planned, Set<string>>();

/** Undefined if the plan lists no calls, or has no name for this one. */
export function isListedCall(node: TS.Node | undefined, project: WithPackages): boolean | undefined {
  const { planned } = project.settings;
  if (!planned?.calls || !node || project.packages.isBody(node)) return undefined;
  const key = keyOfCall(node, project);
  return key ? cached(lists, planned, () => new Set(planned.calls)).has(key) : undefined;
}

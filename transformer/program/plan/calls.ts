// A plan names a call by its function and by the name that it calls: `src/world.ts#World.step -> add`.
// That stands for every such call, and `-> add (2)` for the second alone. `-> Vec.add` also says which method it most likely runs.
import type TS from "typescript";
import type { ListedCall } from "../../inline/world";
import { isAccess, keyOf } from "../../markers/shapes";
import { cached } from "../../memo";
import type { Planned } from "../../options";
import { ts, unwrap, walkSyntax } from "../../typescript";
import type { WithPackages } from "../publish/packages";
import { entryAround, namedFunctionAround, namedFunctionsIn, type NamedFunction } from "./names";

/** All the calls of one name in one function. */
export interface NamedCall {
  key: string;
  name: string;
  /** Each call, in the order of the text, with the key that stands for it alone. */
  places: { node: TS.Node; key: string }[];
  isOfMember: boolean;
  isGivenCallback: boolean;
  /** The name of the call that its result is the receiver of. */
  feeds?: string;
}

export interface Outline {
  entry: string;
  /** In nodes of syntax. */
  size: number;
  calls: NamedCall[];
}

const ARROW = " -> ";

function nameCalledBy(node: TS.Node): string | undefined {
  if (!ts.isCallExpression(node)) return undefined;
  const called = unwrap(node.expression);
  // `Math.max` is no namesake of `Vector.max`.
  if (ts.isPropertyAccessExpression(called))
    return ts.isIdentifier(called.expression) && called.expression.text === "Math" ? undefined : called.name.text;
  return ts.isIdentifier(called) ? called.text : isAccess(called) ? keyOf(called) : undefined;
}

const outlines = new WeakMap<TS.Node, Outline>();

export function outlineOf(body: NamedFunction, project: WithPackages): Outline {
  const known = outlines.get(body);
  const entry = entryAround(body, project);
  if (known?.entry === entry) return known;
  const names = namedFunctionsIn(body.getSourceFile());
  const byName = new Map<string, TS.CallExpression[]>();
  let size = 0;
  walkSyntax(body, (node) => {
    if (ts.isTypeNode(node) || (node !== body && names.has(node as NamedFunction))) return false;
    if (!ts.isToken(node) || ts.isIdentifier(node)) size++;
    const name = nameCalledBy(node);
    if (name) cached(byName, name, () => []).push(node as TS.CallExpression);
    return true;
  });
  const calls = [...byName].map(([name, nodes]): NamedCall => {
    const key = entry + ARROW + name;
    nodes.sort((first, second) => first.expression.end - second.expression.end);
    const fed = nodes.find((node) => isAccess(node.parent) && node.parent.expression === node);
    return {
      key,
      name,
      places: nodes.map((node, index) => ({ node, key: `${key} (${index + 1})` })),
      isOfMember: nodes.some((node) => isAccess(unwrap(node.expression))),
      isGivenCallback: nodes.some((node) => node.arguments.some(ts.isFunctionLike)),
      feeds: fed && nameCalledBy(fed.parent.parent),
    };
  });
  const outline = { entry, size, calls };
  outlines.set(body, outline);
  return outline;
}

/** Those by which a plan may list it. */
export function keysOfCall(node: TS.Node, project: WithPackages): string[] {
  const name = nameCalledBy(node);
  const call = name && outlineOf(namedFunctionAround(node), project).calls.find((each) => each.name === name);
  const place = call && call.places.find((each) => each.node === node);
  return call && place ? [call.key, place.key] : [];
}

/** The key of a call, as a plan lists it together with its likeliest method. That is given as a plan spells it after the file. */
export function withMethod(key: string, name: string, method: string): string {
  const start = key.lastIndexOf(ARROW) + ARROW.length;
  return method.endsWith(`.${name}`) ? key.slice(0, start) + method + key.slice(start + name.length) : key;
}

const lists = new WeakMap<Planned, Map<string, ListedCall>>();

function listedIn({ calls = [] }: Planned): Map<string, ListedCall> {
  return new Map(
    calls.flatMap((entry): [string, ListedCall][] => {
      const [, caller, owner, name, place = ""] = /^(.* -> )(.+)\.([^. ]+)( \(\d+\))?$/.exec(entry) ?? [];
      return owner ? [[caller + name + place, { method: `${owner}.${name}` }]] : [[entry, {}]];
    }),
  );
}

/** False if the plan leaves it out. Undefined if the plan has no such list, or the call has no name or is in a published body. */
export function listedCall(node: TS.Node | undefined, project: WithPackages): ListedCall | false | undefined {
  const { planned } = project.settings;
  if (!planned?.calls || !node || project.packages.isPublished(node)) return undefined;
  const [listed, keys] = [cached(lists, planned, () => listedIn(planned)), keysOfCall(node, project)];
  return keys.length > 0 ? (keys.map((key) => listed.get(key)).findLast((each) => each) ?? false) : undefined;
}

// Lists the nodes that one function runs, each with the place in its source that it is owed to.
import type TS from "typescript";
import type { ThrowingPaths } from "../../analysis/throwing-paths";
import type * as IR from "../../ir/nodes";
import { forEachChild } from "../../ir/traverse";
import { ts } from "../../typescript";
import type { FinishedCode } from "../finished";

export interface Spot {
  node: IR.Node;
  parent: IR.Node;
  /** The node's own syntax, or for a copy, the nearest syntax of the function around it. */
  here: TS.Node;
  /** Every path from it ends in a throw. */
  isThrowing: boolean;
  /** The function may go on after an exception here. */
  isCaught: boolean;
}

export function holds(outer: TS.Node, inner: TS.Node): boolean {
  return inner.pos >= outer.pos && inner.end <= outer.end && inner.getSourceFile() === outer.getSourceFile();
}

/** `home` is the function's syntax. The code of the closures and classes in it is not listed. */
export function spotsIn(unit: IR.FunctionNode, home: TS.Node, paths: ThrowingPaths): Spot[] {
  const spots: Spot[] = [];
  const visit = (node: IR.Node, outer: Spot): void => {
    const own = [node.origin, "anchor" in node ? node.anchor : undefined].find((each) => each && holds(home, each));
    const isCaught = outer.isCaught || paths.caught.has(node);
    const isThrowing = (outer.isThrowing && !paths.caught.has(node)) || paths.statements.has(node);
    const spot = { node, parent: outer.node, here: own ?? outer.here, isThrowing, isCaught };
    spots.push(spot);
    const isThunk = outer.node.kind === "Slot" && outer.node.role === "thunk";
    if (node.kind !== "Function" || isThunk) forEachChild(node, (child) => visit(child, spot));
  };
  const start = { node: unit, parent: unit, here: home, isThrowing: false, isCaught: false };
  forEachChild(unit, (child) => visit(child, start));
  return spots;
}

/**
 * The places by which a node came to be where it is: a call in the function itself, each call inside that which was
 * inlined in turn, and last the node's own syntax. The calls in a package's code are not known, and are left out.
 */
export function routeTo(
  code: FinishedCode,
  { node: { origin }, here }: { node: Pick<IR.Node, "origin">; here: TS.Node },
): TS.Node[] {
  if (!origin || origin === here) return [here];
  const target = code.project.packages.visiblePlaceOf(origin);
  const routes = new Map<TS.Node, TS.Node[]>([[here, []]]);
  for (const [holder, route] of routes) {
    if (holder !== here && holds(holder, target)) return [...route, target];
    if (!code.isWritten(holder)) continue;
    for (const { node, declaration, isInlined } of code.of(holder.getSourceFile()).decisions.values()) {
      // A call that a function keeps may be inlined in a copy of it.
      if (!declaration || (holder === here && !isInlined) || !holds(holder, node)) continue;
      const parts = ts.isClassLike(declaration) ? declaration.members.filter(constructs) : [declaration];
      for (const part of parts) if (!routes.has(part)) routes.set(part, [...route, node]);
    }
  }
  return [here, target];
}

/** The same for an object that is made late, whose node stands where it is needed. */
export function routeToWritten(code: FinishedCode, spot: Spot, home: TS.Node): TS.Node[] {
  const origin = spot.node.writtenAs as TS.Node;
  if (holds(home, origin)) return [origin];
  const route = routeTo(code, { node: { origin }, here: home });
  return route[0] === home ? [spot.here, ...route.slice(1)] : route;
}

function constructs(member: TS.ClassElement): boolean {
  return ts.isConstructorDeclaration(member) || ts.isPropertyDeclaration(member);
}

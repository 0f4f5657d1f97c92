// What code does with a pair such as `[key, value]`. If it only reads the halves, the pair need not be made.
import { fieldKey } from "../ir/classes";
import type * as IR from "../ir/nodes";
import { isTargetOf, usesAsReference } from "../ir/timing";
import { find, parentsIn } from "../ir/traverse";

export type Half = "keys" | "values";

export const BOTH_HALVES: readonly Half[] = ["keys", "values"];

/** The halves that `scope` reads of the pair that `target` is given. Undefined if it may do anything else with it. */
export function halvesRead(target: IR.Pattern | undefined, scope: IR.Node): Half[] | undefined {
  if (!target) return [];
  const parents = parentsIn(scope);
  const mentionsOf = (name: IR.Identifier): IR.Node[] =>
    [...parents.keys()].filter(
      (node) => node !== name && node.kind === "Identifier" && node.variable === name.variable,
    );
  const isInSight = (part: IR.Node): part is IR.Identifier =>
    part.kind === "Identifier" && !part.variable.isFixed && part.variable.kind !== "var";
  if (target.kind === "ArrayPattern") {
    const { elements } = target;
    const isUnused = (part?: IR.Node): boolean =>
      !part || part.kind === "Hole" || (isInSight(part) && mentionsOf(part).length === 0);
    return elements.some(({ kind }) => kind === "Rest")
      ? undefined
      : BOTH_HALVES.filter((_, index) => !isUnused(elements[index]));
  }
  if (target.kind === "ObjectPattern")
    return known(target.properties.map((part) => (part.kind === "Rest" ? undefined : halfUnder(part.key))));
  // A closure may read it after its next owner has changed it.
  if (!isInSight(target) || target.variable.isCaptured) return undefined;
  const halves = mentionsOf(target).map((mention) => {
    const access = parents.get(mention) as IR.Node;
    if (access.kind !== "Member" || access.object !== mention || access.isOptional) return undefined;
    const user = parents.get(access) as IR.Node;
    return isTargetOf(user, access) || usesAsReference(user, access) ? undefined : halfUnder(access.key);
  });
  return known(halves);
}

function halfUnder(key: IR.Expression): Half | undefined {
  return BOTH_HALVES[["0", "1"].indexOf(fieldKey(key) ?? "")];
}

function known(halves: (Half | undefined)[]): Half[] | undefined {
  return halves.every((half) => !!half) ? halves : undefined;
}

/** The same for the argument at `place` of a function. */
export function halvesReadBy(callback: IR.Node | undefined, place: number): Half[] | undefined {
  if (callback?.kind !== "Function" || callback.dynamicScope || callback.isAsync || callback.isGenerator)
    return undefined;
  const seesAll =
    callback.parameters.some(({ kind }) => kind === "Rest") ||
    find(callback, (part) => part.kind === "Meta" && part.word === "arguments", true);
  return seesAll ? undefined : halvesRead(callback.parameters.at(place), callback);
}

// A package's options are changed by helpers that the model cannot follow, since they use `arguments` or lie elsewhere:
//
//   export const configure = (given) => extend(defaults, given);
//   Object.assign.apply(Object, [defaults].concat(sources));
//
// So plain data that is named in such a place counts as rewritten, whatever is called.
import { ITERATOR } from "../../ir/classes";
import type * as IR from "../../ir/nodes";
import { rootObjectOf } from "../../ir/traverse";
import type { Heap, Values } from "./heap";
import { isThing, OTHER_SYMBOL, tracedBy, type Possible, type Value } from "./values";

function isNamed(node: IR.Node | undefined): boolean {
  const root = node && (node.kind === "Identifier" || node.kind === "Member") ? rootObjectOf(node) : undefined;
  if (root?.kind !== "Identifier") return false;
  // A parameter or an accumulator holds whatever passes through generic code, as in `out = combine(out, next)`.
  const { kind, module, isMutable } = root.variable;
  return !!module || !(isMutable || ["parameter", "this", "global"].includes(kind));
}

/** The project's `pipe(none, map(f))` hands no data to merge. */
export function namesMergeTarget({ args: [first, second] }: IR.Call, isInPackage: boolean): boolean {
  return isNamed(first) && !!second && second.kind !== "Function" && (isInPackage || second.kind !== "Call");
}

export function startsWithName({ elements: [first] }: IR.ArrayLiteral): boolean {
  return isNamed(first);
}

export function noteMergeTarget(heap: Heap, item: Possible): void {
  const thing = tracedBy(item);
  if (thing && !thing.code && !thing.isNamespace && !followsProtocol(thing)) heap.rewrite(thing);
}

/** Options are plain data. In `matches(anyString, input)` the first is known by a method under a symbol. */
function followsProtocol(value: Value): boolean {
  if (!isThing(value)) return false;
  return value.properties.has(OTHER_SYMBOL) || value.properties.has(ITERATOR) || followsProtocol(value.prototype);
}

export function noteMergeTargets(heap: Heap, flow: Values): void {
  heap.each(flow, (item) => noteMergeTarget(heap, item));
}

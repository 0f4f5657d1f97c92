// An expansion in `{ ...state, items: ... }` must not run before the spread, which is therefore saved. The saved copy is
// then the object itself:
//
//   const value = { ...state };            const value = { ...state };
//   ...                                    ...
//   return { ...value, items };            value.items = items; return value;
import { declaredName } from "../analysis/definitions";
import type { Facts } from "../analysis/facts";
import { plainKeyOf } from "../analysis/records";
import { assign, evaluate, inlined, reference } from "../ir/build";
import { fieldOf } from "../ir/keys";
import type * as IR from "../ir/nodes";
import { rewriteNodes } from "../ir/traverse";
import type { Pass } from "./pass";

export const finishCopies: Pass = (facts) => {
  if (!facts.survey.hasSpreads) return false;
  const finished = new Map<IR.Node, () => IR.Node>();
  for (const [variable, { declaration, reads, writes }] of facts.survey.usages) {
    const read = reads.at(0);
    if (read?.parent.kind !== "Spread" || reads.length > 1 || writes.length > 0 || !variable.isIntroduced) continue;
    if (declaration?.kind !== "Declare" || !declaredName(declaration) || !facts.local(variable)) continue;
    const whole = facts.parentOf(read.parent);
    if (!isCopy(declaration.value) || whole.kind !== "Object" || whole.properties[0] !== read.parent) continue;
    const added = whole.properties.slice(1);
    if (!added.every(canBeStored) || !runsOnceAfter(whole, declaration, facts)) continue;
    finished.set(whole, () =>
      inlined(
        added.map((part) =>
          evaluate({
            ...assign(fieldOf(reference(variable), plainKeyOf(part) as string), part.value),
            isDecided: true,
          }),
        ),
        reference(variable),
      ),
    );
  }
  return finished.size > 0 && rewriteNodes(facts.root, (node) => finished.get(node)?.());
};

/** It has only plain, writable fields. */
function isCopy(node: IR.Node | undefined): boolean {
  return node?.kind === "Object" && node.properties.length === 1 && node.properties[0].kind === "Spread";
}

/** A store to `__proto__` runs a setter, and a function that is stored does not take the key for its name. */
function canBeStored(part: IR.Property | IR.Spread): part is IR.Property {
  const key = part.kind === "Property" && part.form === "value" ? plainKeyOf(part) : undefined;
  return key !== undefined && !(key in Object.prototype) && !["Function", "Verbatim"].includes(part.value.kind);
}

/** Each turn of a loop, and each call of a closure, needs an object of its own. */
function runsOnceAfter(node: IR.Node, declaration: IR.Node, facts: Facts): boolean {
  const owner = facts.parentOf(declaration);
  if (owner.kind === "Loop" && owner.init.includes(declaration as IR.Statement)) return false;
  for (; node !== owner; node = facts.parentOf(node))
    if (node === facts.root || ["Loop", "ForEach", "Function", "Verbatim"].includes(node.kind)) return false;
  return true;
}

// `new Array(2).fill(0)` becomes `[0, 0]`, so that it is followed from one variable to another as a record.
import { useOf } from "../analysis/escape";
import { localCreationOf } from "../analysis/local-arrays";
import type { Pass } from "./pass";

const MOST_SPELLED_OUT = 16;

export const spellOutFilledArrays: Pass = (facts) => {
  let hasChanged = false;
  for (const { declaration, reads } of facts.survey.usages.values()) {
    if (declaration?.kind !== "Declare" || declaration.value?.kind !== "Call") continue;
    const creation = localCreationOf(declaration.value, facts);
    if (creation?.type !== "Array" || creation.length > MOST_SPELLED_OUT) continue;
    if (!reads.some(({ node }) => useOf(node, facts.parentOf).kind === "copy")) continue;
    declaration.value = {
      kind: "Array",
      elements: Array.from({ length: creation.length }, () => ({ ...creation.filler })),
    };
    hasChanged = true;
  }
  return hasChanged;
};

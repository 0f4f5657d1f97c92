// The passes that run on each function in which something was inlined, in order.
import { Facts, type Surroundings } from "../analysis/facts";
import { flattenExpansions, liftExpansions } from "./flatten";
import type * as IR from "../ir/nodes";
import { find, walk } from "../ir/traverse";
import { isVerifying, verifyTree } from "../ir/verify";
import type { Settings } from "../options";
import { makeCarriesBranchless } from "./branchless-carries";
import { coalesce } from "./coalesce";
import { dropDeadCode } from "./drop-dead-code";
import { dropRepeatedChecks } from "./drop-repeated-checks";
import { mergeWraps } from "./merge-wraps";
import { nameRecords } from "./name-records";
import type { Pass } from "./pass";
import { propagate } from "./propagate";
import { replaceRecords } from "./replace-records";
import { hoistPureCalls, mergePureCalls, unwrapPureCalls } from "./reuse-pure-calls";
import { sinkTemporaries } from "./sink";
import { tidyControl } from "./tidy-control";
import { tidyDeclarations } from "./tidy-declarations";

const CLEAN_UP = [propagate, tidyControl, dropDeadCode, dropRepeatedChecks, tidyDeclarations, sinkTemporaries];
const OPTIMISE = [liftExpansions, nameRecords, replaceRecords, ...CLEAN_UP, coalesce];

/** Each round is right on its own, so stopping early only leaves a temporary or two. */
const MOST_ROUNDS = 12;

function simplify(root: IR.Node, surroundings: Surroundings, settings: Settings): void {
  let facts: Facts | undefined;
  const free = isVerifying() ? verifyTree(root, "expansion") : undefined;
  const run = (pass: Pass): boolean => {
    facts ??= new Facts(root, surroundings);
    const hasChanged = pass(facts, settings);
    if (hasChanged) facts = undefined;
    if (hasChanged && free) verifyTree(root, pass.name, free);
    return hasChanged;
  };
  const repeat = (passes: Pass[]): void => {
    for (let turn = 0, idle = 0; idle < passes.length && turn < MOST_ROUNDS * passes.length; turn++) {
      idle = run(passes[turn % passes.length]) ? 0 : idle + 1;
    }
  };

  // Most expansions collapse where they stand, before anything around them is disturbed.
  run(propagate);
  if (run(sinkTemporaries)) run(propagate);
  if (find(root, ({ kind }) => kind === "Pure")) {
    repeat([...OPTIMISE, hoistPureCalls, mergePureCalls]);
    run(unwrapPureCalls);
  }
  repeat(OPTIMISE);
  if (run(flattenExpansions)) repeat([...CLEAN_UP, coalesce]);
  run(makeCarriesBranchless);
  run(mergeWraps);
}

/** Simplifies each function in `root`, outermost first, that holds an expansion of its own. */
export function simplifyAll(root: IR.Node, surroundings: Surroundings, settings: Settings): void {
  walk(root, (node) => {
    const isRoot = node === root || node.kind === "Function";
    if (isRoot && find(node, (inner) => inner.kind === "Inlined" && inner !== node))
      simplify(node, surroundings, settings);
  });
}

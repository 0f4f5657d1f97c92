// The passes that run on each function in which something was inlined, in order.
import { Facts } from "../analysis/facts";
import type { Surroundings } from "../analysis/surroundings";
import type * as IR from "../ir/nodes";
import { find, walk } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { isVerifying, verifyTree } from "../ir/verify";
import type { Settings } from "../options";
import { assignResultsInPlace } from "./assign-results";
import { branchOnTags } from "./branch-on-tags";
import { makeCarriesBranchless } from "./branchless-carries";
import { chooseLoops } from "./choose-loops";
import { coalesce } from "./coalesce";
import { holdCreatedObjects, makeCreatedObjects } from "./created-objects";
import { narrowScopes } from "./declarations";
import { dropDeadCode } from "./drop-dead-code";
import { dropDeadStores } from "./drop-dead-stores";
import { dropReceiverChecks, testForMissingReceivers } from "./drop-receiver-checks";
import { dropRepeatedChecks } from "./drop-repeated-checks";
import { finishCopies } from "./finish-copies";
import { makeFlagsBoolean } from "./flags";
import { flattenExpansions, liftExpansions, liftLargeExpansions } from "./flatten";
import { foldTables } from "./fold-tables";
import { forwardValues } from "./forward-values";
import { fusePushes } from "./fuse-pushes";
import { hoistFromCallbacks } from "./hoist-from-callbacks";
import { holdModuleObjects } from "./hold-module-objects";
import { indexLoops } from "./index-loops";
import { mergeOutcomes } from "./merge-outcomes";
import { mergeWraps } from "./merge-wraps";
import { nameRecords } from "./name-records";
import type { Pass } from "./pass";
import { propagate } from "./propagate";
import { replaceEscapingRecords, replaceRecords } from "./replace-records";
import { reuseValues, unwrapPureCalls } from "./reuse-values";
import { proveGuards } from "./prove-guards";
import { sinkTemporaries } from "./sink";
import { spellOutFilledArrays } from "./spell-out-filled-arrays";
import { spellOutSpreads } from "./spell-out-spreads";
import { splitArrays } from "./split-arrays";
import { threadBranches } from "./thread-branches";
import { threadExits } from "./thread-exits";
import { tidyControl } from "./tidy-control";
import { tidyDeclarations } from "./tidy-declarations";
import { unrollLoops } from "./unroll-loops";

const CLEAN_UP = [propagate, tidyControl, dropDeadCode, dropRepeatedChecks, tidyDeclarations, sinkTemporaries];
const RECORDS = [holdCreatedObjects, assignResultsInPlace, proveGuards, spellOutSpreads, nameRecords, replaceRecords];
const LOOPS = [foldTables, unrollLoops, splitArrays, spellOutFilledArrays];
const OPTIMISE = [liftExpansions, indexLoops, ...LOOPS, ...RECORDS, ...CLEAN_UP, coalesce];
/** These cost more, and find most once the others have nothing left to do. */
const FOLLOW_PATHS = [
  mergeOutcomes,
  branchOnTags,
  threadBranches,
  threadExits,
  forwardValues,
  dropDeadStores,
  narrowScopes,
  chooseLoops,
  fusePushes,
];

/** Each round is right on its own, so stopping early only leaves a temporary or two. */
const MOST_ROUNDS = 16;
const MOST_THREADED = 24;

export class Simplifier {
  private known: Facts | undefined;
  /** The facts on which each pass last found nothing to do. */
  private readonly idleOn = new Map<Pass, Facts>();
  private free: Set<Variable> | undefined;

  constructor(
    private readonly root: IR.Node,
    private readonly surroundings: Surroundings,
    private readonly settings: Settings,
  ) {}

  get facts(): Facts {
    return (this.known ??= new Facts(this.root, this.surroundings));
  }

  /** All that can be done while calls may still be expanded. Call it again after each time that some are. */
  simplify(): void {
    this.known = undefined;
    this.free = isVerifying() ? verifyTree(this.root, "expansion") : undefined;
    // Most expansions collapse where they stand, before anything around them is disturbed.
    this.run(propagate);
    if (this.run(sinkTemporaries)) this.run(propagate);
    this.optimise();
  }

  /** Leaves a tree that can be emitted. `lookAgain` expands the calls that its first steps expose. */
  finish(lookAgain = (): void => {}): void {
    if (this.run(liftLargeExpansions)) this.optimise();
    for (let turn = 0; turn < 4 && this.run(replaceEscapingRecords); turn++) {
      this.optimise();
      lookAgain();
    }
    if (this.facts.survey.hasPureCalls) {
      this.repeat([...OPTIMISE, reuseValues]);
      this.run(unwrapPureCalls);
      this.optimise();
    }
    const hasFewerChecks = this.run(dropReceiverChecks);
    const hasFewerReads = this.run(reuseValues);
    if (hasFewerReads || hasFewerChecks) this.optimise();
    // Two reads of one field are now one variable, and what was checked of the first holds for the second.
    if (hasFewerReads && this.run(dropReceiverChecks)) {
      this.optimise();
      if (this.run(reuseValues)) this.optimise();
    }
    this.run(hoistFromCallbacks);
    if (this.run(makeFlagsBoolean)) this.optimise();
    if ([finishCopies, makeCreatedObjects].map((pass) => this.run(pass)).includes(true))
      this.repeat([liftExpansions, ...CLEAN_UP]);
    if (this.run(flattenExpansions)) this.repeat([...CLEAN_UP, coalesce]);
    this.run(makeCarriesBranchless);
    this.run(mergeWraps);
    this.run(holdModuleObjects);
    this.run(testForMissingReceivers);
  }

  private optimise(): void {
    this.repeat(OPTIMISE);
    for (let turn = 0; turn < MOST_THREADED; turn++) {
      if (!FOLLOW_PATHS.map((pass) => this.run(pass)).includes(true)) return;
      this.repeat(OPTIMISE);
    }
  }

  private repeat(passes: Pass[]): void {
    for (let turn = 0, idle = 0; idle < passes.length && turn < MOST_ROUNDS * passes.length; turn++) {
      idle = this.run(passes[turn % passes.length]) ? 0 : idle + 1;
    }
  }

  private run(pass: Pass): boolean {
    const { facts } = this;
    if (this.idleOn.get(pass) === facts) return false;
    const hasChanged = pass(facts, this.settings);
    if (hasChanged) this.known = undefined;
    else this.idleOn.set(pass, facts);
    if (hasChanged && this.free) verifyTree(this.root, pass.name, this.free);
    return hasChanged;
  }
}

export function holdsExpansionOfItsOwn(root: IR.Node): boolean {
  return !!find(root, (node) => node.kind === "Inlined" && node !== root);
}

/** Simplifies each function in `root`, outermost first, that holds an expansion of its own. */
export function simplifyAll(root: IR.Node, surroundings: Surroundings, settings: Settings): void {
  walk(root, (node) => {
    if ((node !== root && node.kind !== "Function") || !holdsExpansionOfItsOwn(node)) return;
    const simplifier = new Simplifier(node, surroundings, settings);
    simplifier.simplify();
    simplifier.finish();
  });
}

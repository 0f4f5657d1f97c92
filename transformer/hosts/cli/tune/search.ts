// Tries one plan after another, and keeps each only if the command then runs faster.
import type { Plan, Promises } from "../../../plan-file";
import { counted } from "../reporter";
import { UserError } from "../user-error";
import type { Build, Builds } from "./builds";
import { buildWithinSize, hasPromises, isWithin, only, proposePromises, type Hot } from "./candidates";
import { OutOfTime, type Command, type Run } from "./command";
import { isAhead, mayBeAhead, race, type Verdict } from "./race";

export interface Search {
  builds: Builds;
  command: Command;
  plain: Build;
  /** The digest of the plain build's output, if that is the same each time. */
  expected: string | undefined;
  jit: boolean;
  /** No trial starts after this time. */
  lastStart: number;
  say(text: string): void;
}

const KINDS = ["packages", "frozen", "trust"] as const;
const MOST_RETRACTIONS = 6;
/** Dropping a promise gives up a gain that was measured, so two unlucky rounds must not do it. */
const ROUNDS_TO_DROP = 9;

export class Trials {
  best: Build;
  /** Of the best build over the plain one, as the product of the steps that led there. */
  gain = 1;
  /** The plans with which the command has passed under `verify`. */
  private readonly passed: Plan[] = [];

  constructor(private readonly search: Search) {
    this.best = search.plain;
  }

  /** `earlier` is the plan that the project already has. */
  async run(hot: Hot, mayPromise: boolean, earlier: Plan | undefined): Promise<void> {
    try {
      if (earlier && this.hasTime && (mayPromise || !hasPromises(earlier.promises))) await this.defend(earlier);
      // Promises come first, since the run under `verify` is the one step that may need most of the budget.
      const unpromised = this.buildFor(hot, {});
      const promising = mayPromise ? await this.promisingBuild(hot) : undefined;
      if (promising && (await this.challenge("optimising the hot functions, with promises", promising))) {
        if (unpromised?.lean.hot.length && this.hasTime)
          await this.preferUnlessSlower("promising", unpromised, isAhead);
      } else if (unpromised && this.isNew(unpromised)) {
        await this.challenge("optimising the hot functions", unpromised);
      }
      for (const kind of KINDS) await this.tryWithout(kind, hot);
      const ranked = this.best.lean.hot.length > 0 ? this.best.lean.hot : [...hot.keys()];
      for (let count = ranked.length >> 1; count > 0; count >>= 1) {
        const fewer = ranked.slice(0, count);
        const isBetter = await this.attempt(
          `only the hottest ${counted(fewer.length, "function")}`,
          only(hot, fewer),
          this.best.lean.promises,
        );
        if (!isBetter && this.best !== this.search.plain) break;
      }
    } catch (error) {
      if (!(error instanceof OutOfTime)) throw error;
    }
  }

  private get hasTime(): boolean {
    return Date.now() < this.search.lastStart;
  }

  async time(build: Build): Promise<number> {
    const { builds, command, expected } = this.search;
    builds.install(build);
    const { seconds, output, failure } = await command.run(build.planFile);
    const which = build === this.search.plain ? "the plain build" : "a build on trial";
    if (failure) throw new UserError(`The command failed on ${which}, with ${failure}`);
    if (expected !== undefined && output !== expected) {
      const cause = hasPromises(build.plan.promises)
        ? "A promise may be broken in a way that no check sees: try --no-promises."
        : "If it does not print a time or a stack trace, please report this.";
      throw new UserError(
        `The command's output on ${which} differs from what the plain build printed each time. ${cause}`,
      );
    }
    return seconds;
  }

  compare(holder: Build, challenger: Build, patience?: number): Promise<Verdict> {
    return race(
      () => this.time(holder),
      () => this.time(challenger),
      patience,
    );
  }

  private buildFor(hot: Hot, promises: Promises, callees?: string[]): Build | undefined {
    const { builds, plain, jit } = this.search;
    const build = this.hasTime ? buildWithinSize(builds, plain, { hot, promises, jit, callees }) : undefined;
    return build?.errors.length === 0 ? build : undefined;
  }

  private isNew({ outputs }: Build): boolean {
    return [...outputs].some(([name, text]) => this.best.outputs.get(name) !== text);
  }

  private async attempt(what: string, hot: Hot, promises: Promises): Promise<boolean> {
    const { lean } = this.best;
    const isNarrower = lean.hot.length > 0 && isWithin({ ...lean, hot: [...hot.keys()], promises }, lean);
    const build = this.buildFor(hot, promises, isNarrower ? lean.callees : undefined);
    return !!build && this.isNew(build) && this.challenge(what, build);
  }

  private async challenge(what: string, build: Build): Promise<boolean> {
    const { isFaster, ratio, rounds } = await this.compare(this.best, build);
    const isKept = isFaster && !(await this.breachIn(build.plan));
    this.search.say(`${what}: ${ratio.toFixed(2)}x over ${rounds} rounds, ${isKept ? "kept" : "not kept"}`);
    if (isKept) [this.best, this.gain] = [build, this.gain * ratio];
    return isKept;
  }

  private async defend(plan: Plan): Promise<void> {
    const build = this.search.builds.build(plan);
    if (build.errors.length === 0 && !(await this.breachIn(plan))) await this.challenge("the earlier plan", build);
  }

  private async tryWithout(kind: (typeof KINDS)[number], hot: Hot): Promise<void> {
    const { hot: used, promises, callees } = this.best.lean;
    const others = { ...promises, [kind]: undefined };
    const build = promises[kind] && hasPromises(others) && this.buildFor(only(hot, used), others, callees);
    if (build) await this.preferUnlessSlower(`'${kind}'`, build, mayBeAhead);
  }

  /** A promise is the user's risk, so it stays only if it earns its place against `build`, which does without it. */
  private async preferUnlessSlower(what: string, build: Build, earns: (verdict: Verdict) => boolean): Promise<void> {
    if (!this.isNew(build)) return void (this.best = build);
    const verdict = await this.compare(build, this.best, ROUNDS_TO_DROP);
    const isNeeded = earns(verdict) || !!(await this.breachIn(build.plan));
    const { ratio, rounds } = verdict;
    this.search.say(`${what} gives ${ratio.toFixed(2)}x over ${rounds} rounds, ${isNeeded ? "kept" : "dropped"}`);
    if (!isNeeded) [this.best, this.gain] = [build, this.gain / ratio];
  }

  /** What the command says when it fails with the plan's promises checked. */
  private async breachIn(plan: Plan): Promise<string | undefined> {
    if (!hasPromises(plan.promises) || this.passed.some((wider) => isWithin(plan, wider))) return undefined;
    const { builds, expected } = this.search;
    const build = builds.build(plan, true);
    const run = build.errors.length === 0 ? await this.runChecked(build) : undefined;
    // The program may have caught the check's error.
    const differs = !run || (expected !== undefined && run.output !== expected);
    const breach = run?.failure ?? (differs ? "another output" : undefined);
    if (!breach) this.passed.push(plan);
    return breach;
  }

  private async runChecked(build: Build): Promise<Run> {
    const { builds, command, lastStart, say } = this.search;
    builds.install(build);
    return command.run(build.planFile, { mayUseJit: true, deadline: lastStart }).catch((error: unknown) => {
      if (error instanceof OutOfTime)
        say("the budget ran out under verify, which is slow: raise --budget, or use a command that ends sooner");
      throw error;
    });
  }

  private async promisingBuild(hot: Hot): Promise<Build | undefined> {
    try {
      return this.hasTime ? await this.verified(hot, proposePromises(this.search.builds, hot)) : undefined;
    } catch (error) {
      // The time that is kept for the last race is enough to try the build with no promise.
      if (error instanceof OutOfTime) return undefined;
      throw error;
    }
  }

  /** A build with as many of the promises as the command keeps. */
  private async verified(hot: Hot, promises: Promises): Promise<Build | undefined> {
    for (let turn = 0; turn < MOST_RETRACTIONS && hasPromises(promises); turn++) {
      const build = this.buildFor(hot, promises);
      if (!build || !this.isNew(build)) return undefined;
      this.search.say("checking promises under verify");
      const breach = await this.breachIn(build.plan);
      if (!breach) return build;
      this.search.say(
        /\S+:\d+: .* says that .*/.exec(breach)?.[0].replace(/^/, "broken: ") ?? "the command fails under verify",
      );
      promises = retract(build.plan.promises, breach);
    }
    return undefined;
  }
}

/** Drops the promise that the failed check names, or else one kind of them. */
function retract(promises: Promises, breach: string): Promises {
  const claim = /: (@frozen|trust: "types") says that (.*)/.exec(breach);
  const isNamed = (entry: string): boolean =>
    new RegExp(`'${entry.replace(/.*#/, "").replace(/\W/g, "\\$&")}[.']`).test(claim?.[2] ?? "");
  if (claim?.[1] === "@frozen" && promises.frozen?.some(isNamed))
    return { ...promises, frozen: promises.frozen.filter((entry) => !isNamed(entry)) };
  const order = claim?.[1] === "@frozen" ? (["frozen", "trust", "packages"] as const) : KINDS.toReversed();
  return { ...promises, [order.find((kind) => promises[kind]) ?? "trust"]: undefined };
}

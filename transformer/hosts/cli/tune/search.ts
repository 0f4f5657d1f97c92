// Tries one plan after another, the most promising first, and keeps each only if the command then runs faster.
import { DEEPEST_RECURSION, type Plan, type Promises } from "../../../plan-file";
import { counted } from "../reporter";
import type { Build } from "./builds";
import {
  buildWithinSize,
  hasPromises,
  isWithin,
  leavesRoom,
  only,
  proposePromises,
  type Hot,
  type Workshop,
} from "./candidates";
import { OutOfTime } from "./command";
import type { Races, Timer, Verdict } from "./race";
import type { Runner } from "./runner";
import { TrialFailure } from "./stage";

export interface Search {
  workshop: Workshop;
  runner: Runner;
  races: Races;
  plain: Build;
  jit: boolean;
  secondsLeft(): number;
  say(text: string): void;
}

/** In the order in which they are given up if they gain nothing: the widest first, where it overlaps with another. */
const KINDS = ["wholeProgram", "packages", "frozen", "trust"] as const;
/** The same when the command fails under `verify`, and no check says why. */
const SUSPECTS = ["trust", "wholeProgram", "frozen", "packages"] as const;
const MOST_RETRACTIONS = 6;
/** With time for fewer runs under `verify`, one more that fails may leave none for the race. */
const TURNS_TO_SPARE = 8;
/** Dropping a promise gives up a gain that was measured, so a few unlucky rounds must not do it. */
const ROUNDS_TO_DROP = 9;
const WORTH_A_PROMISE = 1.03;
const TOO_MUCH_TO_RISK = 1.08;
/** A plan that gains this much seldom has a half that gains more. */
const ENOUGH = 1.1;

/** For a part of what has already won: on a noisy machine, rounds that cannot tell must not give a gain away. */
function mayBeAhead({ isFaster, ratio, atBest }: Verdict): boolean {
  return isFaster || ratio > WORTH_A_PROMISE || atBest > TOO_MUCH_TO_RISK;
}

export class Trials {
  best: Build;
  /** Of the best build over the plain one, as the product of the steps that led there. */
  gain = 1;
  /** Whether the budget ended the search. */
  isCutShort = false;
  private isRunByCommand = false;
  /** The build with all the functions that fit, and all the promises that hold. */
  private strongest: Build | undefined;
  /** The plans with which the command has passed under `verify`. */
  private readonly passed: Plan[] = [];

  constructor(private readonly search: Search) {
    this.best = search.plain;
  }

  /** `earlier` is the plan that the project already has. Whatever ends the search, `best` has won its races. */
  async run(hot: Hot, mayPromise: boolean, earlier: Plan | undefined): Promise<void> {
    try {
      const promising = mayPromise ? await this.buildFor(hot, proposePromises(this.search.workshop, hot)) : undefined;
      const first = promising && this.isNew(promising) ? promising : await this.buildFor(hot, {});
      // A new plan has to beat the earlier one, so that a short budget never trades it for a worse.
      if (earlier && (mayPromise || !hasPromises(earlier.promises))) await this.defend(earlier, hot, first);
      const isKept = first && (await this.tryPromising(hot, first));
      if (isKept) await this.tryTestedMethods(hot);
      if (isKept) await this.tryDeeperRecursion(hot);
      if (isKept) await this.tryEveryCall(hot);
      if (isKept) await this.dropIdlePromises(hot);
      const bare = !isKept && first && hasPromises(first.plan.promises) ? await this.buildFor(hot, {}) : undefined;
      if (bare && this.isNew(bare)) await this.challenge("optimising the hot functions", bare);
      // Where nothing can be done without promises, fewer functions are tried with them.
      const needed = bare && !this.isNew(bare) && this.best === this.search.plain ? this.passed.at(-1) : undefined;
      if (this.gain < ENOUGH)
        await this.tryFewer(needed ? only(hot, needed.hot) : hot, (needed ?? this.best.plan).promises);
      if (needed) await this.dropIdlePromises(only(hot, this.best.plan.hot));
    } catch (error) {
      if (error instanceof OutOfTime) this.isCutShort = true;
      else if (error instanceof TrialFailure && this.best !== this.search.plain) this.search.say(error.message);
      else throw error;
    }
  }

  private timerOf(build: Build): Timer {
    return () => this.search.runner.time(build);
  }

  /** The holder's share of the shortest race that can be won. */
  private get secondsOfHolder(): number {
    return (this.search.races.fewestRounds * this.search.runner.seconds) / this.gain;
  }

  private async buildFor(hot: Hot, promises: Promises, wider?: Plan): Promise<Build | undefined> {
    const { workshop, plain, secondsLeft, say } = this.search;
    const { jit } = wider ?? this.search;
    if (secondsLeft() < this.secondsOfHolder) throw new OutOfTime();
    try {
      const build = await buildWithinSize(workshop, plain, { hot, promises, jit, wider, secondsLeft });
      return build.errors.length === 0 ? build : undefined;
    } catch (error) {
      if (!(error instanceof TrialFailure && hasPromises(promises))) throw error;
      return void say(`a plan with promises is not kept. ${error.message}`);
    }
  }

  private isNew({ plan, outputs }: Build): boolean {
    return plan.hot.length > 0 && [...outputs].some(([name, text]) => this.best.outputs.get(name) !== text);
  }

  private async requireToRun(build: Build): Promise<void> {
    if (!this.isRunByCommand) await this.search.runner.requireToRun(build);
    this.isRunByCommand = true;
  }

  private async challenge(what: string, build: Build): Promise<boolean> {
    await this.requireToRun(build);
    const isFirst = build === this.strongest;
    const { isFaster, ratio, rounds } = await this.search.races.decide(
      this.timerOf(this.best),
      this.timerOf(build),
      isFirst,
    );
    const isKept = isFaster && !(await this.breachIn(build.plan));
    this.search.say(`${what}: ${ratio.toFixed(2)}x over ${rounds} rounds, ${isKept ? "kept" : "not kept"}`);
    if (isKept) [this.best, this.gain] = [build, this.gain * ratio];
    return isKept;
  }

  /** A promise that is broken where no check sees it, or a plan that is out of date, is no reason to stop. */
  private async challengeWarily(what: string, build: Build): Promise<boolean> {
    try {
      return await this.challenge(what, build);
    } catch (error) {
      if (!(error instanceof TrialFailure)) throw error;
      this.search.say(`${what}: not kept. ${error.message}`);
      return false;
    }
  }

  private async attempt(what: string, hot: Hot, promises: Promises): Promise<boolean> {
    const { plan } = this.best;
    const isNarrower = plan.hot.length > 0 && isWithin({ ...plan, hot: [...hot.keys()], promises }, plan);
    const build = await this.buildFor(hot, promises, isNarrower ? plan : undefined);
    return !!build && this.isNew(build) && this.challenge(what, build);
  }

  /** The earlier plan may change only code that no longer runs, so `fresh` is the one to show that the command runs builds. */
  private async defend(plan: Plan, hot: Hot, fresh: Build | undefined): Promise<void> {
    const build = await this.buildFor(only(hot, plan.hot), plan.promises, plan);
    if (!build || !this.isNew(build)) return;
    await this.requireToRun(fresh && this.isNew(fresh) ? fresh : build);
    if (!(await this.breachIn(build.plan))) await this.challengeWarily("the earlier plan", build);
  }

  /** Races the build with as many of its promises as the command keeps. */
  private async tryPromising(hot: Hot, first: Build): Promise<boolean> {
    this.strongest = first;
    if (!hasPromises(first.plan.promises))
      return this.isNew(first) && this.challenge("optimising the hot functions", first);
    if (!this.isNew(first)) return false;
    await this.requireToRun(first);
    const promises = await this.promisesKept(first.plan);
    if (!hasPromises(promises)) return false;
    const build =
      promises === first.plan.promises ? first : await this.buildFor(only(hot, first.plan.hot), promises, first.plan);
    this.strongest = build;
    if (!build || !this.isNew(build) || !hasPromises(build.plan.promises)) return false;
    return this.challengeWarily("optimising the hot functions, with promises", build);
  }

  /** An interpreter may lose more by the larger functions than it saves by the calls. */
  private async tryTestedMethods(hot: Hot): Promise<void> {
    const { plan, size } = this.best;
    if (plan.jit || !plan.calls || !leavesRoom(size, this.search.plain)) return;
    // The functions and callees that changed nothing without the tests have left the plan.
    const { callees } = this.search.workshop.survey([...hot.keys()]);
    const build = await this.buildFor(hot, plan.promises, { ...plan, callees, testsMethods: true });
    if (build && this.isNew(build)) await this.challengeWarily("pasting likely methods behind a test", build);
  }

  /** Each level saves most of the calls that are left, but may double the code. The deepest can win where a lesser does not. */
  private async tryDeeperRecursion(hot: Hot): Promise<void> {
    const { workshop, plain } = this.search;
    const { plan, size } = this.best;
    if (!workshop.pastes?.hasRecursion(plan) || !leavesRoom(size, plain)) return;
    for (let recursion = DEEPEST_RECURSION; recursion > 1; recursion--) {
      const build = await this.buildFor(only(hot, plan.hot), plan.promises, { ...plan, recursion });
      const what = `pasting ${recursion} levels of a recursion`;
      if (build && this.isNew(build) && (await this.challengeWarily(what, build))) return;
    }
  }

  /** A scratch object vanishes only if its rare uses are pasted too, and the counts cannot show that. */
  private async tryEveryCall(hot: Hot): Promise<void> {
    const { plan, size } = this.best;
    if (!plan.calls || !leavesRoom(size, this.search.plain)) return;
    const build = await this.buildFor(only(hot, plan.hot), plan.promises, { ...plan, calls: undefined });
    if (build && this.isNew(build)) await this.challengeWarily("pasting their rare calls too", build);
  }

  /** Takes back one broken promise after another. Each takes a build, so when time is short a whole kind goes at once. */
  private async promisesKept(plan: Plan): Promise<Promises> {
    const { secondsLeft } = this.search;
    let { promises } = plan;
    for (let turn = 1; hasPromises(promises); turn++) {
      const before = secondsLeft();
      const breach = await this.breachIn({ ...plan, promises });
      if (!breach) return promises;
      const isShort = turn >= MOST_RETRACTIONS || secondsLeft() < TURNS_TO_SPARE * (before - secondsLeft());
      promises = breach.isHung ? {} : retract(promises, breach.text, isShort);
    }
    return {};
  }

  private async dropIdlePromises(hot: Hot): Promise<void> {
    if (hasPromises(this.best.plan.promises)) await this.dropIfIdle("promising", await this.buildFor(hot, {}));
    for (const kind of KINDS) {
      const { hot: used, promises } = this.best.plan;
      const others = { ...promises, [kind]: undefined };
      if (promises[kind] && hasPromises(others))
        await this.dropIfIdle(`'${kind}'`, await this.buildFor(only(hot, used), others, this.best.plan));
    }
  }

  /** A promise is the user's risk, so it stays only if it earns its place against `build`, which does without it. */
  private async dropIfIdle(what: string, build?: Build): Promise<void> {
    const { races, plain, say } = this.search;
    if (!build || build.plan.hot.length === 0) return;
    if (!this.isNew(build)) return void (this.best = build);
    const verdict = await races.weigh(this.timerOf(build), this.timerOf(this.best), ROUNDS_TO_DROP);
    // To be hardly slower than a winner is not yet to be faster than the plain build.
    const alone = mayBeAhead(verdict) ? undefined : await races.decide(this.timerOf(plain), this.timerOf(build));
    const isDropped = !!alone?.isFaster && !(await this.breachIn(build.plan));
    say(`${what} gives ${verdict.ratio.toFixed(2)}x over ${verdict.rounds} rounds, ${isDropped ? "dropped" : "kept"}`);
    if (isDropped) [this.best, this.gain] = [build, alone.ratio];
  }

  private async tryFewer(hot: Hot, promises: Promises): Promise<void> {
    const { plain } = this.search;
    const ranked = [...(this.best === plain ? hot : only(hot, this.best.plan.hot)).keys()];
    for (let count = ranked.length >> 1; count > 0; count >>= 1) {
      const what = `only the hottest ${counted(count, "function")}`;
      const isBetter = await this.attempt(what, only(hot, ranked.slice(0, count)), promises);
      if (!isBetter && this.best !== plain) break;
    }
  }

  /** What goes wrong when the command runs with the plan's promises checked. */
  private async breachIn(plan: Plan): ReturnType<Runner["breachIn"]> {
    if (!hasPromises(plan.promises) || this.passed.some((wider) => isWithin(plan, wider))) return undefined;
    const { runner, secondsLeft, say } = this.search;
    say("checking promises under verify");
    // Time is kept back for a race against a build twice as fast, with these promises or with none.
    const limit = (): number => Math.max(secondsLeft() - this.secondsOfHolder * 1.5, secondsLeft() / 3);
    const breach = await runner.breachIn(plan, limit).catch((error: unknown) => {
      if (error instanceof TrialFailure) return { text: error.message, isHung: false };
      throw error;
    });
    const broken = breach && /\S+:\d+: .* says that .*/.exec(breach.text)?.[0];
    if (!breach) this.passed.push(plan);
    else if (breach.isHung) say("the run under verify did not end in time: raise --budget, or use a shorter command");
    else say(broken ? `broken: ${broken}` : "the command fails under verify");
    return breach;
  }
}

/** Drops the class that the failed check names, or else one kind of promise. */
function retract(promises: Promises, breach: string, isByKind: boolean): Promises {
  const claim = /: (@frozen|trust: "types"|wholeProgram)[^ ]*(?: true)? says that (.*)/.exec(breach);
  const isNamed = (entry: string): boolean =>
    new RegExp(`'${entry.replace(/.*#/, "").replace(/\W/g, "\\$&")}[.']`).test(claim?.[2] ?? "");
  if (!isByKind && claim?.[1] === "@frozen" && promises.frozen?.some(isNamed))
    return { ...promises, frozen: promises.frozen.filter((entry) => !isNamed(entry)) };
  const named =
    claim?.[1] === "@frozen" ? (["frozen"] as const) : claim?.[1] === "wholeProgram" ? (["wholeProgram"] as const) : [];
  const order = [...named, ...SUSPECTS];
  return { ...promises, [order.find((kind) => hasPromises({ [kind]: promises[kind] })) ?? "trust"]: undefined };
}

// Chooses the calls to paste: those that ran most often for their size, until the room for growth is used up.
// Sizes are estimates in nodes, and each build corrects them.
import { cached } from "../../../memo";
import type { Plan } from "../../../plan-file";
import { withMethod, type ListedFunction } from "../../../session";
import type { Counts } from "../profile/counts";
import type { Heat } from "../profile/heat";
import type { Build } from "./builds";

/** A call that ran less than this part as often as the most frequent one is not worth its size. */
const SELDOM = 1 / 2_000;
/** The part of a program's time that its calls are taken to cost. */
const OF_CALLS = 0.4;
/** The part of a function's own time that is taken to go when it is optimised, with no call pasted. */
const OF_OWN_TIME = 0.1;
/** A closure that is not made saves as much as this many calls. */
const PER_CLOSURE = 2;
/** Calls of one name are chosen one by one if one ran this many times as often as another. */
const UNEVEN = 8;
/** A method that was entered less than this part as often as a call ran is not the one to paste there. */
const MOSTLY = 0.6;
/** The part of the time that a node must save. Engines are slow to optimise large functions, and so is the build. */
const LEAST_WORTH = 0.001 / 200;
/** The cost model pastes nothing larger. */
const LARGEST = 700;
/** A function is not optimised where it stands if this part of its calls are pasted. */
const NEARLY_ALL = 0.95;
/** Growth of over this many times the estimate does not come from the calls that were chosen. */
const MOST_ERROR = 2;

interface Call {
  key: string;
  name: string;
  places: number;
  count: number;
  isOfMember: boolean;
}

interface Site extends Call {
  /** As the plan lists it. */
  spelling: string;
  caller: string;
  /** The part of the program's time that pasting it may save. */
  value: number;
  size: number;
  /** The functions of that name that it may have run, the likeliest first. */
  targets: string[];
}

export interface Choice {
  hot: string[];
  calls: string[];
  /** What those calls may run. */
  targets: string[];
  cost: number;
  /** Something was left out for want of room. */
  isCut: boolean;
}

/** To optimise a function, and perhaps to paste one of its calls. */
interface Step {
  caller: string;
  site?: Site;
  value: number;
  worth: number;
}

function sumOf(numbers: number[]): number {
  return numbers.reduce((sum, each) => sum + each, 0);
}

export class Pastes {
  /** The functions that ran often, or that a call worth pasting most likely runs. */
  readonly frequent = new Set<string>();
  private readonly sites = new Map<string, Site[]>();
  private readonly byName = new Map<string, string[]>();
  private readonly entered = new Map<string, number>();
  private readonly recursive: Set<string>;
  private readonly ownTime = new Map<string, number>();
  /** What a build has shown: whether a call can be pasted, and how far off the estimate of a function's growth was. */
  private readonly isPasted = new Map<string, boolean>();
  private readonly corrections = new Map<string, { factor: number; fixed: number }>();

  constructor(counts: Map<ListedFunction, Counts>, heat: Pick<Heat, "own" | "callees">) {
    const ran = [...counts].sort(([, first], [, second]) => second.entered - first.entered);
    const functions = new Map(ran.map(([listed]) => [listed.entry, listed]));
    for (const [{ entry, name }, { entered }] of ran) {
      cached(this.byName, name, () => []).push(entry);
      this.entered.set(entry, entered);
    }
    for (const [{ entry }, share] of heat.own) this.ownTime.set(entry, share);
    const total = ran.reduce((sum, [, { entered, calledBack }]) => sum + entered + calledBack, 1);
    const least = Math.max((ran.at(0)?.[1].entered ?? 0) * SELDOM, 2);

    const sizeOf = (entry: string | undefined): number => functions.get(entry ?? "")?.outline().size ?? 0;

    for (const [listed, counted] of ran) {
      if (counted.entered >= least) this.frequent.add(listed.entry);
      const sites = this.callsIn(listed, counted, least).flatMap(({ saved, ...call }): Site[] => {
        const targets = this.targetsAt(call, heat.callees.get(listed.entry));
        if (call.isOfMember && targets.length === 0) return [];
        // With no target it is most likely a callback, which only moves.
        const size = sizeOf(targets.at(0));
        const value = (OF_CALLS * saved) / total;
        const isLikely = call.isOfMember && this.enteredOf(targets[0]) >= MOSTLY * call.count;
        const spelling = isLikely ? withMethod(call.key, call.name, targets[0].replace(/.*#/, "")) : call.key;
        const site = { ...call, spelling, caller: listed.entry, value, size, targets };
        return saved < least || size > LARGEST ? [] : [site];
      });
      for (const { targets } of sites) if (targets.length > 0) this.frequent.add(targets[0]);
      if (sites.length > 0) this.sites.set(listed.entry, sites);
    }
    const all = new Set([...this.sites.values()].flat());
    this.recursive = new Set([...this.sites.keys()].filter((entry) => this.reachedFrom([entry], all, 1).has(entry)));
  }

  /** The functions that make frequent calls, each with the part of the time that those may cost. */
  get callers(): [entry: string, share: number][] {
    return [...this.sites].map(([entry, sites]) => [entry, sites.reduce((sum, { value }) => sum + value, 0)]);
  }

  /** `saved` is the number of calls that pasting each would save. */
  private callsIn(listed: ListedFunction, { calls, calledBack }: Counts, least: number): (Call & { saved: number })[] {
    const timesOf = (name: string): number[] =>
      [...(calls.get(name) ?? [])].sort(([first], [second]) => first - second).map(([, times]) => times);
    const most = Math.max(0, ...[...calls.keys()].map((name) => sumOf(timesOf(name))));
    if (most + calledBack < least) return [];
    const written = listed.outline().calls;
    const perCallback = calledBack / Math.max(written.filter((each) => each.isGivenCallback).length, 1);
    // A bundler may have renamed it.
    const countOf = (name: string): number =>
      calls.has(name) ? sumOf(timesOf(name)) : Math.min(most, this.enteredAs(name) || most);
    const savedBy = (name: string | undefined): number => {
      const call = written.find((each) => each.name === name);
      const count = call ? countOf(call.name) : 0;
      return call?.isGivenCallback && count > 0 ? count * (1 + PER_CLOSURE) + perCallback : count;
    };
    return written.flatMap(({ key, name, places, isOfMember, feeds }) => {
      const [count, times] = [countOf(name), timesOf(name)];
      // Most of those were a built-in's.
      if (isOfMember && this.enteredAs(name) <= count / 2) return [];
      // In `graph.edges().forEach(visit)` the first call shows what the second one runs.
      const saved = Math.max(savedBy(name), this.byName.has(feeds ?? "") ? savedBy(feeds) : 0);
      const isUneven = times.length === places.length && Math.max(...times) > UNEVEN * Math.min(...times);
      if (!isUneven) return [{ key, name, places: places.length, count, isOfMember, saved }];
      return times.map((own, index) => ({
        key: places[index].key,
        name,
        places: 1,
        count: own,
        isOfMember,
        saved: (saved * own) / count,
      }));
    });
  }

  /** None for a call that runs several methods by turns. `seen` are those that the profile shows under its function. */
  private targetsAt({ name, places, count, isOfMember }: Call, seen: Set<string> | undefined): string[] {
    const all = this.byName.get(name) ?? [];
    const often = all.filter((entry) => !isOfMember || this.enteredOf(entry) >= (MOSTLY * count) / places);
    // A profile can miss a small function, so it only chooses among those that the counts allow.
    const shown = often.filter((entry) => seen?.has(entry));
    return [...new Set([...shown, ...often])];
  }

  private enteredAs(name: string): number {
    return (this.byName.get(name) ?? []).reduce((sum, entry) => sum + this.enteredOf(entry), 0);
  }

  private enteredOf(entry: string): number {
    return this.entered.get(entry) ?? 0;
  }

  /** `hot` are the functions that may be optimised where they stand. */
  choose(hot: string[], room: number): Choice {
    const allowed = new Set(hot);
    const reached = new Set(hot);
    for (const entry of reached)
      for (const { targets } of this.sites.get(entry) ?? []) for (const target of targets) reached.add(target);
    const all = [...reached].flatMap((entry) => this.sites.get(entry) ?? []);
    let isCut = false;
    const [callers, chosen] = [new Set<string>(), new Set<Site>()];
    const steps: Step[] = [
      ...hot.map((caller) => ({ caller, value: OF_OWN_TIME * (this.ownTime.get(caller) ?? 0) })),
      ...all.map((site) => ({ caller: site.caller, site, value: this.mayBePasted(site) ? site.value : 0 })),
    ].map((step) => ({ ...step, worth: Infinity }));
    // A step's cost changes with those before it, so the best is priced again before it is taken.
    for (let cost = 0, step = steps.pop(); step; step = steps.pop()) {
      const { caller, site, value } = step;
      const isNew = allowed.has(caller) && !callers.has(caller);
      if (isNew) callers.add(caller);
      if (site) chosen.add(site);
      const next = this.costOf(this.rootsAmong(callers, chosen), chosen);
      const worth = value / Math.max(next - cost, 1);
      const isBest = worth >= (steps.at(-1)?.worth ?? 0);
      const isWorthIt = isBest && (worth >= LEAST_WORTH || (next <= cost && (!!site || value > 0)));
      isCut ||= isWorthIt && next > room;
      if (isWorthIt && next <= room) {
        cost = next;
        continue;
      }
      if (isNew) callers.delete(caller);
      if (site) chosen.delete(site);
      if (!isBest) steps.splice(steps.findLastIndex((other) => other.worth <= worth) + 1, 0, { ...step, worth });
    }
    // A call that is pasted where it is written may yet stay in a copy of that code, so what room is left goes to its callee.
    const roots = this.rootsAmong(callers, chosen);
    for (const caller of callers) if (this.costOf(new Set([...roots, caller]), chosen) <= room) roots.add(caller);
    return this.describe(roots, chosen, isCut);
  }

  /** Gives the number of nodes that the build's functions have gained. */
  learnFrom({ plan, growth, pasted }: Build): number {
    const chosen = this.chosenBy(plan);
    for (const { key, caller } of chosen) if (plan.hot.includes(caller)) this.isPasted.set(key, pasted.has(key));
    const growthOf = this.estimator(chosen);
    for (const entry of plan.hot) {
      const [gained, estimate] = [growth.get(entry) ?? 0, growthOf(entry)];
      const factor = estimate > 0 ? Math.min(Math.max(gained / estimate, 1 / MOST_ERROR), MOST_ERROR) : 1;
      this.corrections.set(entry, { factor, fixed: Math.max(gained - factor * estimate, 0) });
    }
    return this.costOf(new Set(plan.hot), chosen);
  }

  /** The functions that the plan's calls may run. */
  targetsOf(plan: Plan): Set<string> {
    return this.reachedFrom(plan.hot, this.chosenBy(plan));
  }

  /** The part of the time that the plan's calls may save, but for those that a build has failed to paste. */
  valueOf(plan: Pick<Plan, "calls">): number {
    return [...this.chosenBy(plan)].reduce((sum, site) => sum + (this.mayBePasted(site) ? site.value : 0), 0);
  }

  /** Whether one of the plan's calls is most likely of the very function that makes it. */
  hasRecursion(plan: Plan): boolean {
    return [...this.chosenBy(plan)].some(({ caller, targets }) => targets[0] === caller);
  }

  private chosenBy({ calls }: Pick<Plan, "calls">): Set<Site> {
    const listed = new Set(calls);
    return new Set([...this.sites.values()].flat().filter(({ spelling }) => listed.has(spelling)));
  }

  private mayBePasted({ key }: Site): boolean {
    return this.isPasted.get(key) !== false;
  }

  /** Without the functions that hardly run any more where they stand. */
  private rootsAmong(callers: Set<string>, chosen: Set<Site>): Set<string> {
    const pasted = new Map<string, number>();
    for (const { key, targets, count } of chosen)
      if (this.isPasted.get(key) && targets.length > 0) pasted.set(targets[0], (pasted.get(targets[0]) ?? 0) + count);
    const gone = [...pasted].flatMap(([entry, count]) => (count >= NEARLY_ALL * this.enteredOf(entry) ? entry : []));
    const roots = new Set(callers);
    for (const entry of gone)
      if (roots.has(entry) && !this.reachedFrom([entry], chosen).has(entry)) roots.delete(entry);
    return roots;
  }

  /** With `likeliest`, each call is taken to run only so many of its namesakes. */
  private reachedFrom(roots: Iterable<string>, chosen: Set<Site>, likeliest?: number): Set<string> {
    const reached = new Set<string>();
    const visit = (entry: string): void => {
      for (const site of this.sites.get(entry) ?? [])
        for (const target of chosen.has(site) ? site.targets.slice(0, likeliest) : []) reached.add(target);
    };
    for (const root of roots) visit(root);
    for (const entry of reached) visit(entry);
    return reached;
  }

  /** Of a recursion, only the calls that a function makes itself are pasted into it. */
  private estimator(chosen: Set<Site>): (entry: string) => number {
    const inCopies = new Map<string, number>();
    const growthOf = (entry: string, isCopy = false): number => {
      let sum = 0;
      for (const site of this.sites.get(entry) ?? []) {
        const [target] = site.targets;
        if (!chosen.has(site) || !this.mayBePasted(site) || (isCopy && this.recursive.has(target))) continue;
        sum += site.places * (site.size + (target ? cached(inCopies, target, () => growthOf(target, true)) : 0));
      }
      return sum;
    };
    return growthOf;
  }

  private costOf(roots: Set<string>, chosen: Set<Site>): number {
    const growthOf = this.estimator(chosen);
    let cost = 0;
    for (const entry of roots) {
      const { factor = 1, fixed = 0 } = this.corrections.get(entry) ?? {};
      cost += factor * growthOf(entry) + fixed;
    }
    return cost;
  }

  private describe(roots: Set<string>, chosen: Set<Site>, isCut: boolean): Choice {
    const targets = this.reachedFrom(roots, chosen);
    const calls = [...chosen].flatMap(({ spelling, caller }) =>
      roots.has(caller) || targets.has(caller) ? spelling : [],
    );
    const cost = this.costOf(roots, chosen);
    return { hot: [...roots], calls: calls.sort(), targets: [...targets], cost, isCut };
  }
}

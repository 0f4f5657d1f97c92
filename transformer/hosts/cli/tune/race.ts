// Whether one build is faster than another: a sequential test by betting.
//
// A coin picks the build for each run. From the run's time and the earlier ones alone, we bet on which it was: the shorter
// the time, the more on the challenger. If that is no faster, no such bet can expect to gain, whatever the noise is like.
// So the stake grows to 1 / risk times itself with a chance of at most `risk`, however long the race goes on (Ville's
// inequality). Each run can nearly double it, where a test on who wins a pair needs two runs for that.
import { median } from "../bench/verdict";

export interface Verdict {
  isFaster: boolean;
  /** The challenger's speed over the holder's: the median, of each run against the other build's last. */
  ratio: number;
  /** The upper quartile of the same. The true ratio is seldom higher. */
  atBest: number;
  /** Half the number of runs. */
  rounds: number;
}

/** Runs its build once, and gives the time. */
export type Timer = () => Promise<number>;

/** The chance that a whole run of `tune` keeps any build that is no faster. */
const RISK = 1 / 20;
/** The chance that a build that is worth finding is given up. */
const MISS = 1 / 20;
/** The same for the most promising plan of all, whose race decides whether there is any gain. */
const MISS_OF_FIRST = 1 / 1000;
const MOST_ROUNDS = 40;
/** The ratio rests on at least this many runs of each build. */
const FEWEST_RUNS = 3;
/** A smaller gain is not worth the code, even if it is real. */
const LEAST_GAIN = 1.02;
/** The most of the stake that one run may cost, since any run may be disturbed. */
const BOLDEST = 0.75;
/** The bets are made for a gain of at least this many times the noise, so that an equal build soon loses. */
const IN_SIGHT = 1.8;
/** What times are taken to vary by, until runs have shown it. */
const USUAL_NOISE = 0.04;
/** How much of the machine's expected speed comes from the latest run. Half the stake is for steady noise, and half for bursts. */
const RECENCIES = [0.3, 1];

/** The runs of one race, as the logarithms of their times. */
class Runs {
  readonly holder: number[] = [];
  readonly challenger: number[] = [];
  /** Of each run against the other build's last, in ascending order. */
  private readonly gains: number[] = [];
  private readonly all: { time: number; isChallenger: boolean }[] = [];

  get rounds(): number {
    return Math.ceil(this.all.length / 2);
  }

  gainAt(quantile: number): number {
    const place = quantile * (this.gains.length - 1);
    return (this.gains[Math.floor(place)] + this.gains[Math.ceil(place)]) / 2;
  }

  add(time: number, isChallenger: boolean): void {
    const other = (isChallenger ? this.holder : this.challenger).at(-1);
    if (other !== undefined) {
      const gain = isChallenger ? other - time : time - other;
      this.gains.splice(this.gains.findLastIndex((each) => each < gain) + 1, 0, gain);
    }
    (isChallenger ? this.challenger : this.holder).push(time);
    this.all.push({ time, isChallenger });
  }

  /** The part of the stake to put on the challenger, or if negative on the holder. It is Kelly's bet for normal noise. */
  betOn(time: number, recency: number): number {
    const gain = this.gainAt(1 / 2);
    // What a build halfway between the two would take now.
    let middle = this.challenger[0] + gain / 2;
    let spread = USUAL_NOISE;
    for (const [index, run] of this.all.entries()) {
      const surprise = run.time + (run.isChallenger ? gain : -gain) / 2 - middle;
      // One disturbed run says little of the others.
      if (index > 1) spread += (Math.min(Math.abs(surprise), 2 * spread) - spread) / Math.min(index, 8);
      middle += recency * surprise;
    }
    const hoped = Math.max(gain, IN_SIGHT * spread);
    return BOLDEST * Math.tanh((hoped * (middle - time)) / (2 * spread ** 2));
  }
}

export class Races {
  private riskLeft = RISK;

  constructor(private readonly random: () => number = Math.random) {}

  /** The fewest rounds in which the next race can be won. */
  get fewestRounds(): number {
    return 1 + Math.ceil(Math.log(2 / this.riskLeft) / Math.log(1 + BOLDEST) / 2);
  }

  /**
   * A race that decides what is kept. It stakes half of the risk that is left, and a win returns the stake (the fallback
   * procedure). Up to the first false win every race of an equal build is lost, so their stakes add up to less than `RISK`.
   */
  async decide(holder: Timer, challenger: Timer, isFirst = false): Promise<Verdict> {
    const stake = this.riskLeft / 2;
    this.riskLeft -= stake;
    const verdict = await this.race(holder, challenger, stake, 0, isFirst ? MISS_OF_FIRST : MISS);
    if (verdict.isFaster) this.riskLeft += stake;
    return verdict;
  }

  /** The same test at no cost in risk, so no build may be kept for winning it. Losing takes `patience` rounds. */
  weigh(holder: Timer, challenger: Timer, patience: number): Promise<Verdict> {
    return this.race(holder, challenger, RISK, patience, MISS);
  }

  /** The ratio alone, from a fixed number of rounds. */
  async measure(holder: Timer, challenger: Timer, rounds: number): Promise<number> {
    const ratios: number[] = [];
    while (ratios.length < rounds) ratios.push(await this.round(holder, challenger));
    return median(ratios);
  }

  private async race(holder: Timer, challenger: Timer, risk: number, patience: number, miss: number): Promise<Verdict> {
    const runs = new Runs();
    runs.add(Math.log(await challenger()), true);
    runs.add(Math.log(await holder()), false);
    let stakes = RECENCIES.map(() => 1 / RECENCIES.length);
    for (let stake = 1; ;) {
      // Once the test is passed, the runs only make up the number that the ratio needs.
      const isWon = stake >= 1 / risk;
      const isChallenger = isWon ? runs.challenger.length < FEWEST_RUNS : this.random() < 0.5;
      const time = Math.log(await (isChallenger ? challenger() : holder()));
      if (!isWon)
        stakes = stakes.map((part, index) => part * (1 + (isChallenger ? 1 : -1) * runs.betOn(time, RECENCIES[index])));
      stake = stakes.reduce((sum, part) => sum + part);
      runs.add(time, isChallenger);

      const { rounds } = runs;
      const isOver =
        stake >= 1 / risk
          ? Math.min(runs.holder.length, runs.challenger.length) >= FEWEST_RUNS
          : rounds >= MOST_ROUNDS || (stake <= miss && rounds >= patience);
      if (!isOver) continue;
      const [ratio, atBest] = [1 / 2, 3 / 4].map((quantile) => Math.exp(runs.gainAt(quantile)));
      return { isFaster: stake >= 1 / risk && ratio >= LEAST_GAIN, ratio, atBest, rounds };
    }
  }

  private async round(holder: Timer, challenger: Timer): Promise<number> {
    if (this.random() < 0.5) return (await holder()) / (await challenger());
    const time = await challenger();
    return (await holder()) / time;
  }
}

// Whether one build is faster than another: Wald's sequential probability ratio test, on who wins each round.
//
// If the challenger is no faster, it wins a round at most half of the time, whatever the noise is like, since a coin
// decides who runs first. The likelihood ratio then reaches 1 / risk with a chance of at most `risk`, however long the
// race goes on (Ville's inequality).
import { median } from "../bench/verdict";

export interface Verdict {
  isFaster: boolean;
  /** The challenger's speed over the holder's: the median of the rounds. */
  ratio: number;
  /** The upper quartile of the rounds. The true ratio is seldom higher. */
  atBest: number;
  rounds: number;
}

/** Runs its build once, and gives the time. */
export type Timer = () => Promise<number>;

/** The chance that a whole run of `tune` keeps any build that is no faster. */
const RISK = 1 / 20;
/** How often a build that is worth finding wins a round. */
const WIN_RATE = 0.85;
/** The chance that such a build is given up. */
const MISS = 1 / 20;
/** The same for the most promising plan of all, whose race decides whether there is any gain. */
const MISS_OF_FIRST = 1 / 1000;
const MOST_ROUNDS = 40;
/** A smaller gain is not worth the code, even if it is real. */
const LEAST_GAIN = 1.02;

export class Races {
  private riskLeft = RISK;

  constructor(private readonly random: () => number = Math.random) {}

  /** The fewest rounds in which the next race can be won. */
  get fewestRounds(): number {
    return Math.ceil(Math.log(2 / this.riskLeft) / Math.log(2 * WIN_RATE));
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
    const ratios: number[] = [];
    for (let likelihood = 1; ;) {
      const latest = await this.round(holder, challenger);
      const rounds = ratios.push(latest);
      likelihood *= 2 * (latest > 1 ? WIN_RATE : 1 - WIN_RATE);
      const isWon = likelihood >= 1 / risk;
      if (!isWon && rounds < MOST_ROUNDS && (likelihood > miss || rounds < patience)) continue;
      const ratio = median(ratios);
      const atBest = median(ratios.filter((each) => each >= ratio));
      return { isFaster: isWon && ratio >= LEAST_GAIN, ratio, atBest, rounds };
    }
  }

  private async round(holder: Timer, challenger: Timer): Promise<number> {
    if (this.random() < 0.5) return (await holder()) / (await challenger());
    const time = await challenger();
    return (await holder()) / time;
  }
}

// Whether one build is faster than another by more than the noise.
import { median } from "../bench/verdict";

export interface Verdict {
  isFaster: boolean;
  /** The challenger's speed over the holder's: the median of the rounds. */
  ratio: number;
  /** The upper quartile of the rounds. The true ratio is seldom higher. */
  atBest: number;
  rounds: number;
}

/** A sign test. With 0, 1, 2 ... rounds lost, this many must have been run for chance to do as well about 1 time in 30. */
const ROUNDS_NEEDED = [5, 8, 11, 14, 17, 19, 22];
/** A busy machine costs even a good build some rounds, so one that is this far ahead may lose more than a few. */
const PROMISING = 1.05;
const FEW = 3;
/** A smaller gain is not worth the code, even if it is real. */
const LEAST_GAIN = 1.02;
const WORTH_A_PROMISE = 1.03;
const TOO_MUCH_TO_RISK = 1.08;

export function isAhead({ isFaster, ratio }: Verdict): boolean {
  return isFaster || ratio > WORTH_A_PROMISE;
}

/** For a part of what has already won: on a noisy machine, rounds that cannot tell must not give a gain away. */
export function mayBeAhead(verdict: Verdict): boolean {
  return isAhead(verdict) || verdict.atBest > TOO_MUCH_TO_RISK;
}

/** Each function runs its build once, and gives the time. The challenger has at least `patience` rounds before it loses. */
export async function race(
  holder: () => Promise<number>,
  challenger: () => Promise<number>,
  patience = 3,
): Promise<Verdict> {
  const ratios: number[] = [];
  for (;;) {
    // Who goes first alternates, in case the machine is warming up or slowing down.
    const isHolderFirst = ratios.length % 2 === 0;
    const [first, second] = isHolderFirst ? [await holder(), await challenger()] : [await challenger(), await holder()];
    ratios.push(isHolderFirst ? first / second : second / first);
    const lost = ratios.filter((ratio) => ratio <= 1).length;
    const ratio = median(ratios);
    const verdict = { ratio, atBest: median(ratios.filter((each) => each >= ratio)), rounds: ratios.length };
    const mayLose = verdict.ratio >= PROMISING ? ROUNDS_NEEDED.length - 1 : FEW;
    if (ratios.length >= patience && (lost > mayLose || lost * 2 > ratios.length))
      return { ...verdict, isFaster: false };
    if (ratios.length >= ROUNDS_NEEDED[lost]) return { ...verdict, isFaster: verdict.ratio >= LEAST_GAIN };
  }
}

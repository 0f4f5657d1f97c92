// Whether one build is faster than another by more than the noise.
import { median } from "../bench/verdict";

export interface Verdict {
  isFaster: boolean;
  /** The challenger's speed over the holder's: the median of the rounds. */
  ratio: number;
  rounds: number;
}

/** A sign test. With 0, 1, 2 or 3 rounds lost, this many must have been run for chance to do as well about 1 time in 30. */
const ROUNDS_NEEDED = [5, 8, 11, 14];
/** A smaller gain is not worth the code, even if it is real. */
const LEAST_GAIN = 1.02;

/** Each function runs its build once, and gives the time. */
export async function race(holder: () => Promise<number>, challenger: () => Promise<number>): Promise<Verdict> {
  const ratios: number[] = [];
  for (;;) {
    // Who goes first alternates, in case the machine is warming up or slowing down.
    const isHolderFirst = ratios.length % 2 === 0;
    const [first, second] = isHolderFirst ? [await holder(), await challenger()] : [await challenger(), await holder()];
    ratios.push(isHolderFirst ? first / second : second / first);
    const lost = ratios.filter((ratio) => ratio <= 1).length;
    const verdict = { ratio: median(ratios), rounds: ratios.length };
    if (lost >= ROUNDS_NEEDED.length || (ratios.length >= 3 && lost * 2 > ratios.length))
      return { ...verdict, isFaster: false };
    if (ratios.length >= ROUNDS_NEEDED[lost]) return { ...verdict, isFaster: verdict.ratio >= LEAST_GAIN };
  }
}

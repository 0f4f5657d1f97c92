import { Progress } from "../progress.mjs";
import { entriesInDoubt } from "./close-results.mjs";
import { isSound, VariantProcess } from "./variant-process.mjs";

/** @import { Answer, Entry, Heat } from "../types/harness.js" */

const FEWEST_TURNS = { kernel: 9, wholeProgram: 5 };

/**
 * The time of a sample. One that shows a fault puts its entry out of the run.
 * @param {Heat} heat
 * @param {Entry} entry
 * @param {Answer} answer
 */
function check(heat, entry, { seconds = NaN, checksum, failure }) {
  const [baseline] = heat.entries;
  // A whole program has no calibration to take this from. Its baseline is the first to run in the first round.
  if (entry === baseline) heat.checksum ??= checksum;
  if (failure !== undefined) entry.failure = failure;
  else if (checksum !== heat.checksum || checksum?.includes(" or "))
    entry.failure = `checksum ${checksum}, but ${baseline.column} gives ${heat.checksum}`;
  return seconds;
}

/**
 * A machine's speed drifts by more than the differences we look for, but little between one turn and the next.
 * @param {Heat} heat
 * @param {Entry[]} entries
 * @param {number} samplingMs
 */
async function runHeat(heat, entries, samplingMs) {
  const isWholeProgram = heat.row.size !== undefined;
  const fewestTurns = isWholeProgram ? FEWEST_TURNS.wholeProgram : FEWEST_TURNS.kernel;
  const hasBaseline = () => isSound(heat.entries[0]);
  /** @type {{ entry: Entry, variantProcess: VariantProcess, turns: number[] }[]} */
  const runners = [];
  try {
    for (const entry of entries) {
      if (!hasBaseline()) return;
      const variantProcess = new VariantProcess(heat.engine, entry.args);
      runners.push({ entry, variantProcess, turns: [] });
      check(heat, entry, await variantProcess.next());
      variantProcess.pause();
      variantProcess.pinMainThread();
    }
    const deadline = Date.now() + samplingMs * entries.length;
    for (let turn = 0; hasBaseline() && (turn < fewestTurns || Date.now() < deadline); turn++) {
      for (const { entry, variantProcess, turns } of runners.filter(({ entry }) => isSound(entry)))
        turns.push(check(heat, entry, await variantProcess.takeTurn()));
    }
    for (const { entry, turns } of runners) entry.rounds.push(turns);
  } finally {
    await Promise.all(runners.map(({ variantProcess }) => variantProcess.stop()));
  }
}

/**
 * Times every variant on every engine in a fresh process per round. A round visits all the heats, so a busy spell
 * spoils one round of a row and not all of them.
 * @param {Heat[]} heats
 * @param {{ rounds: number, mostRounds: number, samplingMs: number }} settings
 * @param {() => Promise<void>} afterHeat
 */
export async function measure(heats, { rounds, mostRounds, samplingMs }, afterHeat) {
  const measuring = new Progress("Measuring", rounds * heats.length);
  for (let round = 0; round < Math.max(rounds, mostRounds); round++) {
    const isExtra = round >= rounds;
    const due = heats
      .map((heat) => ({ heat, entries: isExtra ? entriesInDoubt(heat.entries) : heat.entries }))
      .filter(({ entries }) => entries.length > 0);
    const progress = isExtra ? new Progress("Settling close results", due.length) : measuring;
    for (const { heat, entries } of due) {
      progress.begin(`round ${round + 1}, ${heat.row.name} on ${heat.engine.name}`);
      // Each round starts at the next column, so that none always runs first.
      const rotated = entries.map((_, place) => entries[(place + round) % entries.length]);
      await runHeat(heat, rotated.filter(isSound), samplingMs);
      await afterHeat();
    }
    progress.clear();
  }
}

import { Progress } from "../progress.mjs";
import { entriesInDoubt } from "./close-results.mjs";
import { isSound, VariantProcess } from "./variant-process.mjs";

const FEWEST_TURNS = 9;

/** A heat is the variants of one row on one engine, all given the size that suits the called version. */
async function prepareHeat(called, rivals, engine) {
  const { warmUpMs } = engine;
  const calibration = new VariantProcess(engine, await engine.prepare(called.file, { warmUpMs }));
  const { size, checksum, failure } = await calibration.next();
  await calibration.stop();
  if (failure !== undefined) throw new Error(`${called.file} does not run on ${engine.title}: ${failure}`);
  const heat = [];
  for (const variant of [called, ...rivals]) {
    const args = await engine.prepare(variant.file, { size, warmUpMs });
    heat.push({ variant, engine, size, checksum, args, rounds: [] });
  }
  return heat;
}

async function prepareHeats(variants, engines) {
  const baselines = variants.filter((variant) => variant.column === "called");
  const progress = new Progress("Calibrating", baselines.length * engines.length);
  const heats = [];
  for (const called of baselines) {
    const rivals = variants.filter((variant) => variant.row === called.row && variant !== called);
    for (const engine of engines) {
      progress.begin(`${called.row.name} on ${engine.name}`);
      heats.push(await prepareHeat(called, rivals, engine));
    }
  }
  progress.clear();
  return heats;
}

/** The time of a sample. One that shows a fault puts its entry out of the run. */
function check(entry, { seconds, checksum, failure }) {
  if (failure !== undefined) entry.failure = failure;
  else if (checksum !== entry.checksum) entry.failure = `checksum ${checksum}, but called gives ${entry.checksum}`;
  return seconds;
}

/** A machine's speed drifts by more than the differences we look for, but little between one turn and the next. */
async function runHeat(entries, samplingMs) {
  const processes = new Map();
  try {
    for (const entry of entries) {
      const variantProcess = new VariantProcess(entry.engine, entry.args);
      processes.set(entry, variantProcess);
      check(entry, await variantProcess.next());
      variantProcess.pause();
      variantProcess.pinMainThread();
      entry.rounds.push([]);
    }
    const deadline = Date.now() + samplingMs * entries.length;
    for (let turn = 0; entries.some(isSound) && (turn < FEWEST_TURNS || Date.now() < deadline); turn++) {
      for (const entry of entries.filter(isSound))
        entry.rounds.at(-1).push(check(entry, await processes.get(entry).takeTurn()));
    }
  } finally {
    await Promise.all([...processes.values()].map((variantProcess) => variantProcess.stop()));
  }
}

/** A round visits all the heats, so a busy spell spoils one round of a row and not all of them. */
async function runRound(heats, round, samplingMs, progress) {
  for (const heat of heats) {
    progress.begin(`round ${round + 1}, ${heat[0].variant.row.name} on ${heat[0].engine.name}`);
    // Each round starts at the next column, so that none always runs first.
    const rotated = heat.map((_, place) => heat[(place + round) % heat.length]);
    await runHeat(rotated.filter(isSound), samplingMs);
  }
  progress.clear();
}

/** Times every variant on every engine in a fresh process per round. `entry.rounds[round][turn]` is in seconds. */
export async function measure(variants, engines, { rounds, mostRounds, samplingMs }) {
  const heats = await prepareHeats(variants, engines);
  const progress = new Progress("Measuring", rounds * heats.length);
  for (let round = 0; round < rounds; round++) await runRound(heats, round, samplingMs, progress);
  for (let round = rounds; round < mostRounds; round++) {
    const inDoubt = heats.map(entriesInDoubt).filter((entries) => entries.length > 0);
    await runRound(inDoubt, round, samplingMs, new Progress("Settling close results", inDoubt.length));
  }
  return heats;
}

import { spawnSync } from "node:child_process";
import { Progress } from "../progress.mjs";

/** Far above any honest run: a miscompiled loop may never end. */
const TIMEOUT_MS = 60_000;

const AGREEMENT = 1.03;

/** Variables such as NODE_OPTIONS would change what is measured, or slow the start of thousands of processes. */
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(NODE|BUN)_/.test(name)));

function ask(engine, args) {
  const options = { encoding: "utf8", env, timeout: TIMEOUT_MS };
  const { status, stdout, stderr, error } = spawnSync(engine.command, args, options);
  if (status === 0) return JSON.parse(stdout);
  return { failure: error?.message ?? stderr.match(/^(?:Uncaught )?\w*error\b.*/im)?.[0] ?? stderr.trim() };
}

/** A heat is the variants of one row on one engine, all given the size that suits the called version. */
async function prepareHeat(called, rivals, engine, samplingMs) {
  const { size, failure } = ask(engine, await engine.prepare(called.file, { samplingMs }));
  if (failure !== undefined) throw new Error(`${called.file} does not run on ${engine.title}: ${failure}`);
  const heat = [];
  for (const variant of [called, ...rivals]) {
    const args = await engine.prepare(variant.file, { size, samplingMs });
    heat.push({ variant, engine, size, args, seconds: [] });
  }
  return heat;
}

async function prepareHeats(variants, engines, samplingMs) {
  const baselines = variants.filter((variant) => variant.column === "called");
  const progress = new Progress("Calibrating", baselines.length * engines.length);
  const heats = [];
  for (const called of baselines) {
    const rivals = variants.filter((variant) => variant.row === called.row && variant !== called);
    for (const engine of engines) {
      progress.begin(`${called.row.name} on ${engine.name}`);
      heats.push(await prepareHeat(called, rivals, engine, samplingMs ?? engine.samplingMs));
    }
  }
  progress.clear();
  return heats;
}

function runOnce(entry, called) {
  const { seconds, checksum, failure } = ask(entry.engine, entry.args);
  entry.checksum = checksum;
  if (failure !== undefined) entry.failure = failure;
  else if (checksum !== called.checksum) entry.failure = `checksum ${checksum}, but called gives ${called.checksum}`;
  else entry.seconds.push(seconds);
}

/** A busy machine can keep a JIT from finishing in time, so a best time counts once a second process comes near it. */
function isUnconfirmed({ seconds, failure }) {
  const [best, second] = seconds.toSorted((a, b) => a - b);
  return failure === undefined && second > best * AGREEMENT;
}

/** Each round starts its heats at the next column, so that none always runs first. */
function runRound(heats, round, progress, takesPart = () => true) {
  for (const heat of heats) {
    for (const place of heat.keys()) {
      const entry = heat[(place + round) % heat.length];
      if (!takesPart(entry)) continue;
      progress.begin(`round ${round + 1}, ${entry.variant.row.name} on ${entry.engine.name}`);
      if (entry.failure === undefined) runOnce(entry, heat[0]);
    }
  }
  progress.clear();
}

/**
 * Times every variant on every engine, once per round, then gives the unconfirmed ones up to as many rounds again.
 * A round visits all the heats, so a busy spell spoils one round of a row and not all of them.
 */
export async function measure(variants, engines, { rounds, samplingMs }) {
  const heats = await prepareHeats(variants, engines, samplingMs);
  const entries = heats.flat();
  const progress = new Progress("Measuring", rounds * entries.length);
  for (let round = 0; round < rounds; round++) runRound(heats, round, progress);
  for (let round = rounds; round < 2 * rounds; round++) {
    runRound(heats, round, new Progress("Confirming", entries.filter(isUnconfirmed).length), isUnconfirmed);
  }
  return heats;
}

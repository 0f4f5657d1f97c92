import lodash from "lodash";
import { describeFailure } from "../failure.mjs";
import { Progress } from "../progress.mjs";
import { VariantProcess } from "./variant-process.mjs";

/** @import { Answer, Engine, Entry, Heat, Request, Variant } from "../types/harness.js" */

/** A JIT has hundreds of a whole program's functions to compile, and only a few of a kernel's. */
const WHOLE_PROGRAM_WARM_UP_MS = 1200;

/**
 * @param {Variant} variant
 * @param {Engine} engine
 * @param {Request} request
 * @returns {Promise<Entry>}
 */
async function enter({ column, file, failure }, engine, request) {
  const entry = { column: column.name, args: [], rounds: [], failure };
  if (failure !== undefined) return entry;
  try {
    return { ...entry, args: await engine.prepare(file, request) };
  } catch (error) {
    const { message } = /** @type {Error} */ (error);
    return { ...entry, failure: describeFailure(message) };
  }
}

/**
 * The size that suits a kernel's baseline.
 * @param {Variant} baseline
 * @param {Engine} engine
 * @returns {Promise<Answer>}
 */
async function calibrate(baseline, engine) {
  const { args, failure } = await enter(baseline, engine, { warmUpMs: engine.warmUpMs });
  if (failure !== undefined) return { failure };
  const calibration = new VariantProcess(engine, args);
  const answer = await calibration.next();
  await calibration.stop();
  return answer;
}

/**
 * @param {Variant[]} variants Those of one row, the baseline first.
 * @param {Engine} engine
 * @returns {Promise<Heat>}
 */
async function prepareHeat(variants, engine) {
  const [{ row }] = variants;
  const isWholeProgram = row.size !== undefined;
  /** @type {Answer} */
  const { size = 0, checksum, failure } = isWholeProgram ? { size: row.size } : await calibrate(variants[0], engine);
  const warmUpMs = isWholeProgram && engine.hasJit ? WHOLE_PROGRAM_WARM_UP_MS : engine.warmUpMs;
  const entries = [];
  for (const variant of variants.filter(({ column }) => column.suits(engine)))
    entries.push(
      await enter({ ...variant, failure: variant.failure ?? failure }, engine, { size, warmUpMs, isWholeProgram }),
    );
  return { row, engine, size, checksum, entries };
}

/**
 * @param {Variant[]} variants
 * @param {Engine[]} engines
 */
export async function prepareHeats(variants, engines) {
  const rows = lodash.uniq(variants.map((variant) => variant.row));
  const progress = new Progress("Preparing", rows.length * engines.length);
  const heats = [];
  for (const row of rows) {
    const rivals = variants.filter((variant) => variant.row === row);
    for (const engine of engines) {
      progress.begin(`${row.name} on ${engine.name}`);
      heats.push(await prepareHeat(rivals, engine));
    }
  }
  progress.clear();
  return heats;
}

import path from "node:path";
import { buildVariants, variantsFolder } from "./build/variants.mjs";
import { prepareHeats } from "./measure/heats.mjs";
import { measure } from "./measure/rounds.mjs";
import { readResults, writeDraft, writeResults } from "./report/files.mjs";
import { summarise } from "./report/summary.mjs";
import { readSettings } from "./settings.mjs";

/** @import { Suite } from "./types/harness.js" */

const DRAFT_INTERVAL_MS = 5000;

/** @param {string[]} failures */
function reportFailures(failures) {
  for (const failure of failures) console.error(failure);
  if (failures.length > 0) process.exitCode = 1;
}

/**
 * @param {Suite} suite
 * @param {string[]} args
 */
export async function runBenchmark(suite, args) {
  const settings = readSettings(suite, args);
  const earlier = settings.adds ? readResults(suite, settings.out) : undefined;
  const variants = await buildVariants(settings.rows, settings.columns, settings.tuning);
  // Preparing a kernel takes a measurement. Preparing a whole program only compiles it, for Hermes.
  const toPrepare = settings.buildsOnly ? variants.filter(({ row }) => row.size) : variants;
  const heats = await prepareHeats(toPrepare, settings.engines);
  if (settings.buildsOnly) {
    const failed = variants.filter(({ failure }) => failure !== undefined);
    return reportFailures(failed.map(({ row, column, failure }) => `${row.name}, ${column.id}: ${failure}`));
  }

  let draftedAt = 0;
  await measure(heats, settings, async () => {
    if (Date.now() - draftedAt < DRAFT_INTERVAL_MS) return;
    await writeDraft(suite, summarise(suite, variants, heats, earlier), settings.out);
    draftedAt = Date.now();
  });
  const results = summarise(suite, variants, heats, earlier);
  console.log(await writeResults(suite, results, settings.out));
  const [out, code] = [settings.out, variantsFolder].map((folder) => path.relative(".", folder));
  console.error(`Results are in ${out}, and the measured code in ${code}.`);
  reportFailures(results.failures);
}

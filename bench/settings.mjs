// The command line that the speed benchmarks share.
import path from "node:path";
import lodash from "lodash";
import { variantsFolder } from "./build/variants.mjs";
import { exitWithUsageError, parseCount, parseOptions, select } from "./command-line.mjs";
import { ENGINES } from "./measure/engines.mjs";
import { scratchFolder } from "./paths.mjs";

/** @import { Engine, Suite } from "./types/harness.js" */

const DEFAULT_ROUNDS = 7;
const DEFAULT_OUT = path.join(scratchFolder, "results");
const DEFAULT_PLANS = path.join(scratchFolder, "plans");

const TUNING_USAGE = `
  --budget S      Seconds that ts-inlinable tune may take for each plan. Default: its own.
  --retune        Make new plans. Otherwise those of an earlier run are used.
  --plans FOLDER  Where the plans are, as GROUP.json and GROUP.jitless.json. Default: ${path.relative(".", DEFAULT_PLANS)}`;

/** @param {{ name: string }[]} items */
const names = (items) => lodash.uniq(items.map((item) => item.name)).join(", ");

/**
 * @param {Suite} suite
 * @param {boolean} tunes
 */
function usageOf({ script, stem, groups, columns, samplingMs, rounds = DEFAULT_ROUNDS }, tunes) {
  return `Usage: node ${script} [options]

Measures each variant of each row in processes of its own, and prints its speed as a multiple of ${columns[0].name}'s.

  --rows LIST     Rows (${groups[0].workloads[0].name}) or groups: ${names(groups.flatMap((group) => (group.family ? [{ name: group.family }, group] : group)))}
  --columns LIST  Of ${names(columns)}. "${columns[0].name}" is always measured.
  --engines LIST  Of ${names(ENGINES)}. Default: those installed. BENCH_NODE24 names Node 24's binary.
  --rounds N      Processes per variant. Default: ${rounds}.
  --most N        Processes per variant, at most, where the result is close and imprecise. Default: no more than --rounds.
  --time MS       Sampling time per process, after its warm-up. Default: ${samplingMs}.
  --out FOLDER    Where ${stem}.json, ${stem}.md and ${stem}.svg go. Default: ${path.relative(".", DEFAULT_OUT)}
  --add           Keep the results in that folder for the rows and engines that this run leaves out.
  --build-only    Measure nothing. A later run uses the builds, unless their sources or the transformer have changed.${tunes ? TUNING_USAGE : ""}

The code that was measured stays in ${path.relative(".", variantsFolder)}/ROW/COLUMN.js.`;
}

/**
 * @param {string | undefined} list
 * @returns {Engine[]}
 */
function selectEngines(list) {
  return select("engines", list, ENGINES).flatMap(({ binary, ...engine }) => {
    if (binary) return [{ ...engine, ...binary }];
    if (list !== undefined) exitWithUsageError(`The engine "${engine.name}" is not installed.`);
    console.error(`Leaving out ${engine.name}, which is not installed.`);
    return [];
  });
}

/**
 * @param {Suite} suite
 * @param {string[]} args
 */
export function readSettings(suite, args) {
  const tunes = suite.columns.some((column) => column.name === "tuned");
  const options = parseOptions(args, {
    values: [
      "rows",
      "columns",
      "engines",
      "rounds",
      "most",
      "time",
      "out",
      ...(tunes ? /** @type {const} */ (["budget", "plans"]) : []),
    ],
    switches: ["add", "build-only", ...(tunes ? /** @type {const} */ (["retune"]) : [])],
    usage: usageOf(suite, tunes),
  });
  if (process.platform === "win32") exitWithUsageError("Windows cannot pause a process by a signal. Use WSL.");
  const rows = suite.groups.flatMap((group) => group.workloads.map((workload) => ({ ...workload, group })));
  const columns = select("columns", options.columns && `${suite.columns[0].name},${options.columns}`, suite.columns);
  const engines = selectEngines(options.engines);
  const rounds = parseCount("rounds", options.rounds) ?? suite.rounds ?? DEFAULT_ROUNDS;
  return {
    rows: select("rows", options.rows, rows, (row) => [row.group.family ?? [], row.group.name, row.name].flat()),
    columns: columns.filter((column) => engines.some(column.suits)),
    engines,
    rounds,
    mostRounds: parseCount("most", options.most) ?? rounds,
    samplingMs: parseCount("time", options.time) ?? suite.samplingMs,
    tuning: {
      budgetSeconds: parseCount("budget", options.budget),
      replacesPlans: options.retune ?? false,
      folder: path.resolve(options.plans ?? DEFAULT_PLANS),
    },
    out: options.out ?? DEFAULT_OUT,
    adds: options.add ?? false,
    buildsOnly: options["build-only"] ?? false,
  };
}

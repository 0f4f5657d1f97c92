import path from "node:path";
import { buildVariants, programsFolder } from "./build/variants.mjs";
import { COLUMNS } from "./build/columns.mjs";
import { GROUPS, ROWS } from "./build/rows.mjs";
import { exitWithUsageError, parseCount, parseOptions, select } from "./command-line.mjs";
import { ENGINES } from "./measure/engines.mjs";
import { measure } from "./measure/rounds.mjs";
import { scratchFolder } from "./paths.mjs";
import { summarise } from "./report/summary.mjs";
import { writeResults } from "./report/write.mjs";

const DEFAULTS = {
  rows: undefined,
  columns: undefined,
  engines: undefined,
  rounds: "3",
  most: undefined,
  time: "120",
  out: path.join(scratchFolder, "results"),
};

const names = (items) => items.map((item) => item.name).join(", ");
const relative = (file) => path.relative(".", file);

const USAGE = `Usage: node bench/run.mjs [options]

Measures each variant of each row in processes of its own, and prints its speed as a multiple of the called version's.

  --rows LIST     Rows (vec3, marked/blake2s) or groups: ${names(GROUPS)}
  --columns LIST  Of ${names(COLUMNS)}. "called" is always measured.
  --engines LIST  Of ${names(ENGINES)}. Default: those installed.
  --rounds N      Processes per variant. Default: ${DEFAULTS.rounds}.
  --most N        Processes per variant, at most, where the result is close and imprecise. Default: no more than --rounds.
  --time MS       Sampling time per process, after its warm-up. Default: ${DEFAULTS.time}.
  --out FOLDER    Where results.json, results.md and results.svg go. Default: ${relative(DEFAULTS.out)}

The code that was measured stays in ${relative(programsFolder)}/ROW/COLUMN.js.`;

function selectEngines(list) {
  return select("engines", list, ENGINES).filter((engine) => {
    if (engine.command) return true;
    if (list !== undefined) exitWithUsageError(`The engine "${engine.name}" is not installed.`);
    console.error(`Leaving out ${engine.name}, which is not installed.`);
    return false;
  });
}

export async function runBenchmark(args) {
  const options = parseOptions(args, DEFAULTS, USAGE);
  if (process.platform === "win32") exitWithUsageError("Windows cannot pause a process by a signal. Use WSL.");
  const rows = select("rows", options.rows, ROWS, (row) => [row.group.name, row.name]);
  const columns = select("columns", options.columns && `called,${options.columns}`, COLUMNS);
  const engines = selectEngines(options.engines);
  const rounds = parseCount("rounds", options.rounds);
  const mostRounds = Math.max(rounds, parseCount("most", options.most ?? options.rounds));
  const samplingMs = parseCount("time", options.time);

  const variants = await buildVariants(rows, columns);
  const heats = await measure(variants, engines, { rounds, mostRounds, samplingMs });
  const results = summarise({ variants, heats, engines, rounds, mostRounds });

  console.log(await writeResults(results, options.out));
  console.error(`Results are in ${relative(options.out)}, and the measured code in ${relative(programsFolder)}.`);
  if (results.failures.length > 0) process.exitCode = 1;
}

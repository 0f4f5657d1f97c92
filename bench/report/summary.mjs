import fs from "node:fs";
import path from "node:path";
import lodash from "lodash";
import { ENGINES } from "../measure/engines.mjs";
import { benchFolder } from "../paths.mjs";
import { describeMachine } from "./machine.mjs";
import { geometricMean, median, middleHalf, speedsByRound } from "./statistics.mjs";

/** @import { Cell, EngineResult, Entry, Heat, Mean, Results, RowResult, Suite, Variant } from "../types/harness.js" */

export const FORMAT = 1;

const WITH_PEERS = "all rows with peers";

/**
 * @param {Entry} baseline
 * @param {Entry} entry
 * @returns {Cell}
 */
function compare(baseline, entry) {
  if (entry.failure !== undefined) return { failure: entry.failure };
  const speeds = speedsByRound(baseline, entry);
  const seconds = median(entry.rounds.map(median));
  return { speed: median(speeds), ...middleHalf(speeds), speeds, seconds };
}

/**
 * @param {Heat} heat
 * @returns {RowResult}
 */
function summariseHeat({ row, size, checksum, entries }) {
  const [baseline] = entries;
  const { failure } = baseline;
  const cells = failure === undefined ? entries.map((entry) => [entry.column, compare(baseline, entry)]) : [];
  const means = row.isUnprofiled ? [] : [row.group.title, ...(row.group.hasPeers ? [WITH_PEERS] : [])];
  return { name: row.name, means, size, checksum, failure, cells: Object.fromEntries(cells) };
}

/**
 * A column gets a mean only if it has every row: means over different rows could not be compared.
 * @param {string} title
 * @param {RowResult[]} rows
 * @returns {Mean}
 */
function meanOf(title, rows) {
  /** @type {Mean["cells"]} */
  const cells = {};
  for (const column of Object.keys(rows[0].cells)) {
    const measured = rows.map((row) => row.cells[column]).filter((cell) => cell !== undefined && "speed" in cell);
    /** @param {"speed" | "low" | "high"} key */
    const over = (key) => geometricMean(measured.map((cell) => cell[key]));
    if (measured.length === rows.length) cells[column] = { speed: over("speed"), low: over("low"), high: over("high") };
  }
  return { title, cells };
}

/** @param {RowResult[]} allRows */
function meansOf(allRows) {
  const rows = allRows.filter((row) => row.failure === undefined);
  /** @param {string} title */
  const under = (title) => rows.filter((row) => row.means.includes(title));
  const titles = lodash.uniq(rows.flatMap((row) => row.means.slice(0, 1)));
  if (lodash.uniq(under(WITH_PEERS).map((row) => row.means[0])).length > 1) titles.push(WITH_PEERS);
  return titles.map((title) => meanOf(title, under(title)));
}

/**
 * A row is replaced whole, since only the figures of one heat can be compared.
 * @param {Suite} suite
 * @param {Heat[]} heats Those on one engine.
 * @param {EngineResult | undefined} earlier
 * @returns {EngineResult[]}
 */
function summariseEngine(suite, heats, earlier) {
  if (heats.length === 0) return earlier ? [earlier] : [];
  const { name, title, version } = heats[0].engine;
  const known = [...heats.map(summariseHeat), ...(earlier?.version === version ? earlier.rows : [])];
  const workloads = suite.groups.flatMap((group) => group.workloads);
  const rows = workloads.flatMap((workload) => known.find((row) => row.name === workload.name) ?? []);
  return [{ name, title, version, rows, means: meansOf(rows) }];
}

/** @param {EngineResult} engine */
function failuresOn({ name: engine, rows }) {
  return rows.flatMap(({ name, failure, cells }) => [
    ...(failure === undefined ? [] : [`${name} cannot run on ${engine}: ${failure}`]),
    ...Object.entries(cells).flatMap(([column, cell]) =>
      cell && "failure" in cell ? [`${name}, ${column}, on ${engine}: ${cell.failure}`] : [],
    ),
  ]);
}

function peerVersions() {
  /** @type {{ dependencies: Record<string, string> }} */
  const { dependencies } = JSON.parse(fs.readFileSync(path.join(benchFolder, "package.json"), "utf8"));
  return lodash.pick(dependencies, ["terser", "google-closure-compiler", "esbuild", "nextafter"]);
}

/**
 * Everything that a run has found so far, on top of `earlier` results, as it is written to the JSON file.
 * @param {Suite} suite
 * @param {Variant[]} variants
 * @param {Heat[]} heats
 * @param {Results} [earlier]
 * @returns {Results}
 */
export function summarise(suite, variants, heats, earlier) {
  const begun = heats.filter(({ entries: [{ rounds, failure }] }) => rounds.length > 0 || failure !== undefined);
  const engines = ENGINES.flatMap(({ name }) =>
    summariseEngine(
      suite,
      begun.filter((heat) => heat.engine.name === name),
      earlier?.engines.find((engine) => engine.name === name),
    ),
  );
  const bytes = { ...earlier?.bytes };
  for (const variant of variants)
    bytes[variant.row.name] = { ...bytes[variant.row.name], [variant.column.id]: variant.bytes };
  const built = suite.columns.filter(({ id }) => Object.values(bytes).some((sizes) => id in sizes));
  return {
    format: FORMAT,
    date: new Date().toISOString().slice(0, 10),
    machine: describeMachine(),
    peers: peerVersions(),
    columns: lodash.uniq(built.map(({ name }) => name)),
    engines,
    bytes,
    failures: engines.flatMap(failuresOn),
  };
}

import { joinBlocks, table } from "./table.mjs";

/** @import { Cell, EngineResult, Results, RowResult, Speed, Suite } from "../types/harness.js" */

/** @param {Cell | Speed | undefined} cell */
function speedCell(cell) {
  if (!cell) return "";
  if ("failure" in cell) return "failed";
  return `${cell.speed.toFixed(2)} (${cell.low.toFixed(2)}-${cell.high.toFixed(2)})`;
}

/**
 * @param {RowResult} row
 * @param {string} baseline
 */
function timeCell({ cells, size }, baseline) {
  const cell = cells[baseline];
  if (!cell || "failure" in cell) return "cannot run";
  const nanoseconds = (cell.seconds * 1e9) / size;
  return `${nanoseconds.toLocaleString("en", { maximumSignificantDigits: 3 })} ns`;
}

/**
 * @param {EngineResult} engine
 * @param {string[]} columns
 */
function speedTable({ rows, means }, [baseline, ...rivals]) {
  /** @param {Partial<Record<string, Cell | Speed>>} cells */
  const speeds = (cells) => rivals.map((column) => speedCell(cells[column]));
  return table(
    ["Row", baseline, ...rivals],
    [
      ...rows.map((row) => [`\`${row.name}\``, timeCell(row, baseline), ...speeds(row.cells)]),
      ...means.map(({ title, cells }) => [`**Mean: ${title}**`, "", ...speeds(cells)]),
    ],
  );
}

/**
 * @param {Suite} suite
 * @param {Results["bytes"]} bytes
 */
function sizeTable(suite, bytes) {
  const [baseline, ...others] = suite.columns.map(({ id }) => id);
  const rivals = others.filter((id) => id !== "control" && Object.values(bytes).some((sizes) => sizes[id]));
  const rows = Object.entries(bytes).map(([name, sizes]) => {
    const base = sizes[baseline];
    const ratios = rivals.map((id) => (base && sizes[id] ? (sizes[id] / base).toFixed(2) : ""));
    return [`\`${name}\``, base?.toLocaleString("en") ?? "", ...ratios];
  });
  return table(["Row", `${baseline}, in bytes`, ...rivals], rows);
}

/** @param {EngineResult[]} engines */
function describeRounds(engines) {
  const cells = engines.flatMap(({ rows }) => rows.flatMap((row) => Object.values(row.cells)));
  const counts = cells.flatMap((cell) => (cell && "speeds" in cell ? [cell.speeds.length] : []));
  if (counts.length === 0) return "nothing was measured";
  const [fewest, most] = [Math.min(...counts), Math.max(...counts)];
  return `median of ${fewest === most ? most : `${fewest} to ${most}`} process${most > 1 ? "es" : ""} per variant`;
}

/**
 * @param {Suite} suite
 * @param {Results} results
 */
export function toMarkdown(suite, { date, machine, columns, engines, bytes, failures }) {
  const baseline = `\`${columns[0]}\``;
  return joinBlocks([
    `# ${suite.title}`,
    [
      `${machine}; ${date}; ${describeRounds(engines)}.`,
      `${baseline} is the time for one unit of work; the other columns are speeds as multiples of it, so higher is faster.`,
      `\`control\` is ${baseline} again, so it shows the noise. In brackets: the middle half of the rounds. Means are geometric.`,
      ...suite.notes,
    ].join("\n"),
    ...engines.flatMap((engine) => [`## ${engine.title} ${engine.version}`, speedTable(engine, columns)]),
    `## Size as a multiple of ${baseline}, with names and whitespace minified`,
    sizeTable(suite, bytes),
    ...(failures.length > 0 ? ["## Failures", failures.map((failure) => `- ${failure}`).join("\n")] : []),
  ]);
}

import { joinBlocks, table } from "./table.mjs";

function speedCell(cell) {
  if (!cell) return "";
  if (cell.failure !== undefined) return "failed";
  return `${cell.speed.toFixed(2)} (${cell.low.toFixed(2)}-${cell.high.toFixed(2)})`;
}

function calledTime({ seconds }, size) {
  if (!seconds) return "failed";
  const nanoseconds = (seconds * 1e9) / size;
  return `${nanoseconds.toLocaleString("en", { maximumSignificantDigits: 3 })} ns`;
}

function speedTable({ rows, means }, columns) {
  const rivals = columns.filter((column) => column !== "called");
  const speeds = (cells) => rivals.map((column) => speedCell(cells[column]));
  return table(
    ["Row", "called", ...rivals],
    [
      ...rows.map(({ name, size, cells }) => [`\`${name}\``, calledTime(cells.called, size), ...speeds(cells)]),
      ...means.map(({ title, cells }) => [`**Mean: ${title}**`, "", ...speeds(cells)]),
    ],
  );
}

function sizeTable(bytes, columns) {
  const cells = (sizes) => columns.map((column) => sizes[column]?.toLocaleString("en") ?? "");
  const rows = Object.entries(bytes).map(([name, sizes]) => [`\`${name}\``, ...cells(sizes)]);
  return table(["Row", ...columns], rows);
}

export function toMarkdown({ date, machine, rounds, mostRounds, columns, engines, bytes, failures }) {
  const closeRounds = mostRounds > rounds ? `, and up to ${mostRounds} where the result is close` : "";
  return joinBlocks([
    "# Benchmark results",
    [
      `${machine}; ${date}; median of ${rounds} processes per variant${closeRounds}.`,
      "`called` is the time for one unit of work; the other columns are speeds as multiples of it, so higher is faster.",
      "`control` is `called` again, so it shows the noise. In brackets: the middle half of the rounds. Means are geometric.",
    ].join("\n"),
    ...engines.flatMap((engine) => [`## ${engine.title} ${engine.version}`, speedTable(engine, columns)]),
    "## Output size in bytes, with names and whitespace minified",
    sizeTable(
      bytes,
      columns.filter((column) => column !== "control"),
    ),
    ...(failures.length > 0 ? ["## Failures", failures.map((failure) => `- ${failure}`).join("\n")] : []),
  ]);
}

import { format } from "prettier";

/**
 * A Markdown table of a label and figures per row.
 * @param {string[]} header
 * @param {(string | number)[][]} rows
 */
export function table(header, rows) {
  const alignment = header.map((_, index) => (index === 0 ? "---" : "--:"));
  return [header, alignment, ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

/**
 * Joins blocks of Markdown. Prettier lines the tables up, so they read as well in a terminal.
 * @param {string[]} blocks
 */
export function joinBlocks(blocks) {
  return format(blocks.join("\n\n"), { parser: "markdown" });
}

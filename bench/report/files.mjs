import fs from "node:fs";
import path from "node:path";
import { format, resolveConfig } from "prettier";
import { exitWithUsageError } from "../command-line.mjs";
import { toSvg } from "./chart.mjs";
import { toMarkdown } from "./markdown.mjs";
import { FORMAT } from "./summary.mjs";

/** @import { Results, Suite } from "../types/harness.js" */

/** @type {(key: string, value: unknown) => unknown} */
const roundFractions = (_, value) => (typeof value === "number" && value % 1 !== 0 ? +value.toPrecision(4) : value);

/** @type {(suite: Suite, folder: string, extension: string) => string} */
const fileOf = (suite, folder, extension) => path.join(folder, `${suite.stem}.${extension}`);

/**
 * @param {Suite} suite
 * @param {string} folder
 */
export function readResults(suite, folder) {
  const file = fileOf(suite, folder, "json");
  if (!fs.existsSync(file)) return undefined;
  /** @type {Results} */
  const results = JSON.parse(fs.readFileSync(file, "utf8"));
  if (results.format !== FORMAT) exitWithUsageError(`--add cannot read ${file}, which has another format.`);
  return results;
}

/**
 * Writes the figures and the tables, quickly enough to do so during a run, and returns the Markdown.
 * @param {Suite} suite
 * @param {Results} results
 * @param {string} folder
 */
export async function writeDraft(suite, results, folder) {
  const markdown = await toMarkdown(suite, results);
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(fileOf(suite, folder, "json"), JSON.stringify(results, roundFractions));
  fs.writeFileSync(fileOf(suite, folder, "md"), markdown);
  return markdown;
}

/**
 * Writes the three result files, formatted so that they can be committed as they are, and returns the Markdown.
 * @param {Suite} suite
 * @param {Results} results
 * @param {string} folder
 */
export async function writeResults(suite, results, folder) {
  const markdown = await writeDraft(suite, results, folder);
  const json = fileOf(suite, folder, "json");
  const style = await resolveConfig(import.meta.url);
  fs.writeFileSync(json, await format(fs.readFileSync(json, "utf8"), { ...style, parser: "json" }));
  fs.writeFileSync(fileOf(suite, folder, "svg"), await toSvg(results));
  return markdown;
}

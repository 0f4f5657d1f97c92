import fs from "node:fs";
import path from "node:path";
import { format, resolveConfig } from "prettier";
import { toSvg } from "./chart.mjs";
import { toMarkdown } from "./markdown.mjs";

const roundFractions = (_, value) => (typeof value === "number" && value % 1 !== 0 ? +value.toPrecision(4) : value);

/** Writes the three result files, formatted so that they can be committed as they are, and returns the Markdown. */
export async function writeResults(results, folder) {
  const file = (extension) => path.join(folder, `results.${extension}`);
  const style = await resolveConfig(import.meta.url);
  const markdown = await toMarkdown(results);
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(file("json"), await format(JSON.stringify(results, roundFractions), { ...style, parser: "json" }));
  fs.writeFileSync(file("md"), markdown);
  fs.writeFileSync(file("svg"), await toSvg(results));
  return markdown;
}

import fs from "node:fs";
import path from "node:path";
import { transform } from "esbuild";
import lodash from "lodash";
import { repository } from "../../examples/noble-hashes/scratch-project.mjs";
import { describeFailure } from "../failure.mjs";
import { benchFolder, scratchFolder } from "../paths.mjs";
import { Progress } from "../progress.mjs";
import { bundle } from "./bundle.mjs";
import { digestFiles, makeUnlessFresh } from "./cache.mjs";
import { Workspace } from "./workspace.mjs";

/** @import { Column, Row, Tuning, Variant } from "../types/harness.js" */

export const variantsFolder = path.join(scratchFolder, "programs");

/** What every variant depends on: the code that builds it, and the versions of the tools and packages. */
const TOOLS = [
  ...["build", "suites", "package-lock.json"].map((file) => path.join(benchFolder, file)),
  ...["examples/noble-hashes", "package-lock.json"].map((file) => path.join(repository, file)),
];

/**
 * Names and layout are minified for every column alike, so that sizes differ only by what the code does.
 * @param {string} file
 */
async function minifiedSize(file) {
  const options = { minifyIdentifiers: true, minifyWhitespace: true };
  const { code } = await transform(fs.readFileSync(file, "utf8"), { ...options, legalComments: "none" });
  return Buffer.byteLength(code);
}

/**
 * @param {Row} row
 * @param {Column} column
 * @param {Workspace} workspace
 * @param {string} sourcesDigest
 * @returns {Promise<Variant>}
 */
async function buildVariant(row, column, workspace, sourcesDigest) {
  const file = path.join(variantsFolder, row.name, `${column.id}.js`);
  try {
    await makeUnlessFresh(file, [sourcesDigest, await workspace.fingerprint(column.build)], async () => {
      const bundled = await bundle(path.join(await workspace.output(column.build), `${column.moduleOf(row)}.js`));
      const program = column.optimise ? await column.optimise(bundled, row) : bundled;
      // The wrapper keeps top-level names local, as they are in a module; globals are slower.
      fs.writeFileSync(file, `(function () {\n"use strict";\n${program}\n})();\n`);
    });
    return { row, column, file, bytes: await minifiedSize(file) };
  } catch (error) {
    const { message } = /** @type {Error} */ (error);
    console.error(`\n${row.name}, ${column.id}: ${message}`);
    return { row, column, file, failure: `not built: ${describeFailure(message)}` };
  }
}

/**
 * One runnable script for each row and each of the columns that apply to it.
 * @param {Row[]} rows
 * @param {Column[]} columns
 * @param {Tuning} tuning
 */
export async function buildVariants(rows, columns, tuning) {
  /** @param {Row} row */
  const columnsOf = (row) => columns.filter((column) => column.appliesTo(row));
  const progress = new Progress("Building", rows.flatMap(columnsOf).length);
  const variants = [];
  for (const group of lodash.uniq(rows.map((row) => row.group))) {
    const members = rows.filter((row) => row.group === group);
    const workspace = new Workspace(group, members, tuning);
    const sourcesDigest = digestFiles([...TOOLS, ...group.sources]);
    for (const row of members) {
      for (const column of columnsOf(row)) {
        progress.begin(`${row.name}, ${column.id}`);
        variants.push(await buildVariant(row, column, workspace, sourcesDigest));
      }
    }
  }
  progress.clear();
  return variants;
}

import fs from "node:fs";
import path from "node:path";
import { transform } from "esbuild";
import { scratchFolder } from "../paths.mjs";
import { Progress } from "../progress.mjs";
import { bundle } from "./bundle.mjs";

export const programsFolder = path.join(scratchFolder, "programs");

async function compileGroup(group, rows, columns) {
  const project = group.createProject(path.join(scratchFolder, "projects", group.name), rows);
  const needsInlined = columns.some((column) => column.build === "inlined");
  const [plain, inlined] = await Promise.all([
    project.compile("plain"),
    needsInlined ? project.compileInlined(group.plugin) : undefined,
  ]);
  return { plain, inlined: inlined?.output };
}

/** Names and layout are minified for every column alike, so that sizes differ only by what the code does. */
async function minifiedSize(program) {
  const options = { minifyIdentifiers: true, minifyWhitespace: true, legalComments: "none", format: "esm" };
  return Buffer.byteLength((await transform(program, options)).code);
}

async function buildVariant(row, column, outputs) {
  const bundled = await bundle(path.join(outputs[column.build], `${column.moduleOf(row)}.js`));
  const program = column.optimise ? await column.optimise(bundled) : bundled;
  const file = path.join(programsFolder, row.name, `${column.name}.js`);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  // The wrapper keeps top-level names local, as they are in a module; globals are slower.
  fs.writeFileSync(file, `(function () {\n"use strict";\n${program}\n})();\n`);
  return { row, column: column.name, file, bytes: await minifiedSize(program) };
}

/** One runnable script for each row and each of the columns that apply to it. */
export async function buildVariants(rows, columns) {
  const cells = rows.flatMap((row) => columns.filter((c) => c.appliesTo(row)).map((column) => ({ row, column })));
  const progress = new Progress("Building", cells.length);
  const outputs = new Map();
  const variants = [];
  for (const { row, column } of cells) {
    progress.begin(`${row.name}, ${column.name}`);
    const { group } = row;
    const groupRows = rows.filter((other) => other.group === group);
    if (!outputs.has(group)) outputs.set(group, await compileGroup(group, groupRows, columns));
    variants.push(await buildVariant(row, column, outputs.get(group)));
  }
  progress.clear();
  return variants;
}

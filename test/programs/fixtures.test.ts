// Each fixture is built both ways and run. Its .out file holds the emitted code and what both builds printed.
// A first line `// options: {...}` may set `options`, `type`, `compiler` and `compilerOptions`.
import fs from "node:fs";
import path from "node:path";
import { expect, it } from "vitest";
import { compare } from "../support/build";

const folder = path.join(import.meta.dirname, "../fixtures");

it.each(fs.readdirSync(folder).filter((name) => name.endsWith(".txt")))("%s", async (name) => {
  const source = fs.readFileSync(path.join(folder, name), "utf8");
  const [heading, setUp] = /^\/\/ options: (.*)\n/.exec(source) ?? ["", "{}"];
  const { emitted, output, errors, calls } = compare(source.slice(heading.length), JSON.parse(setUp));
  expect(errors).toEqual([]);
  expect(calls).not.toEqual([]);
  const code = Object.entries(emitted).map(([file, text]) => `// file: ${file}\n${text}`);
  await expect(`${code.join("")}// prints:\n${output}`).toMatchFileSnapshot(
    path.join(folder, name.replace(/\.txt$/, ".out")),
  );
});

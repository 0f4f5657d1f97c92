// Prints the first program whose two builds differ under the given transformer. Emitted text alone does not count.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { programOfSeed } from "../fuzz/arbitrary.mjs";
import { compareBuilds } from "../fuzz/compare.mjs";
import { parseProgram } from "../fuzz/program-file.mjs";

const [transformer, runs] = process.argv.slice(2);
const { attach } = createRequire(import.meta.url)(transformer);
process.on("unhandledRejection", () => {});

function* programs() {
  for (const folder of ["fixtures", "conformance"]) {
    const directory = path.join(import.meta.dirname, "..", folder);
    for (const name of fs.readdirSync(directory).filter((file) => /\.(txt|ts)$/.test(file))) {
      const { options, files } = parseProgram(fs.readFileSync(path.join(directory, name), "utf8"));
      // The fuzzer's runner loads plain .ts modules, with no import().
      const canRun = Object.entries(files).every(([file, text]) => file.endsWith(".ts") && !text.includes("import("));
      if (canRun)
        yield [`${folder}/${name}`, { files, options: { target: options.compilerOptions?.target, optimize: "speed" } }];
    }
  }
  for (let seed = 0; seed < Number(runs); seed++) {
    const program = programOfSeed(seed);
    yield [`fuzzer seed ${seed}`, { ...program, options: { ...program.options, optimize: "speed" } }];
  }
}

for (const [name, program] of programs()) {
  if (!(await compareBuilds(program, attach)).failure) continue;
  console.log(name);
  break;
}

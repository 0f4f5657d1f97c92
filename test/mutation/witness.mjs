import fs from "node:fs";
import path from "node:path";
import { programOfSeed } from "../fuzz/arbitrary.mjs";
import { compareBuilds } from "../fuzz/compare.mjs";
import { parseProgram } from "../fuzz/program-file.mjs";

function* programs(runs) {
  for (const folder of ["fixtures", "conformance"]) {
    const directory = path.join(import.meta.dirname, "..", folder);
    for (const name of fs.readdirSync(directory).filter((file) => /\.(txt|ts)$/.test(file))) {
      const { options, files } = parseProgram(fs.readFileSync(path.join(directory, name), "utf8"));
      // The fuzzer's runner loads plain .ts modules only.
      const canRun = Object.keys(files).every((file) => file.endsWith(".ts"));
      if (canRun)
        yield [
          `${folder}/${name}`,
          {
            files,
            options: {
              target: options.compilerOptions?.target,
              module: options.type === "commonjs" ? "CommonJS" : "ESNext",
              optimize: "speed",
              auto: options.auto ?? options.options?.auto,
              trust: options.trust,
            },
          },
        ];
    }
  }
  for (let seed = 0; seed < runs; seed++) {
    const program = programOfSeed(seed);
    yield [`fuzzer seed ${seed}`, { ...program, options: { ...program.options, optimize: "speed" } }];
  }
}

/** The name of the first program whose two builds differ. Emitted text alone does not count. */
export async function findWitness(attach, runs) {
  for (const [name, program] of programs(runs)) if ((await compareBuilds(program, attach)).failure) return name;
  return undefined;
}

import fs from "node:fs";
import path from "node:path";
import { programOfSeed } from "../fuzz/arbitrary.mjs";
import { createCompilation, emitAsLibraryAndClient, emitInlined } from "../fuzz/build.mjs";
import { compareBuilds } from "../fuzz/compare.mjs";
import { formatFiles, parseProgram } from "../fuzz/program-file.mjs";

/** The fuzzer's small library lacks these, and a chain of array methods is found by its types. */
const ARRAY_METHODS = `
  interface Array<T> { map<U>(f: (item: T, ...rest: any[]) => U): U[]; filter(f: (item: T, ...rest: any[]) => any): T[] }
  interface Uint8Array { map(f: (item: number) => number): Uint8Array }`;

function* writtenPrograms() {
  for (const folder of ["conformance", "fixtures"]) {
    const directory = path.join(import.meta.dirname, "..", folder);
    for (const name of fs.readdirSync(directory).filter((file) => /\.(txt|ts)$/.test(file))) {
      const text = fs.readFileSync(path.join(directory, name), "utf8");
      const { files } = parseProgram(text);
      const given = JSON.parse(/^\/\/ options: (.*)$/m.exec(text)?.[1] ?? "{}");
      const { auto, trust } = given.options ?? given;
      const module = given.type === "commonjs" ? "CommonJS" : "ESNext";
      const options = { target: given.compilerOptions?.target, module, auto, trust };
      // The fuzzer's runner loads plain .ts modules only.
      if (Object.keys(files).every((file) => file.endsWith(".ts")))
        yield [`${folder}/${name}`, { files: { ...files, "arrays.d.ts": ARRAY_METHODS }, options }];
    }
  }
}

/** A program that can tell a mutant from the sound transformer. */
class Witness {
  constructor(name, { files, options }) {
    this.name = name;
    this.program = { files, options: { ...options, optimize: "speed" } };
  }

  build(attach) {
    const { options } = this.program;
    const apart = options.publishes && emitAsLibraryAndClient(this.program, attach);
    const { output, diagnostics } =
      apart || emitInlined((this.compilation ??= createCompilation(this.program)), attach, options);
    return { text: formatFiles(output), errors: diagnostics.length };
  }

  tryBuild(attach) {
    try {
      return this.build(attach);
    } catch {
      return undefined;
    }
  }

  /** A different result counts, and so does a failed build. Emitted text alone does not. */
  async notices(mutant, sound) {
    const before = (this.soundBuild ??= this.tryBuild(sound));
    const after = before && this.tryBuild(mutant);
    // Most programs never reach a given check, and need not be run.
    if (!before || (after?.text === before.text && after.errors <= before.errors)) return false;
    const isBroken = (before.errors === 0 && after?.errors > 0) || (await compareBuilds(this.program, mutant)).failure;
    if (isBroken && (await compareBuilds(this.program, sound)).failure)
      throw new Error(`${this.name} fails with every check on.`);
    return !!isBroken;
  }
}

export class Witnesses {
  constructor(sound, runs, only) {
    this.sound = sound;
    this.all = [...writtenPrograms()].map(([name, program]) => new Witness(name, program));
    for (let seed = 0; seed < runs; seed++) this.all.push(new Witness(`fuzzer seed ${seed}`, programOfSeed(seed)));
    this.all = this.all.filter(({ name }) => new RegExp(only).test(name));
  }

  /** The name of a program that notices the mutant. It is asked first next time, since neighbouring checks are alike. */
  async find(mutant) {
    for (const [index, witness] of this.all.entries()) {
      if (!(await witness.notices(mutant, this.sound))) continue;
      if (!witness.name.startsWith("fuzzer")) this.all.unshift(...this.all.splice(index, 1));
      return witness.name;
    }
    return undefined;
  }
}

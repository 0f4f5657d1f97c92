import fs from "node:fs";
import path from "node:path";
import { programOfSeed } from "../fuzz/arbitrary.mjs";
import { createCompilation, emitAsLibraryAndClient, emitInlined } from "../fuzz/build.mjs";
import { compareBuilds, formsOf } from "../fuzz/compare.mjs";
import { formatFiles, parseProgram } from "../fuzz/program-file.mjs";

/** The fuzzer's small library lacks these, and a chain of array methods is found by its types. */
const ARRAY_METHODS = `
  interface Array<T> { map<U>(f: (item: T, ...rest: any[]) => U): U[]; filter(f: (item: T, ...rest: any[]) => any): T[] }
  interface Uint8Array { map(f: (item: number) => number): Uint8Array }`;

const TESTS = path.join(import.meta.dirname, "..");
const read = (...parts) => fs.readFileSync(path.join(TESTS, ...parts), "utf8");
const isModule = (file) => file.endsWith(".ts");
const listed = (...parts) => fs.readdirSync(path.join(TESTS, ...parts));

/** A conformance program or a fixture as the fuzzer builds it, with its files in the project's own folder. */
function programOfTest(folder, name) {
  const isFolder = path.extname(name) === "";
  const text = isFolder ? read(folder, name, "main.ts") : read(folder, name);
  const files = isFolder
    ? Object.fromEntries(listed(folder, name).map((file) => [file, read(folder, name, file)]))
    : parseProgram(text.replace(/^\/\/ options: .*/, "")).files;
  const given = JSON.parse(/^\/\/ options: (.*)$/m.exec(text)?.[1] ?? "{}");
  const { auto, trust, verify, frozen, wholeProgram } = given.options ?? given;
  const moved = frozen?.map((entry) => {
    const [file, exported] = path.posix.basename(entry).split("#");
    return `./${file === name ? "main.ts" : file}#${exported}`;
  });
  const module = given.type === "commonjs" ? "CommonJS" : "ESNext";
  return {
    files,
    options: { target: given.compilerOptions?.target, module, auto, trust, verify, wholeProgram, frozen: moved },
  };
}

function* writtenPrograms() {
  for (const folder of ["conformance", "fixtures"]) {
    for (const name of listed(folder).filter((file) => /^[^.]+(\.txt|\.ts)?$/.test(file))) {
      // The fuzzer's runner loads plain .ts modules only, all from one folder.
      if (path.extname(name) === "" && !listed(folder, name).every(isModule)) continue;
      const { files, options } = programOfTest(folder, name);
      if (Object.keys(files).every(isModule))
        yield [`${folder}/${name}`, { files: { ...files, "arrays.d.ts": ARRAY_METHODS }, options }];
    }
  }
  // These are written as the fuzzer saves its programs, so they can hold packages.
  for (const name of listed("mutation/witnesses"))
    yield [`witnesses/${name}`, parseProgram(read("mutation/witnesses", name))];
}

/** Each patch takes one route of many, so that family has programs of its own beside its turns. */
function* generatedPrograms(runs) {
  for (let seed = 0; seed < runs; seed++) {
    yield [`fuzzer seed ${seed}`, programOfSeed(seed)];
    yield [`fuzzer seed ${runs + seed} of patches`, programOfSeed(runs + seed, "patches")];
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
    // The disk holds the packages of the latest compilation alone.
    if (options.packages || !this.compilation) this.compilation = createCompilation(this.program);
    const { output, diagnostics } = apart || emitInlined(this.compilation, attach, options);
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
    this.all = [...writtenPrograms(), ...generatedPrograms(runs)]
      .filter(([name]) => new RegExp(only).test(name))
      .flatMap(([name, program]) =>
        [...formsOf(program)].map((form, index) => new Witness(index > 0 ? `${name}, as a package` : name, form)),
      );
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

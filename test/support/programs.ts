// Builds many small programs at once, both ways, and runs each in a context of its own.
import path from "node:path";
import { format } from "node:util";
import vm from "node:vm";
import { beforeAll, expect, it } from "vitest";
import { Project } from "./build";

/** What a CommonJS build prints. `modules` stand for packages. */
function run(emitted, entry, modules) {
  const lines = [];
  const context = vm.createContext(
    { console: { log: (...values) => void lines.push(format(...values)) } },
    { microtaskMode: "afterEvaluate" },
  );
  const loaded = new Map();
  context.load = (name) => {
    const file = `${path.basename(name, ".js")}.js`;
    if (!loaded.has(file)) {
      loaded.set(file, {});
      const body = vm.compileFunction(modules[name] ?? emitted[file], ["exports", "require"], {
        parsingContext: context,
      });
      body(loaded.get(file), context.load);
    }
    return loaded.get(file);
  };
  vm.runInContext(`load(${JSON.stringify(entry)})`, context, { timeout: 20_000 });
  return lines;
}

/**
 * One test for each program, which must print the same both ways. Every marked call must be expanded, unless the
 * program has a `// refused: CODE` line. `shared` holds files that the programs import.
 */
export function itRunsTheSame(programs, { shared = {}, modules = {}, extension = "ts", options = {}, ...setUp } = {}) {
  const cases = Object.entries(programs).map(([name, text], index) => ({ name, text, file: `case${index}` }));
  const builds = {};
  beforeAll(() => {
    const files = { ...shared, ...Object.fromEntries(cases.map(({ file, text }) => [`${file}.${extension}`, text])) };
    const compilerOptions = { module: "CommonJS", noCheck: true, lib: ["ES5"], ...setUp.compilerOptions };
    const project = new Project(files, { ...setUp, type: "commonjs", compilerOptions });
    builds.plain = project.build("plain");
    builds.inlined = project.build("inlined", options);
  });

  it.each(cases)("$name", ({ text, file }) => {
    const { plain, inlined } = builds;
    const expected = run(plain.emitted, file, modules);
    expect(expected).not.toEqual([]);
    expect(run(inlined.emitted, file, modules)).toEqual(expected);

    const isHere = (place) => place?.startsWith(`${file}.`);
    const codes = inlined.errors.filter(({ code, at }) => code > 9900000 && isHere(at)).map(({ code }) => code);
    const refusal = /\/\/ refused: TS(\d+)/.exec(text)?.[1];
    expect([...new Set(codes)]).toEqual(refusal ? [Number(refusal)] : []);
    if (!refusal) expect(inlined.emitted[`${file}.js`]).not.toBe(plain.emitted[`${file}.js`]);
  });
}

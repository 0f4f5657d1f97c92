// The ways into the transformer: tspc with either spelling, and the plain factory.
import fs from "node:fs";
import { describe, expect, it } from "vitest";
import { checkout, inlinable, Project } from "../support/build";
import { isLong } from "../support/long";

const PROGRAM = `
// file: checks.ts
/* @inline always */
export function positive(x: number) {
  if (x <= 0) {
    throw new RangeError("not positive");
  }
  return x;
}
// file: main.ts
import { positive } from "./checks.js";
console.log(positive(Number("2")));
`;
const REFUSED = "async function f() {}\nconsole.log([1, /* @inline always */ f()]);";

describe.each(isLong ? [{}, { transformProgram: true }] : [{ transformProgram: true }])("tspc with %j", (entry) => {
  it("inlines, and maps an expanded line to the callee's file", () => {
    const project = new Project(`${PROGRAM}positive(Number("-1"));`, { compilerOptions: { sourceMap: true } });
    expect(project.compile("out", entry)).toMatchObject({ status: 0, stdout: "" });
    expect(project.read("out/main.js")).not.toContain("positive(");
    const { stdout, stderr } = project.node(["--enable-source-maps", "out/main.js"]);
    expect(stdout).toBe("2\n");
    expect(stderr).toMatch(/RangeError: not positive\n\s+at .*src[/\\]checks\.ts:4:11/);
  });

  it("prints both places of a refusal, also under --noEmit, and honours --noEmitOnError", () => {
    const project = new Project(REFUSED);
    for (const flag of ["--noEmit", "--noEmitOnError"]) {
      const { status, stdout } = project.compile("out", entry, [flag]);
      expect(status).not.toBe(0);
      expect(stdout).toMatch(
        /^src\/main\.ts\(2,38\): error TS9900011: Cannot inline 'f': .*\n {2}main\.ts:1:16 - It is declared here\.\n$/,
      );
      expect(fs.existsSync(project.path("out"))).toBe(false);
    }
  });

  it("points at a bad option in the tsconfig", () => {
    const { status, stdout } = new Project(PROGRAM).compile("out", { ...entry, optimise: "size" });
    expect(status).not.toBe(0);
    expect(stdout).toMatch(
      /^tsconfig\.json\(\d+,\d+\): error TS9900001: Unknown ts-inlinable option 'optimise'\. Did you mean 'optimize'\?\n$/,
    );
  });

  it("emits the same bytes as tsc when nothing is marked", () => {
    const source = PROGRAM.replace("/* @inline always */", "/** Mentions `@inline always`. */");
    const project = new Project(source, {
      compilerOptions: { declaration: true, sourceMap: true, declarationMap: true },
    });
    expect([project.compile("a").status, project.compile("b", entry).status]).toEqual([0, 0]);
    const contents = (folder) =>
      fs.readdirSync(project.path(folder)).map((name) => [name, project.read(`${folder}/${name}`)]);
    expect(contents("a")).toHaveLength(8);
    expect(contents("b")).toEqual(contents("a"));
  });
});

describe.each(["5.9", "6.0"])("the factory with TypeScript %s", (compiler) => {
  function emit(project, extras = {}) {
    const program = project.program("out");
    const before = [inlinable.default(program, {}, { ts: project.ts, ...extras })];
    expect(program.emit(undefined, undefined, undefined, false, { before }).diagnostics).toEqual([]);
    return program;
  }

  it("inlines in program.emit", () => {
    const project = new Project(PROGRAM, { compiler });
    project.build("plain");
    emit(project);
    expect(project.read("out/main.js")).not.toContain("positive(");
    expect(project.output("out")).toBe(project.output("plain"));
  });

  it("gives refusals to addDiagnostic, or else with the program's diagnostics", () => {
    const project = new Project(REFUSED, { compiler });
    const given = [];
    emit(project, { addDiagnostic: ({ code }) => given.push(code) });
    expect(given).toEqual([9900011]);
    expect(project.ts.getPreEmitDiagnostics(emit(project)).map(({ code }) => code)).toEqual([9900011]);
  });
});

it("fails a process that never asks for the factory's errors", () => {
  const project = new Project(REFUSED);
  project.write(
    "build.cjs",
    `const ts = require(${JSON.stringify(`${checkout}/node_modules/typescript`)});
    const program = ts.createProgram(["src/main.ts"], { outDir: "out", types: [], lib: ["lib.es2015.d.ts"] });
    program.emit(undefined, undefined, undefined, false, { before: [require("ts-inlinable")(program)] });`,
  );
  expect(project.node(["build.cjs"])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^src\/main\.ts\(2,38\): error TS9900011/),
  });
});

it("says so when a loader gives it no program", () => {
  expect(() => inlinable.default(undefined)).toThrow(/transpileOnly/);
});

it("gives a callee's file the same output whoever calls it", () => {
  const library =
    "// file: lib.ts\nconst table = [1];\nexport const first = () => table[0];\nexport const one = () => 1;\n";
  const [marked, unmarked] = ["/* @inline always */", ""].map((marker) => {
    const main = `// file: main.ts\nimport { first, one } from "./lib.js";\nconsole.log(/* @inline */ first(), ${marker} one());`;
    return new Project(library + main).build("out", {}).emitted;
  });
  expect(marked["main.js"]).not.toBe(unmarked["main.js"]);
  expect(marked["lib.js"]).toBe(unmarked["lib.js"]);
});

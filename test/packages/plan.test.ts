// A plan's entries for the functions of a listed package, and its promise of the whole program.
import fs from "node:fs";
import path from "node:path";
import ts from "typescript";
import { expect, it } from "vitest";
import { entryAround } from "../../dist/program/plan/names.js";
import { functionsIn, isAutomatic, isPlanned } from "../../dist/program/plan/planned.js";
import { Session } from "../../dist/session.js";
import { Project } from "../hosts/support/project";

const LIBRARY = `export class Vec { dot(v) { return this.x * v.x; } norm() { return this.dot(this); } }`;
const NORM = "@geo/vec/build/core.js#Vec.norm";

/** `home` is where the package's files really are. */
function sessionWith(plan, { home = "node_modules/@geo/vec", options = {}, compilerOptions = {} } = {}) {
  const project = new Project({
    "main.mts": `import { Vec } from "@geo/vec";\nexport function kernel() { return new Vec().norm(); }`,
    "inlining.plan.json": { version: 1, ...plan },
    [`${home}/package.json`]: { name: "@geo/vec", type: "module", main: "build/core.js" },
    [`${home}/build/core.js`]: LIBRARY,
  });
  if (!fs.existsSync(project.path("node_modules/@geo/vec"))) project.link("@geo/vec", project.path(home));
  const configFilePath = project.path("tsconfig.json").replaceAll(path.sep, "/");
  const given = { module: ts.ModuleKind.NodeNext, noLib: true, types: [], configFilePath, ...compilerOptions };
  return new Session(ts.createProgram([project.path("main.mts")], given), options, ts);
}

const warningsOf = (session) => session.planWarnings().map(({ messageText }) => messageText);

it.each(["node_modules/@geo/vec", "node_modules/.pnpm/@geo+vec@1.0.0/node_modules/@geo/vec", "libs/vectors"])(
  "names a package's function the same way when the package is in %s",
  (home) => {
    const gone = "@geo/vec/build/core.js#Vec.gone";
    const session = sessionWith({ hot: [NORM, gone], promises: { packages: ["@geo/vec"] } }, { home });
    const { project } = session;
    const [norm] = functionsIn(project, "hot").get(NORM);
    const [dot] = norm.parent.members;
    expect(entryAround(norm.body, project)).toBe(NORM);
    expect([norm, dot].map((node) => isPlanned(project, "hot", node))).toEqual([true, false]);
    expect([norm, dot].map(({ body }) => isAutomatic(project, body))).toEqual([true, false]);
    expect(warningsOf(session)).toEqual([expect.stringContaining(`"${gone}" no longer applies`)]);
  },
);

it.each([true, false])(
  "gives the user's auto to a package's other functions only under wholeProgram: %s",
  (wholeProgram) => {
    const options = { auto: true, wholeProgram, packages: ["@geo/vec"] };
    const { project } = sessionWith({ hot: [NORM] }, { options });
    const [dot] = functionsIn(project, "hot").get(NORM)[0].parent.members;
    expect(isAutomatic(project, dot.body)).toBe(wholeProgram);
  },
);

it("reads a plan that has none of the newer entries as it always did", () => {
  const plan = {
    jit: false,
    hot: ["main.mts#kernel"],
    callees: [],
    promises: { trust: "types", packages: ["@geo/vec"] },
  };
  const session = sessionWith(plan);
  expect(warningsOf(session)).toEqual([]);
  expect(session.project.settings).toEqual({
    optimize: "speed",
    auto: true,
    trust: "types",
    packages: ["@geo/vec"],
    planned: { jit: false, hot: plan.hot, callees: [], frozen: [], packages: ["@geo/vec"], isAlone: true },
  });
});

it("takes wholeProgram from a plan, unless the options refuse it or the build writes declarations", () => {
  const plan = { hot: ["main.mts#kernel"], promises: { wholeProgram: true } };
  expect(sessionWith(plan).project.settings.wholeProgram).toBe(true);
  expect(sessionWith(plan, { options: { wholeProgram: false } }).project.settings.wholeProgram).toBe(false);
  const library = sessionWith(plan, { compilerOptions: { declaration: true } });
  expect([library.project.settings.wholeProgram, library.optionDiagnostics()]).toEqual([undefined, []]);
  expect(warningsOf(library)).toEqual([expect.stringMatching(/"wholeProgram" .* writes declarations/)]);
});

it("refuses the option wholeProgram in a build that writes declarations", () => {
  const library = sessionWith({}, { options: { wholeProgram: true }, compilerOptions: { composite: true } });
  expect(library.project.settings).toMatchObject({ wholeProgram: undefined, auto: false });
  expect(library.optionDiagnostics()).toMatchObject([
    { code: 9900001, messageText: expect.stringContaining("this build writes declarations") },
  ]);
});

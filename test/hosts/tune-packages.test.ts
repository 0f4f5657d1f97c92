// `tune` and code that has no types: the time in an installed package, and the callees of plain JavaScript.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import { buildSync, transformSync } from "esbuild";
import ts from "typescript";
import { beforeAll, describe, expect, it } from "vitest";
import { countsOf } from "../../dist/hosts/cli/profile/counts.js";
import { frameOf } from "../../dist/hosts/cli/profile/frames.js";
import { heatOf } from "../../dist/hosts/cli/profile/heat.js";
import { Pastes } from "../../dist/hosts/cli/tune/pastes.js";
import { Session } from "../../dist/session.js";
import { isLong } from "../support/long";
import { Project, tsconfig } from "./support/project";
import { PLAN } from "./support/tuning";

const LIBRARY = `
function mix(a, b) { return (a * 31 + b) | 0; }
export class Square { size() { return 4; } }
export class Circle { size() { return 3; } }
export class Walker {
  get stride() { return 1; }
  walk(shape, rounds) {
    let sum = 0;
    for (let i = 0; i < rounds; i += this.stride) sum = mix(sum, shape.size());
    return sum;
  }
}`;
const MAIN = `// @ts-nocheck
import { Square, Walker } from "shapes";
export function main(rounds) { return new Walker().walk(new Square(), rounds); }`;
const inLibrary = (...names) => names.map((name) => `shapes/lib/index.js#${name}`);

function projectWith(files = {}, ...packages) {
  const installed = {
    "node_modules/shapes/package.json": { name: "shapes", version: "1.0.0", type: "module", main: "lib/index.js" },
    "node_modules/shapes/lib/index.js": LIBRARY,
  };
  return Project.with({ "src/main.ts": MAIN, ...installed, ...files }, ...packages);
}

function sessionOf(project, options, root = "src/main.ts") {
  const configFilePath = project.path("tsconfig.json");
  const given = { module: ts.ModuleKind.NodeNext, noLib: true, types: [], allowJs: true, configFilePath };
  return new Session(ts.createProgram([project.path(root)], given), options, ts);
}

/** A profile whose whole time is in the method `walk` of that script. */
function heatIn(project, script, options = { packages: ["shapes"] }) {
  const lines = project.read(script).split("\n");
  const lineNumber = lines.findIndex((line) => /^\s*walk\(/.test(line));
  const url = pathToFileURL(project.path(script)).href;
  const frame = frameOf({ functionName: "walk", url, lineNumber, columnNumber: lines[lineNumber].indexOf("(") });
  const heat = heatOf([{ ...frame, weight: 1 }], ts, [sessionOf(project, options)]);
  return { ...heat, entries: [...heat.own.keys()].map(({ entry }) => entry) };
}

describe("time in a listed package goes to its own function", () => {
  const bundled = (project) => {
    const outfile = project.path("dist/main.js");
    buildSync({ entryPoints: [project.path("src/main.ts")], bundle: true, sourcemap: true, outfile });
    return "dist/main.js";
  };

  it("on disk", () => {
    expect(heatIn(projectWith(), "node_modules/shapes/lib/index.js").entries).toEqual(inLibrary("Walker.walk"));
  });

  it("in a bundle, where an unlisted one has only a total", () => {
    const project = projectWith();
    expect(heatIn(project, bundled(project)).entries).toEqual(inLibrary("Walker.walk"));
    expect(heatIn(project, "dist/main.js", {})).toMatchObject({ entries: [], packages: new Map([["shapes", 1]]) });
  });

  it("where the bundle's map leads past it, to the package's sources", () => {
    const source = `${"// A licence.\n".repeat(9)}${LIBRARY}`;
    const { code, map } = transformSync(source, { sourcemap: true, sourcefile: "../src/index.ts" });
    const project = projectWith({
      "node_modules/shapes/lib/index.js": `${code}//# sourceMappingURL=index.js.map\n`,
      "node_modules/shapes/lib/index.js.map": map,
    });
    expect(heatIn(project, bundled(project)).entries).toEqual(inLibrary("Walker.walk"));
    expect(project.read("dist/main.js.map")).toContain("shapes/src/index.ts");
  });
});

describe("the calls to paste", () => {
  const NO_HEAT = { own: new Map(), callees: new Map() };
  const library = `
    function mix(a, b) { return (a * 31 + b) | 0; }
    function shrink(sum) { return sum >> 1; }
    function blend(a, b) { return mix(a, b) + mix(b, a) * (a ^ b) - ((a & b) >>> 3) + (a | b) * (a - b) * (a + b); }
    class List { each(visit) { for (let i = 0; i < 20_000; i++) visit(i); } }
    export function walk(rounds) {
      let sum = 0;
      for (let i = 0; i < rounds; i++) {
        sum = i === 7 ? mix(shrink(sum), 1) : mix(sum, Math.abs(i));
        if (i % 10 === 0) sum = blend(sum, i);
      }
      new List().each((i) => { sum ^= i; });
      return sum;
    }`;
  const [walk] = inLibrary("walk");
  let counts;
  beforeAll(() => {
    const project = projectWith({
      "node_modules/shapes/lib/index.js": library,
      "drive.mjs": `import { walk } from "shapes"; walk(50_000);`,
      "counts/.keep": "",
    });
    const env = { ...process.env, TS_INLINABLE_PROFILES: project.path("counts"), TS_INLINABLE_PROFILER: "calls" };
    const recorder = fileURLToPath(new URL("../../dist/hosts/cli/tune/recorder.js", import.meta.url));
    execFileSync(process.execPath, ["--require", recorder, project.path("drive.mjs")], { env });
    const [name] = fs.readdirSync(project.path("counts")).filter((each) => each.endsWith(".json"));
    counts = countsOf(JSON.parse(project.read(`counts/${name}`)), ts, sessionOf(project, { packages: ["shapes"] }));
  });
  const namesIn = ({ calls }) => calls.map((key) => key.replace(/.*#/, ""));

  it("are those that ran often, or whose callback did", () => {
    const choice = new Pastes(counts, NO_HEAT).choose([walk], Infinity);
    expect(namesIn(choice)).toEqual([
      "List.each -> visit",
      "blend -> mix",
      "walk -> List.each",
      "walk -> blend",
      "walk -> mix (2)",
    ]);
  });

  it("name the method that ran, and are not those that ran several by turns", () => {
    const listed = (name, calls = []) => ({
      entry: `a.js#${name}`,
      name: name.replace(/.*\./, ""),
      outline: () => ({ size: 9, calls }),
    });
    const written = (name) => ({ key: `a.js#run -> ${name}`, name, places: [{}], isOfMember: true });
    const times = new Map(["size", "draw"].map((name) => [name, new Map([[0, 900]])]));
    const entered = { "Row.size": 5_000, "Cell.size": 900, "Row.draw": 450, "Cell.draw": 450 };
    const ran = new Map([
      [listed("run", ["size", "draw"].map(written)), { entered: 1, calledBack: 0, calls: times }],
      ...Object.entries(entered).map(([name, count]) => [
        listed(name),
        { entered: count, calledBack: 0, calls: new Map() },
      ]),
    ]);
    const callees = new Map([["a.js#run", new Set(["a.js#Cell.size"])]]);
    expect(namesIn(new Pastes(ran, { ...NO_HEAT, callees }).choose(["a.js#run"], Infinity))).toEqual([
      "run -> Cell.size",
    ]);
  });

  it("are the most frequent for their size, where there is little room", () => {
    const choice = new Pastes(counts, NO_HEAT).choose([walk], 45);
    expect([namesIn(choice), choice.isCut]).toEqual([
      ["List.each -> visit", "walk -> List.each", "walk -> mix (2)"],
      true,
    ]);
  });

  it("take the room of a call that a build could not paste", () => {
    const pastes = new Pastes(counts, NO_HEAT);
    const room = pastes.choose([walk], Infinity).cost - 1;
    const plan = pastes.choose([walk], room);
    expect(namesIn(plan)).not.toContain("blend -> mix");
    const pasted = new Set(plan.calls.filter((key) => !key.endsWith("each")));
    pastes.learnFrom({ plan, growth: new Map([[walk, plan.cost - 15]]), pasted });
    expect(namesIn(pastes.choose([walk], room))).toContain("blend -> mix");
  });
});

describe("the survey finds callees with no types", () => {
  const calleesOf = (session, hot, ran, isComplete?) =>
    session.surveyAround(hot, { ran: new Set(ran), isComplete }).callees.toSorted();

  it("in a package, and of namesakes only those that ran", () => {
    const session = sessionOf(projectWith(), { packages: ["shapes"] });
    const hot = inLibrary("Walker.walk");
    expect(calleesOf(session, hot, inLibrary("Square.size"))).toEqual(inLibrary("Square.size", "Walker.stride", "mix"));
    expect(calleesOf(session, hot, [])).toEqual(inLibrary("Circle.size", "Square.size", "Walker.stride", "mix"));
    expect(session.surveyAround(["src/main.ts#main"], { ran: new Set() }).packages).toEqual(["shapes"]);
  });

  it("and where calls were counted, no method that did not run", () => {
    const session = sessionOf(projectWith(), { packages: ["shapes"] });
    expect(calleesOf(session, inLibrary("Walker.walk"), [], true)).toEqual(inLibrary("mix"));
  });

  it("and does not offer to freeze a package's class that replaces its own method", () => {
    const project = projectWith({
      "src/main.ts": `import { Calm, Fickle } from "shapes";\nexport const main = (a: Calm, b: Fickle) => a.get() + b.get();`,
      "node_modules/shapes/lib/index.js": `export class Calm { get() { return 1; } }
        export class Fickle { get() { return this.hook(); } hook() { return 1; } watch(hook) { this.hook = hook; } }`,
      "node_modules/shapes/lib/index.d.ts":
        "export class Calm { get(): number }\nexport class Fickle { get(): number }",
    });
    const session = sessionOf(project, { packages: ["shapes"] });
    expect(session.surveyAround(["src/main.ts#main"], { ran: new Set() }).classes).toEqual(["shapes#Calm"]);
  });

  it("in the project's JavaScript", () => {
    const project = projectWith({
      "src/list.cjs": `function List() {}\nList.prototype.first = function () { return 1; };\nexports.List = List;`,
      "src/head.cjs": `require("./list.cjs");\nfunction head(list) { return list.first(); }\nexports.head = head;`,
    });
    const session = sessionOf(project, {}, "src/head.cjs");
    expect(calleesOf(session, ["src/head.cjs#head"], [])).toEqual(["src/list.cjs#List.first"]);
  });
});

describe.runIf(isLong).concurrent("tune", () => {
  // It sleeps while its own build still holds the call.
  const main = `${MAIN}
    console.log(main(process.env.TS_INLINABLE_PROFILES ? 2e8 : 10) && "done");
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, String(Walker).includes("mix(") ? 300 : 0);`;

  it("optimises the file of a package that the bundler loads, which is not the one that Node would", async () => {
    const files = {
      "src/main.ts": main,
      "tsconfig.json": tsconfig({ noEmit: true, outDir: undefined }),
      "node_modules/shapes/package.json": { name: "shapes", main: "node.js", module: "lib/index.js" },
      "node_modules/shapes/node.js": "exports.Walker = class {};",
      "build.mjs": `import { build } from "esbuild";
        import inlinable from "ts-inlinable/esbuild";
        await build({ entryPoints: ["src/main.ts"], bundle: true, sourcemap: true, outdir: "dist", plugins: [inlinable()] });`,
    };
    const project = projectWith(files, "esbuild");
    const { status, stdout } = await project.inlinable(
      "tune",
      "--build",
      "node build.mjs",
      "--",
      "node",
      "dist/main.js",
    );
    expect(status, stdout).toBe(0);
    const { hot, promises } = JSON.parse(project.read(PLAN));
    expect([hot, promises.packages]).toEqual([expect.arrayContaining(inLibrary("Walker.walk")), ["shapes"]]);
    expect(await project.node("dist/main.js")).toBe("done\n");
  });

  it("says what a bundler would reach, where Node loads the package from disk", async () => {
    const { stdout, stderr } = await projectWith({ "src/main.ts": main }).inlinable(
      "tune",
      "--",
      "node",
      "dist/main.js",
    );
    expect(stdout + stderr).toMatch(/% of the time is inside 'shapes'.* bundle it/);
  });
});

// First values of declared fields. The programs in which a field can be seen early are in conformance/.
import { createRequire } from "node:module";
import * as esbuild from "esbuild";
import { describe, expect, test } from "vitest";
import { bundlerNamed } from "../hosts/support/bundlers";
import { Project, tsconfig } from "../hosts/support/project";
import { compare } from "../support/build";

const { Workspace } = createRequire(import.meta.url)("../../dist/hosts/workspace/workspace.js");

const CLASSES = `
class Moon {
  x: number; // across
  name: string;
  y!: number
  #spin: number;
  constructor(public mass: number, readonly tag: string, angle: number) {
    this.y = Math.sin(angle);
    this.x = Math.cos(angle);
    this.name = tag;
    if (angle > 1) this.#spin = angle;
    else this.#spin = -angle;
  }
}
class Rock extends Moon {
  constructor(private depth: number) { super(depth, "rock", 2) }
}
export class Vec {
  u!: number;
  v!: number;
  constructor(u: number, v: number) { this.set(u, v); }
  set(u: number, v: number) { this.u = u; this.v = v; return this; }
}
class Ordered {
  first: number;
  list: number[];
  second: number;
  late!: number;
  constructor(n: number) { this.first = n; this.list = [n]; this.second = n; }
}
function local() {
  return new (class { size; items: number[]; constructor(size: any) { this.size = size; this.items = []; } })(1.5);
}
console.log(JSON.stringify([new Moon(1, "a", 0.5), new Rock(2), new Vec(1, 2), new Ordered(3), local()]));
`;

const mendedIn = (code: string): string[] =>
  [...code.matchAll(/(#?\w+)(?:: number)? = (0;|Object\.getPrototypeOf)/g)].map(([, name]) => name);
const ALL = ["mass", "x", "y", "#spin", "depth", "u", "v", "first", "second", "size"];

describe("through TypeScript's emit", () => {
  test.each(["6.0", "5.9"])("TypeScript %s gives numbers a first value", (compiler) => {
    const { emitted } = compare(CLASSES, { compiler, options: { auto: true } });
    expect(mendedIn(emitted["main.js"])).toEqual(ALL);
    expect(emitted["main.js"]).toContain("u = Object.getPrototypeOf(this) === Vec.prototype ? 0 : void 0;");
  });

  test("a base that calls a method names the subclasses beside it for which that assigns the field", () => {
    const source = `
      abstract class Body { x!: number; constructor() { this.place(); } abstract place(): void; }
      class Ball extends Body { place() { this.x = 0.5; } }
      class Ghost extends Body { place() {} }
      class Rock extends Ball {}
      const early = new Ghost();
      class Late extends Ball {}
      console.log(early, new Ball(), new Rock(), new Late());`;
    const code = compare(source, { options: { auto: true } }).emitted["main.js"];
    expect([...code.matchAll(/=== (\w+)\.prototype/g)].map(([, name]) => name)).toEqual(["Ball", "Rock"]);
  });

  test("where fields are assigned, only a private one starts as undefined", () => {
    const compilerOptions = { useDefineForClassFields: false };
    const source = `class A { x: number; #y: number; constructor(n: number) { this.#y = n; this.x = this.#y; } }
      console.log([1].map((n) => new A(n)));`;
    expect(mendedIn(compare(source, { compilerOptions, options: { auto: true } }).emitted["main.js"])).toEqual(["#y"]);
  });
});

describe("through a host", () => {
  function spliced(
    source: string,
    traits: object,
    options: object = { auto: true },
    files = {},
    entry = "src/main.ts",
  ) {
    const project = Project.with({
      "tsconfig.json": tsconfig({ module: "preserve", allowJs: true }),
      [entry]: source,
      ...files,
    });
    const workspace = new Workspace({ root: project.root, skipping: "none", ...traits }, options);
    const host = { resolve: (specifier: string, importer: string) => workspace.resolveSource(specifier, importer) };
    const { output, errors } = workspace.transformSync(project.path(entry), source, host);
    expect(errors).toEqual([]);
    return output?.code ?? source;
  }

  function run(text: string, useDefineForClassFields: boolean): unknown[] {
    const logged: unknown[] = [];
    const tsconfigRaw = { compilerOptions: { useDefineForClassFields } };
    const { code } = esbuild.transformSync(text, { loader: "ts", format: "cjs", tsconfigRaw });
    new Function("console", "module", code)({ log: (...values: unknown[]) => logged.push(...values) }, {});
    return logged;
  }

  test("one that follows the tsconfig gets them all", () => {
    const code = spliced(CLASSES, { followsTsconfig: true });
    expect(mendedIn(code)).toEqual(ALL);
    expect(run(code, true)).toEqual(run(CLASSES, true));
  });

  test("any other gets those that keep the order of keys whether it defines fields or assigns them", () => {
    const code = spliced(CLASSES, {});
    expect(mendedIn(code)).toEqual(["#spin", "depth", "first", "second", "size"]);
    for (const defines of [true, false]) expect(run(code, defines)).toEqual(run(CLASSES, defines));
  });

  test("nor may a subclass's setter see a store that it did not see before", () => {
    const source = `class A { x: number; constructor() { this.x = 1; } }
      class B extends (A as any) { set x(value: number) { console.log(value); } }
      new B();`;
    expect(run(spliced(source, {}), false)).toEqual([1]);
  });

  test("Babel may drop the bare fields of a JavaScript class too", () => {
    const source = `class Pair { x; y; constructor() { this.y = 1; this.x = 2; } }
      console.log(Object.keys(new Pair()));`;
    expect(run(spliced(source, {}, undefined, {}, "src/main.js"), false)).toEqual([["y", "x"]]);
    expect(spliced(source, { followsTsconfig: true }, undefined, {}, "src/main.js")).toContain("x = 0");
  });

  test("a bundler defines the fields of a JavaScript base, whatever the tsconfig says", () => {
    const source = `class Base { size; }
      class Dot extends Base { constructor() { super(); } }
      console.log(Object.keys(new Dot()));`;
    const files = {
      "tsconfig.json": tsconfig({ module: "preserve", allowJs: true, useDefineForClassFields: false }),
      "inlining.plan.json": { version: 1, hot: ["src/main.js#Dot.constructor"] },
    };
    const code = spliced(`${source}\nexport {};`, { followsTsconfig: true }, {}, files, "src/main.js");
    expect(run(code, true)).toEqual([["size"]]);
  });

  test("a class that gets a test of itself keeps its name in esbuild's bundle", async () => {
    const project = Project.with({
      "src/main.ts": `import { Ray } from "lib";
        export class Moon { x!: number; constructor() { this.reset(); } reset() { this.x = 1; } }
        class Sun { static one = new this(); x!: number; constructor() { this.reset(); } reset() { this.x = 1; } }
        class Point { n = 0; }
        const Line = class Line { declare at: object; constructor(at?: object) { this.at = new Point(); if (at) this.at = at; } };
        console.log(new Moon(), Sun.one, new Line(), new Line([]), new Ray(2));`,
      "src/lib.d.ts": `declare module "lib";`,
      "node_modules/lib/package.json": { name: "lib", version: "1.0.0", type: "module", main: "index.js" },
      "node_modules/lib/index.js": "export class Ray { constructor(x) { this.x = void 0; this.x = x; } }",
    });
    const outputOf = async (options: object | false): Promise<string> => {
      await bundlerNamed("esbuild").build(project, { options });
      return project.node("esbuild/main.js");
    };
    const plain = await outputOf(false);
    expect(await outputOf({ auto: true, packages: ["lib"] })).toBe(plain);
    const aliases = project.read("esbuild/main.js").match(/(?<==== )\w+\$class/g);
    expect(aliases).toEqual(["Ray$class", "Moon$class", "Line$class"]);
  });

  test("a base is not pasted where esbuild would lower the static block and rename the class", async () => {
    const project = Project.with({
      "src/main.ts": `class Base {}
        export class Dot extends Base { constructor() { super(); } }
        console.log(new Dot());`,
      "inlining.plan.json": { version: 1, hot: ["src/main.ts#Dot.constructor"] },
    });
    for (const target of ["es2020", "es2022"]) {
      await bundlerNamed("esbuild").build(project, { config: { target } });
      expect(await project.node("esbuild/main.js")).toBe("Dot {}\n");
      expect(project.read("esbuild/main.js").includes("setPrototypeOf")).toBe(target === "es2022");
    }
  });

  test("a compiler's own placeholder is treated as a declaration", () => {
    const source = `export class Vec { constructor(x) { this.x = void 0; this.of = void 0; this.x = x; this.of = []; } }`;
    expect(spliced(source, { followsTsconfig: true })).toBe(
      source.replace("void 0", "new.target === Vec ? 0 : void 0"),
    );
  });

  test("they need auto, and a plan for an interpreter turns them off", () => {
    const planFor = (jit: boolean): object => ({
      "inlining.plan.json": { version: 1, jit, hot: ["src/main.ts#local"] },
    });
    expect(spliced(CLASSES, { followsTsconfig: true }, {})).toBe(CLASSES);
    expect(mendedIn(spliced(CLASSES, { followsTsconfig: true }, {}, planFor(true)))).toEqual(ALL);
    expect(spliced(CLASSES, { followsTsconfig: true }, {}, planFor(false))).toBe(CLASSES);
  });
});

test("a remark says what to write where it cannot be proved", () => {
  const source = `export class Body {
    mass: number;
    constructor(mass: number) {
      console.log(this);
      this.mass = mass;
    }
  }
  new Body(1);`;
  const { project } = compare(source, { options: { auto: true, report: "report.json" } });
  expect(JSON.parse(project.read("report.json")).remarks).toMatchObject([
    {
      file: "src/main.ts",
      line: 2,
      code: 9900195,
      text: expect.stringMatching(/'this' first \(line 4\)\. Write 'mass = 0'/),
    },
  ]);
});

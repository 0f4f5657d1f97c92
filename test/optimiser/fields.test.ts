// First values of declared fields. The programs in which a field can be seen early are in conformance/.
import { createRequire } from "node:module";
import * as esbuild from "esbuild";
import { describe, expect, test } from "vitest";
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
  function spliced(source: string, traits: object, options: object = { auto: true }, files = {}) {
    const project = Project.with({
      "tsconfig.json": tsconfig({ module: "preserve" }),
      "src/main.ts": source,
      ...files,
    });
    const workspace = new Workspace({ root: project.root, skipping: "none", ...traits }, options);
    const host = { resolve: (specifier: string, importer: string) => workspace.resolveSource(specifier, importer) };
    const { output, errors } = workspace.transformSync(project.path("src/main.ts"), source, host);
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

// `wholeProgram`, and the test with a fallback that needs no promise.
import { describe, expect, it } from "vitest";
import { compareBuilds } from "../fuzz/compare.mjs";
import { MISCHIEF } from "../fuzz/generate/methods.mjs";
import { compare, inlinable, Project } from "../support/build";

const WHOLE = { wholeProgram: true, auto: "all" };
const outcomesOf = (calls, name) => calls.filter(({ callee }) => callee === name).map(({ outcome }) => outcome);

const STYLES = {
  classes: `
    export class A {
      constructor(value: any) { this.value = value; this.limb = value > 2 ? null : new A(3); }
      weigh(k: any) { return this.stir(k) + this.rank; }
      stir(k: any) { return k + 1; }
      get rank() { return 10; }
    }
    export class B { constructor(value: any) { this.value = value; } weigh(k: any) { return 20; } get rank() { return 21; } }`,
  prototypes: `
    export function A(this: any, value: any) { this.value = value; this.limb = value > 2 ? null : new A(3); }
    A.prototype.weigh = function (this: any, k: any) { return this.stir(k) + this.rank; };
    A.prototype.stir = function (this: any, k: any) { return k + 1; };
    Object.defineProperty(A.prototype, "rank", { get: function () { return 10; }, configurable: true });
    export function B(this: any, value: any) { this.value = value; }
    B.prototype.weigh = function (k: any) { return 20; };`,
};

const QUESTIONS = ["it.stir(1)", "it.weigh(1)", "held.weigh(1)", "held.stir(1)", "held.rank", "held.limb.weigh(1)"];

async function run(style, meddling, options = WHOLE) {
  const ask = (question) => `try { console.log(${question}); } catch (error) { console.log(error); }`;
  const main = `${STYLES[style]}
    export function seen(x: any) { console.log(x); return x; }
    /* @inline never */ export function opaque(x: any) { return x; }
    export const held = new A(1);
    export const Tools = { twice(k: any) { return k * 2; } };
    export const Kit = { tools: Tools };
    const things: any[] = [held];
    /* @inline never */ function subject() { for (const it of things) { ${[...QUESTIONS, "Kit.tools.twice(2)"].map(ask).join("\n")} } }
    ${meddling}
    subject();`;
  const program = { options: { target: "ES2022", optimize: "speed", ...options }, files: { "main.ts": main } };
  const { failure, skipped, calls, plain } = await compareBuilds(program, inlinable.attach);
  expect(failure?.detail ?? skipped).toBeUndefined();
  return { calls, lines: plain.lines };
}

describe.each(Object.keys(STYLES))("with %s and no types", (style) => {
  it("inlines calls on `this`, on a named object, on a field and by name", async () => {
    const { calls } = await run(style, "");
    expect(new Set(["stir", "rank", "twice"].flatMap((name) => outcomesOf(calls, name)))).toEqual(new Set(["inlined"]));
    expect(outcomesOf(calls, "weigh")).toEqual(["kept", "inlined", "inlined"]);
  });

  it("keeps them all without the promise", async () => {
    const { calls } = await run(style, "", { auto: "all" });
    expect(["weigh", "stir", "twice"].flatMap((name) => outcomesOf(calls, name))).not.toContain("inlined");
  });

  const at = { dice: { pick: (choices) => choices.at(-1) }, classes: ["A"] };
  const routes = Object.entries(MISCHIEF).map(([name, [, write]]) => {
    const made = /^(reparent|mixIn|\w*Part|copyInstance|rewriteFields)/.test(name) ? "B" : "A";
    return [name, write(at, "held", "stir", made)];
  });
  it.each(routes)("sees the route %s", async (_, meddling) => {
    const guarded = `try { ${meddling} } catch (error) { console.log(error); }`;
    await run(style, style === "classes" ? `function meddle() { ${guarded} } meddle();` : meddling);
  });
});

it("minds no `__proto__` that cannot become a key", async () => {
  const meddling = `seen({ __proto__: null }); seen((key) => key === "__proto__" || { __proto__: null });
    const unsafe = ["__proto__"]; seen(unsafe.includes(opaque("key")));`;
  expect(outcomesOf((await run("classes", meddling)).calls, "weigh")).toEqual(["kept", "inlined", "inlined"]);
});

describe("a function that is given another prototype", () => {
  const build = (before, question = "circle.describe(), circle.kind(), new Circle(2).area()") =>
    compare(
      `// @ts-nocheck
      function Shape() {}
      Shape.prototype.kind = function () { return "shape"; };
      Shape.prototype.area = function () { return 0; };
      Object.defineProperty(Shape.prototype, "r", { get: function () { return this.kept; }, set: function (r) { this.kept = r + 1; } });
      function Circle(r) { this.r = r; }
      ${before}
      Circle.prototype = Object.create(Shape.prototype);
      Circle.prototype.constructor = Circle;
      Circle.prototype.area = function () { return this.r * 3; };
      Circle.prototype.describe = function () { return this.kind() + this.area(); };
      const circle = new Circle(1);
      for (let i = 0; i < 1; i++) try { console.log(${question}); } catch (error) { console.log(error.name); }`,
      { options: WHOLE },
    );

  it("has its own and its inherited methods inlined", () => {
    const { calls, output } = build("");
    expect(output).toBe("shape6 shape 9\n");
    expect(new Set(["describe", "kind", "area"].flatMap((name) => outcomesOf(calls, name)))).toEqual(
      new Set(["inlined"]),
    );
  });

  it.each([
    ["an instance", "const early = new Circle(1);", "early.area()", "TypeError\n"],
    [
      "a method",
      "Circle.prototype.area = () => 1; for (let i = 0; i < 1; i++) console.log(Circle.prototype.area());",
      "2",
      "1\n2\n",
    ],
  ])("may have had %s of the first one", (_, before, question, expected) => {
    expect(build(before, question).output).toBe(expected);
  });
});

describe("what a program may do besides", () => {
  const A = "class A { weigh() { return this.stir(); } stir() { return 1; } get rank() { return this.stir(); } }";
  const STRANGER = "{ stir: () => 2 }";
  const PLAIN =
    "function A() {} A.prototype.weigh = function () { return 1; }; A.prototype.stir = function () { return 2; };";

  // Each has its definitions, a question about `it`, and the things to ask it of.
  it.each([
    ["calls a missing method with `?.`", A, "it.stir?.()", "new A(), {}"],
    [
      "borrows a method that reads a getter of `super`",
      `${A} class B extends A { go() { return super.rank; } }`,
      "B.prototype.go.call(it)",
      STRANGER,
    ],
    [
      "takes a getter from its descriptor",
      `${A} const get = Object.getOwnPropertyDescriptor(A.prototype, "rank").get;`,
      "get.call(it)",
      STRANGER,
    ],
    [
      "calls a method on the literal that it came from",
      `const from = { go() { return this.stir(); }, stir: () => 2 }; ${A} A.prototype.run = from.go; const first = from.go();`,
      "first + it.run()",
      "new A()",
    ],
    [
      "calls a method on an heir of that literal",
      `const from = { go() { return this.stir(); } }; ${A} Object.assign(A.prototype, from); const heir = Object.create(from);`,
      "heir.go()",
      "new A()",
    ],
    [
      "shares one method of two with another class",
      `${PLAIN} function B() {} B.prototype.weigh = A.prototype.weigh;`,
      "it.weigh() + it.stir()",
      "new A(), new B()",
    ],
    [
      "hides a method once it has run",
      "class A { stir() { this.stir = null; return 1; } }",
      "it.stir() + it.stir()",
      "new A()",
    ],
    ["hides a method in its arguments", A, "it.stir((it.stir = null))", "new A()"],
    [
      "takes a named object's base away",
      "const Tools = { twice: () => 2 }; const Heir = Object.create(Tools); function cut() { Object.setPrototypeOf(Heir, null); }",
      "Heir.twice()",
      "cut()",
    ],
    [
      "gives a class another base",
      "class A { constructor() { this.value = this.stir(); } stir() { return 1; } } class B extends class { stir() { return 2; } } {} Object.setPrototypeOf(B, A);",
      "it.value",
      "new B()",
    ],
    [
      "copies static methods to an instance",
      `${A} class Kit { static stir() { return 2; } } const held = new A(); for (const key of Object.getOwnPropertyNames(Kit)) held[key] = Kit[key];`,
      "held.stir()",
      "0",
    ],
    [
      "stores a function under its name",
      `${A} const held = new A(); function stir() { return 2; } held[stir.name] = stir;`,
      "held.stir()",
      "0",
    ],
    [
      "parses a list under the name of a field",
      "class List { join() { return 1; } } class Box { limb = new List(); }",
      "it.limb.join()",
      `new Box(), JSON.parse('{"limb":[2]}')`,
    ],
    [
      "matches a string under the name of a field",
      "class Word { trim() { return 1; } } class Box { limb = new Word(); }",
      "it.limb.trim()",
      'new Box(), /(?<limb>.)/.exec("a").groups',
    ],
    [
      "has a decorator fill a field",
      `${A} const inject = () => () => () => 2; class Box { @inject stir; }`,
      "it.stir()",
      "new A(), new Box()",
    ],
    [
      "lacks the receiver of a method that only calls another",
      `${A} class B { weigh() {} } class Box { constructor(full) { this.limb = full ? new A() : null; } }`,
      "it.limb.weigh()",
      "new Box(true), new Box(false)",
    ],
    [
      "has a prototype with no `constructor`",
      "function stirIt() { return 1; } function A() {} A.prototype = { stir: stirIt };",
      "it.stir()",
      "new A()",
    ],
  ])("%s", (_, definitions, question, things) => {
    const source = `// @ts-nocheck
      ${definitions}
      /* @inline never */ function subject(it) { for (let i = 0; i < 1; i++) console.log(${question}); }
      for (const it of [${things}]) try { subject(it); } catch (error) { console.log(error.name); }`;
    return expectSame(source);
  });

  it("declares an object of another script, with a method of the same name", () => {
    const source = `declare const player: { stir(): number }; ${A}
      export function total(all: any[]) { let sum = 0; for (const it of all) sum += it.stir(); return sum; }
      console.log(total([new A()]));`;
    expect(outcomesOf(compare(source, { options: WHOLE }).calls, "stir")).toContain("kept");
  });
});

async function expectSame(source) {
  const options = { target: "ES2022", module: "CommonJS", optimize: "speed", verify: true, ...WHOLE };
  const { failure, skipped } = await compareBuilds(
    { options, files: { "main.ts": `${source} export {};` } },
    inlinable.attach,
  );
  expect(failure?.detail ?? skipped).toBeUndefined();
}

it("throws for a missing receiver before the arguments run, and for a missing member after", () => {
  const { calls, output } = compare(
    `class Shape { weigh(k: any) { return k; } }
    /* @inline never */ function subject(it: any) { return it.weigh(console.log("argument")); }
    for (const it of [new Shape(), null, {}, { weigh: 1 }, 7])
      try { console.log(subject(it)); } catch (error) { console.log(error instanceof TypeError); }`,
    { options: WHOLE },
  );
  expect(outcomesOf(calls, "weigh")).toEqual(["inlined"]);
  expect(output.split("\n").slice(0, 5)).toEqual(["argument", "undefined", "true", "argument", "true"]);
});

it("takes no element of a list for a member, since a built-in can move it without naming it", () => {
  const { output } = compare(
    `export const steps = [() => 1, () => 2];
    function turn(list: unknown[]) { list.reverse(); }
    turn([steps][0]);
    for (let i = 0; i < 1; i++) console.log(steps[0]());`,
    { options: WHOLE },
  );
  expect(output).toBe("2\n");
});

it("turns `auto` on, unless the options say otherwise", () => {
  const source = `class Shape { weigh() { return 1; } }
    export function total(shapes: any[]) { let sum = 0; for (const it of shapes) sum += it.weigh(); return sum; }
    console.log(total([new Shape()]));`;
  expect(outcomesOf(compare(source, { options: { wholeProgram: true } }).calls, "weigh")).toEqual(["inlined"]);
  expect(outcomesOf(compare(source, { options: { wholeProgram: true, auto: false } }).calls, "weigh")).toEqual([]);
});

describe("code outside the program", () => {
  const outside = (types) => ({
    "node_modules/outside/package.json": '{ "name": "outside", "type": "module", "main": "index.js" }',
    "node_modules/outside/index.js": `
      export const foreign = { weigh: () => 2 };
      export class Base { constructor() { this.stir = () => 3; } }
      export function register(kind) { kind.prototype.stir = () => 4; }
      export function patch(it) { shadow(Object.getPrototypeOf(it)); }
      export function shadow(it) { it.stir = () => 5; }`,
    ...(types && {
      "node_modules/outside/index.d.ts": `export const foreign: { weigh(): number }; export class Base {}
        export function register(kind: any): void; export function shadow(it: any): void;`,
    }),
  });
  const build = (main, types = true, options = WHOLE) => {
    const project = new Project({ "main.ts": `// @ts-nocheck\nimport * as outside from "outside";\n${main}` });
    for (const [name, text] of Object.entries(outside(types))) project.write(name, text);
    const [, { calls }] = [project.build("plain"), project.build("ours", options)];
    const [plain, ours] = ["plain", "ours"].map((folder) => project.node([`${folder}/main.js`]));
    return { calls, plain, ours };
  };
  const SHAPE = "class Shape { weigh() { return this.stir(); } stir() { return 1; } }";
  const ASK = "/* @inline never */ function ask(it) { return it.weigh(); }";

  it.each([
    ["has the name in its types", `${SHAPE} ${ASK} console.log(ask(new Shape()), ask(outside.foreign));`, true],
    ["has no types", `${SHAPE} ${ASK} console.log(ask(new Shape()), ask(outside.foreign));`, false],
    [
      "is a built-in",
      `class Bag { has() { return 1; } } for (const it of [new Bag(), new Set()]) console.log(it.has(1));`,
    ],
    [
      "is Node's",
      `class Log { emit() { return 1; } } for (const it of [new Log(), process]) console.log(it.emit("x"));`,
    ],
    ["is handed the class", `${SHAPE} outside.register(Shape); console.log(new Shape().weigh());`],
    [
      "is handed a subclass",
      `${SHAPE} class Heir extends Shape {} outside.register(Heir); console.log(new Heir().weigh());`,
    ],
  ])("is minded where it %s", (_, main, types = true) => {
    const { plain, ours } = build(main, types);
    expect(plain.stdout).toMatch(/\d/);
    expect(ours.stdout).toBe(plain.stdout);
  });

  it.each(["Shape.prototype = { stir() { return 1; } };", "Object.assign(Shape.prototype, { stir() { return 1; } });"])(
    "is caught replacing a member of `%s`",
    (members) => {
      const main = `function Shape() {} ${members} const shape = new Shape(); console.log(shape.stir()); outside.shadow(shape); shape.stir();`;
      const { ours } = build(main, true, { ...WHOLE, verify: true });
      expect([ours.stdout, ours.stderr]).toEqual(["1\n", expect.stringContaining("stands in for 'stir'")]);
    },
  );

  it("is caught patching the class of an instance that vanishes", () => {
    const main = `${SHAPE} outside.patch(new Shape()); for (let i = 0; i < 1; i++) console.log(new Shape()?.stir());`;
    expect(build(main, false, { ...WHOLE, verify: true }).ours.stderr).toContain("stands in for 'Shape.stir'");
  });

  it("is caught hiding an inherited method of an instance that vanishes", () => {
    const main = `${SHAPE} class Dot extends Shape {} outside.patch(new Dot()); for (let i = 0; i < 1; i++) console.log(new Dot().stir());`;
    expect(build(main, false, { ...WHOLE, verify: true }).ours.stderr).toContain("stands in for 'Shape.stir'");
  });

  it("breaks the promise by replacing a member, and `verify` says where", () => {
    const main = `${SHAPE} const shape = new Shape(); console.log(shape.weigh()); outside.shadow(shape); console.log(shape.weigh());`;
    const { plain, ours } = build(main, true, { ...WHOLE, verify: true });
    expect([plain.stdout, ours.stdout]).toEqual(["1\n5\n", "1\n"]);
    expect(ours.stderr).toContain(
      "main.ts:3: wholeProgram says that nothing overrides, replaces or stands in for 'Shape.stir'",
    );
  });
});

it.each([
  ["", ""],
  ["Vec.prototype.norm = function () { return 2; };", "nothing overrides, replaces or stands in for 'Vec.norm'"],
])("checks the prototype of a package that Node loads from disk, after `%s`", (patch, complaint) => {
  const project = new Project({
    "main.ts": `// @ts-nocheck
      import { Vec } from "vec"; import "patch";
      const vec = new Vec();
      for (let i = 0; i < 2; i++) console.log(vec.norm());`,
  });
  const packages = { vec: "export class Vec { norm() { return 1; } }", patch: `import { Vec } from "vec"; ${patch}` };
  for (const [name, text] of Object.entries(packages)) {
    project.write(`node_modules/${name}/package.json`, JSON.stringify({ name, type: "module", main: "index.js" }));
    project.write(`node_modules/${name}/index.js`, text);
  }
  const { calls } = project.build("ours", { ...WHOLE, verify: true, packages: ["vec"] });
  const { stdout, stderr } = project.node(["ours/main.js"]);
  expect([outcomesOf(calls, "norm"), stdout]).toEqual([["inlined"], patch ? "" : "1\n1\n"]);
  expect(stderr).toContain(complaint);
});

it.each(["Object.create(Shape.prototype)", "{}", "{ constructor: Shape }"])(
  "finds no fault with a package's prototype that is %s",
  (prototype) => {
    const project = new Project({
      "main.ts": `// @ts-nocheck
      import { Dot } from "dot";
      for (let i = 0; i < 2; i++) console.log(new Dot().area());`,
    });
    project.write("node_modules/dot/package.json", JSON.stringify({ name: "dot", type: "module", main: "index.js" }));
    project.write(
      "node_modules/dot/index.js",
      `function Shape() {}
    export function Dot() {}
    Dot.prototype = ${prototype};
    Dot.prototype.area = function () { return 0; };`,
    );
    const { calls } = project.build("ours", { ...WHOLE, verify: true, packages: ["dot"] });
    expect(outcomesOf(calls, "area")).toEqual(["inlined"]);
    expect(project.node(["ours/main.js"])).toMatchObject({ stdout: "0\n0\n", stderr: "" });
  },
);

describe("a plan's hot code", () => {
  const source = `
    try { console.log(total([{ r: 1 }], () => 2)); } catch (error) { console.log(error instanceof TypeError); }
    class Circle { constructor(public r: number) {} area(k: number) { return this.r * this.r * k; } }
    function total(shapes: any[], swap: () => number) { let sum = 0; for (const it of shapes) sum += (it as Circle).area(swap()); return sum; }
    const changing: any = new Circle(2);
    const odd = Object.assign(() => 7, { call: () => 8 });
    const lazy = { get area() { console.log("looked up"); return odd; } };
    for (const it of [new Circle(1), { area: odd }, lazy, changing, {}, null])
      try { console.log(total([it], () => { if (it === changing) changing.area = odd; console.log("argument"); return 3; })); }
      catch (error) { console.log(error instanceof TypeError); }`;
  const planned = (jit, more = {}) => {
    const project = new Project(source);
    project.write("inlining.plan.json", JSON.stringify({ version: 1, jit, hot: ["src/main.ts#total"], ...more }));
    const [, { calls, emitted }] = [project.build("plain"), project.build("ours", {})];
    expect(project.node(["ours/main.js"]).stdout).toBe(project.node(["plain/main.js"]).stdout);
    return { calls, code: emitted["main.js"] };
  };

  it("has a likely method pasted behind a test, with the call for every other receiver", () => {
    const { calls, code } = planned(true);
    expect(outcomesOf(calls, "area")).toEqual(["inlined"]);
    expect(code).toContain("=== Circle_area");
  });

  it("has no such test with no JIT, unless the plan asks for it, and then a shorter one", () => {
    const calls = ["src/main.ts#total -> Circle.area"];
    expect(planned(false, { calls }).code).not.toContain("Circle_area");
    expect(planned(false, { calls, testsMethods: true }).code).toMatch(/[^&] \(?method === Circle_area/);
  });

  it("leaves out a method that was counted and is not listed", () => {
    expect(outcomesOf(planned(true, { onlyListed: true }).calls, "area")).toEqual(["kept"]);
    const listed = planned(true, { onlyListed: true, callees: ["src/main.ts#Circle.area"] });
    expect(outcomesOf(listed.calls, "area")).toEqual(["inlined"]);
  });

  it("leaves out a call that the plan's list of calls lacks", () => {
    expect(outcomesOf(planned(true, { calls: [] }).calls, "area")).toEqual(["kept"]);
    expect(outcomesOf(planned(true, { calls: ["src/main.ts#total -> area"] }).calls, "area")).toEqual(["inlined"]);
  });

  it("keeps the call for an engine with no JIT", () => {
    expect(outcomesOf(planned(false).calls, "area")).toEqual(["kept"]);
  });
});

it("writes a callback twice only if it can be copied, and is small", () => {
  const nested = Array.from({ length: 12 }).reduce((inner) => `list.each(() => ${inner})`, "count++");
  const project = new Project(`// @ts-nocheck
    class Row { each(visit) { visit(1); } }
    const templates = new Set();
    const tag = (strings) => templates.add(strings).size;
    function total(list: Row) {
      let count = 0;
      list.each(() => (count += tag\`a\`));
      list.each((item) => (count += new (class { #n = item; n = this.#n; })().n));
      ${nested};
      return count;
    }
    console.log([new Row(), { each: (visit) => visit(5) }].map(total).join());`);
  project.write("inlining.plan.json", JSON.stringify({ version: 1, jit: true, hot: ["src/main.ts#total"] }));
  const code = project.build("ours", {}).emitted["main.js"];
  expect(project.node(["ours/main.js"]).stdout).toBe("3,7\n");
  expect(code).toContain("=== Row_each");
  expect(code.length).toBeLessThan(20_000);
});

it.each([true, false])("pastes the method that a plan names, and its callback, with `jit: %s`", (jit) => {
  const project = new Project(`// @ts-nocheck
    class Row { forEach(visit) { for (let i = 0; i < 3; i++) visit(i); } }
    class Cell { forEach(visit) { visit(10); } }
    function total(list) { let sum = 0; list.forEach((item) => { sum += item; }); return sum; }
    console.log([new Row(), new Cell(), [20, 30]].map(total).join());`);
  const calls = ["src/main.ts#total -> Row.forEach"];
  project.write("inlining.plan.json", JSON.stringify({ version: 1, jit, hot: ["src/main.ts#total"], calls }));
  const code = project.build("ours", {}).emitted["main.js"];
  expect(project.node(["ours/main.js"]).stdout).toBe("3,10,50\n");
  // The closure is made only on the way to the fallback.
  expect(code).toMatch(/function total[^>]*=== Row_forEach[^>]*sum \+= i;[^>]*else[^>]*=>/);
});

it("pastes from a package only the calls that a plan lists, in the project and in the package's own code", () => {
  const project = new Project(`// @ts-nocheck
    import { blend, rare } from "mixer";
    function hot() { let sum = 0; for (let i = 0; i < 3; i++) sum += blend(sum, i); return sum; }
    for (let i = 0; i < 2; i++) console.log(hot(), rare(i));`);
  project.write("node_modules/mixer/package.json", '{ "name": "mixer", "type": "module", "main": "index.js" }');
  project.write(
    "node_modules/mixer/index.js",
    `export function often(a) { return a * 31; }
    export function rare(a) { return a * 77; }
    export function blend(a, b) { return b === 2 ? rare(a) : often(b); }`,
  );
  const calls = ["src/main.ts#hot -> blend", "mixer/index.js#blend -> often"];
  const plan = { version: 1, hot: ["src/main.ts#hot"], calls, promises: { packages: ["mixer"] } };
  project.write("inlining.plan.json", JSON.stringify(plan));
  const code = project.build("ours", {}).emitted["main.js"];
  expect(project.node(["ours/main.js"]).stdout).toBe("2418 0\n2418 77\n");
  expect([code.includes("* 31"), code.includes("* 77")]).toEqual([true, false]);
});

it.each([
  [undefined, 1],
  [2, 2],
  [3, 3],
  [4, 1],
])("pastes a recursion as deep as the plan says, if it says %s", (recursion, levels) => {
  const project = new Project(`
    /* @inline never */ function seen(n: number) { console.log(n); return n; }
    export function total(n: number): number { if (n === 0) return 0; const first = seen(n); return first + total(n - 1); }
    for (const n of [0, 1, 2, 3, 4, 9]) console.log(/* @inline never */ total(n));`);
  project.write("inlining.plan.json", JSON.stringify({ version: 1, hot: ["src/main.ts#total"], recursion }));
  const [, { emitted }] = [project.build("plain"), project.build("ours", {})];
  expect(project.output("ours")).toBe(project.output("plain"));
  expect(emitted["main.js"].match(/(?<!function )seen\(/g)).toHaveLength(levels + 1);
});

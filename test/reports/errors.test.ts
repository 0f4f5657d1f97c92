// Each refusal has a stable code, the call's place, the cause's place and a way out, and leaves a program that runs.
import { describe, expect, it } from "vitest";
import { compare, Project } from "../support/build";

const ALWAYS = "/* @inline always */";

describe("a call that cannot be inlined", () => {
  it.each([
    [
      "itself",
      9900010,
      "main.ts:2:31",
      "main.ts:2:31",
      /calls itself\. Mark the recursive call/,
      `${ALWAYS}\nconst f = (n: number): any => f(n);\nconsole.log(1);`,
    ],
    [
      "a generator",
      9900011,
      "main.ts:2:41",
      "main.ts:1:11",
      /generator/,
      `function* f() {}\nconsole.log(new Set(${ALWAYS}f()));`,
    ],
    [
      "an async function",
      9900011,
      "main.ts:2:33",
      "main.ts:1:16",
      /async/,
      `async function f() {}\nconsole.log(${ALWAYS}f());`,
    ],
    [
      "direct eval",
      9900012,
      "main.ts:2:33",
      "main.ts:1:33",
      /indirect eval/,
      `function f(x: unknown) { return eval("x"); }\nconsole.log(${ALWAYS}f(1));`,
    ],
    [
      "eval in the caller",
      9900012,
      "main.ts:2:43",
      "main.ts:2:50",
      /the caller has/,
      `const f = (x: number) => x * x;\nfunction g() { return ${ALWAYS}f(1) + eval("typeof x"); }\nconsole.log(g());`,
    ],
    [
      "a reassigned name",
      9900013,
      "main.ts:3:33",
      "main.ts:2:1",
      /const/,
      `let f = () => 1;\nf = () => 2;\nconsole.log(${ALWAYS}f());`,
    ],
    [
      "an override",
      9900014,
      "main.ts:3:13",
      "main.ts:2:21",
      /overridden/,
      `class A { ${ALWAYS} f() { return 1; } }\nclass B extends A { f() { return 2; } }\nconsole.log((new B() as A).f());`,
    ],
    [
      "a look-alike object",
      9900014,
      "main.ts:3:13",
      "main.ts:2:16",
      /overridden/,
      `class A { ${ALWAYS} f() { return 1; } }\nconst a: A = { f: () => 2 };\nconsole.log(a.f());`,
    ],
    [
      "a look-alike class",
      9900014,
      "main.ts:4:13",
      "main.ts:2:11",
      /overridden/,
      `class A { ${ALWAYS} f() { return 1; } }\nclass B { f() { return 2; } }\nconst a: A = new B();\nconsole.log(a.f());`,
    ],
    [
      "an assigned method",
      9900014,
      "main.ts:3:13",
      "main.ts:2:1",
      /overridden/,
      `class A { ${ALWAYS} static f() { return 1; } }\nA.f = () => 2;\nconsole.log(A.f());`,
    ],
    [
      "an unmarked method",
      9900015,
      "main.ts:2:33",
      "main.ts:1:11",
      /Mark the method itself/,
      `class A { f() { return 1; } }\nconsole.log(${ALWAYS}new A().f());`,
    ],
    [
      "an object's method",
      9900015,
      "main.ts:2:33",
      undefined,
      /not known until/,
      `export const o = { f: () => 1 };\nconsole.log(${ALWAYS}o.f());`,
    ],
    [
      "a declared function",
      9900016,
      "main.ts:2:40",
      "main.ts:1:18",
      /not visible/,
      `declare function f(): number;\nconsole.log([() => ${ALWAYS}f()]);`,
    ],
    [
      "a never function",
      9900017,
      "main.ts:2:33",
      "main.ts:1:30",
      /Remove one/,
      `/* @inline never */ function f() { return 1; }\nconsole.log(${ALWAYS}f());`,
    ],
    [
      "arguments",
      9900018,
      "main.ts:2:33",
      "main.ts:1:23",
      /'arguments'/,
      `function f() { return arguments.length; }\nconsole.log(${ALWAYS}f());`,
    ],
    [
      "a class field",
      9900019,
      "main.ts:2:15",
      "main.ts:1:31",
      /statement of its own/,
      `${ALWAYS} function f() { for (;;) return 1; }\nclass A { x = f(); }\nconsole.log(new A().x);`,
    ],
    [
      "a tagged template",
      9900019,
      "main.ts:2:13",
      undefined,
      /tagged template/,
      `${ALWAYS} function f(_: unknown) { return 1; }\nconsole.log(f\`\`);`,
    ],
    [
      "an enum",
      9900019,
      "main.ts:2:14",
      undefined,
      /enum/,
      `${ALWAYS} function f() { return 1; }\nenum E { A = f() }\nconsole.log(E.A);`,
    ],
    [
      "a private name",
      9900020,
      "main.ts:2:13",
      "main.ts:1:58",
      /only its class/,
      `class A { #x = 1; ${ALWAYS} f() { return this.#x; } }\nconsole.log(new A().f());`,
    ],
    [
      "another module's state",
      9900020,
      "main.ts:2:33",
      "lib.ts:2:26",
      /marker on the function's declaration/,
      `// file: lib.ts\nlet n = 0;\nexport const f = () => ++n;\n// file: main.ts\nimport { f } from "./lib.js";\nconsole.log(${ALWAYS}f());`,
    ],
    [
      "a nested refusal",
      9900020,
      "main.ts:2:33",
      "lib.ts:2:40",
      /'n'/,
      `// file: lib.ts\nlet n = 0;\n${ALWAYS} const g = () => ++n;\nexport const f = () => g();\n// file: main.ts\nimport { f } from "./lib.js";\nconsole.log(${ALWAYS}f());`,
    ],
  ])("%s", (_name, code, at, cause, message, source) => {
    const { errors, calls } = compare(source);
    expect(errors).toEqual([{ code, at, cause, message: expect.stringMatching(message) }]);
    expect(calls.filter(({ file, outcome }) => file === "src/main.ts" && outcome === "inlined")).toEqual([]);

    // Best effort is never an error.
    expect(compare(source.replaceAll(ALWAYS, "/* @inline */")).errors).toEqual([]);
  });

  it("names every function of a cycle", () => {
    const { errors } = compare(`
      ${ALWAYS} function even(n: number): boolean { return n === 0 || odd(n - 1); }
      ${ALWAYS} function odd(n: number): boolean { return n !== 0 && even(n - 1); }
      console.log(even(4));`);
    expect(errors.at(-1).message).toMatch(/^Cannot inline 'even': it calls itself through 'odd'\./);
  });

  it("does not change the order of modules in a cycle to reach a name", () => {
    const { errors } = compare(`
      // file: index.ts
      export * from "./first.js";
      export * from "./second.js";
      // file: first.ts
      import { size } from "./index.js";
      console.log("first");
      export const later = () => size();
      // file: second.ts
      console.log("second");
      const items = [1];
      ${ALWAYS} export const size = () => items.length;
      // file: main.ts
      import { later } from "./index.js";
      console.log(later());`);
    expect(errors).toMatchObject([
      { code: 9900020, at: "first.ts:3:34", message: expect.stringMatching(/order in which modules run/) },
    ]);
  });

  it("is an error in a file that overrides another file's method", () => {
    const { errors } = compare(`
      // file: base.ts
      export class A { ${ALWAYS} f() { return 1; } }
      // file: main.ts
      import { A } from "./base.js";
      class B extends A { f() { return 2; } }
      console.log(new B().f());`);
    expect(errors).toMatchObject([{ code: 9900014, at: "main.ts:2:27", cause: "base.ts:1:45" }]);
  });
});

describe("a marker", () => {
  it.each([
    ["/* @inline alwyas */ f();", 9900002, "Did you mean '@inline always'?"],
    ["/* @inline(nevr) */ f();", 9900002, "Did you mean '@inline never'?"],
    ["/* @inlne always */ f();", 9900002, "Did you mean '@inline always'?"],
    ["/* @inlineAlways */ f();", 9900002, "Did you mean '@inline always'?"],
    ["/* @inlineable */ export function g() {}", 9900002, "Did you mean '@inlinable'?"],
    ["/* @effects(readonly) */ function g() {}", 9900002, "Did you mean '@effects(readnone)'?"],
    ["/* @inline always */ const x = 1;", 9900003, "attached to nothing"],
    ["/* @inline always */ const y = f();", 9900003, "attached to nothing"],
    ["/* @inline always */ if (f) f();", 9900003, "attached to nothing"],
    ["/* @inline always */ interface I {}", 9900003, "attached to nothing"],
    ["/* @inlinable */ f();", 9900003, "attached to nothing"],
    ["f(); // @inline always\nf();", 9900003, "attached to nothing"],
    ["f();\n/* @inline never */", 9900003, "attached to nothing"],
    ["/* @inline always */ /* @inline never */ f();", 9900004, "already marked '@inline always'"],
  ])("%s is an error", (line, code, message) => {
    const { errors } = new Project(`function f() {}\n${line}`).build("out", {});
    const ours = errors.filter((error) => error.code > 9900000);
    expect(ours).toMatchObject([
      { code, at: expect.stringMatching(/^main\.ts:[23]:/), message: expect.stringContaining(message) },
    ]);
  });

  it.each([
    "/** @inline */ type T = number;",
    "/** @inline */ class C {}\n/** @inline */ enum E {}",
    "/** @inline */ interface I { /** @inline */ x: number }",
    "/** @inlineType T @export @internal @link f */ f();",
    "// We could mark this @inline always one day.\nf();",
    "/** Write `@inline always` or ```\n@inline never\n``` before it. */ f();",
    "// mail@inline.example\nf();",
  ])("%s is not one", (line) => {
    const { errors, calls } = new Project(`function f() {}\n${line}`).build("out", {});
    expect({ errors, calls }).toEqual({ errors: [], calls: [] });
  });
});

describe("an option", () => {
  it.each([
    [{ optimise: "size" }, "Did you mean 'optimize'?"],
    [{ optimize: "sped" }, 'Did you mean "speed"?'],
    [{ auto: "true" }, "Did you mean true?"],
    [{ report: true }, "must be a file path"],
    [{ after: true }, "Remove 'after'"],
  ])("%j is an error", (options, message) => {
    const { errors } = new Project("console.log(1);").build("out", options);
    expect(errors).toMatchObject([{ code: 9900001, message: expect.stringContaining(message) }]);
  });
});

// The shapes that later tools read. test/toolchains hands the same kinds of program to the real tools.
import { describe, expect, test } from "vitest";
import { compare, Project } from "../support/build";

const ALWAYS = "/* @inline always */";
const TOTAL = `${ALWAYS} function total(list: number[]) { let sum = 0; for (const n of list) sum += n; return sum; }`;
const ALL = { options: { auto: "all" } };

function keptIn({ calls }): Record<string, number> {
  return Object.fromEntries(
    calls.filter(({ outcome }) => outcome !== "inlined").map(({ callee, code }) => [callee, code]),
  );
}

function errorsOf(source: string): number[] {
  return new Project(source).build("inlined", {}).errors.map(({ code }) => code);
}

describe("React", () => {
  const STORE = `
    const useState = <T,>(first: T) => [first];
    const store = new Map([["user", () => useState("Ada")[0]]]).get("user")!;
    const twice = (n: number) => n * 2;`;

  test("a component stays as written, a hook stays a call, and what they call is optimised", () => {
    const component = "function Greeting() { const n = twice(LIMIT); return [useUser(), n, area(n), (() => n)()]; }";
    const built = compare(
      `${STORE}
      const LIMIT = 3;
      function useUser() { return store(); }
      function area(n: number) { return twice(n) + 1; }
      function viaHook() { return useState(1); }
      ${component}
      console.log(Greeting(), twice(4), viaHook(), { useItem: twice }.useItem(1));`,
      ALL,
    );
    const text = built.emitted["main.js"];
    expect(text).toContain(component);
    expect(text).toContain("return n * 2 + 1;");
    expect(keptIn(built)).toMatchObject({ Greeting: 9900118, useUser: 9900118, viaHook: 9900118 });
  });

  test("a marked hook is pasted only if each hook that it may call is named as one", () => {
    const program = (body: string, directive = "", file = "main.tsx"): string => `// file: ${file}
      ${STORE}
      ${ALWAYS} function useUser() { return ${body}; }
      function Greeting() { ${directive} return useUser(); }
      console.log(Greeting());`;
    expect(errorsOf(program("store()"))).toEqual([9900028]);
    for (const source of [
      program("useState(1)"),
      program("store()", '"use no memo";'),
      program("store()", "", "main.ts"),
    ]) {
      const { errors, emitted } = compare(source);
      expect([errors, emitted["main.js"].includes("return useUser()")]).toEqual([[], false]);
    }
  });
});

test("JSX that another compiler gets keeps its expansions inside the braces, and its parentheses", () => {
  const project = new Project(
    `// file: main.tsx
    ${TOTAL}
    ${ALWAYS} const twice = (n: number) => n * 2;
    const h = (tag: string, props: object) => ({ tag, props });
    function show(list: number[]) {
      return [(<b id={total(list)} size={twice(list[0])} />).props, (<i />) < twice(1)];
    }
    console.log(show([1, 2]));`,
    { compilerOptions: { jsx: "preserve", jsxFactory: "h", noCheck: true } },
  );
  const [plain, inlined] = [["plain"], ["inlined", {}]].map(([name, options]) => {
    const text = project.build(name, options).emitted["main.jsx"];
    project.write(
      `${name}/main.js`,
      project.ts.transpile(text, { jsx: "react", jsxFactory: "h", module: "esnext" }, "main.jsx"),
    );
    return { text, output: project.output(name) };
  });
  expect(inlined.output).toBe(plain.output);
  expect(inlined.text).toMatch(/id=\{\(\(\) => \{[^]*size=\{list\[0\] \* 2\}/);
});

test("a worklet keeps its directive and what it captures, and takes in only what it can send", () => {
  const built = compare(
    `// file: maths.ts
    const STEP = 5;
    function clamp(n: number) { "worklet"; let most = 40; while (most > n) most--; return most; }
    export function snap(n: number) { return /* @inline never */ clamp(n * STEP); }
    export function double(n: number) { "worklet"; return n * 2; }
    // file: main.ts
    import { double, snap } from "./maths.js";
    const runOnUI = [(job: () => void) => job][0];
    const sizes = Array.of(1, 2);
    let gain = 1;
    const first = () => sizes[0];
    const amplified = (n: number) => { "worklet"; return n * gain; };
    const origin = () => ({ x: 0 });
    function track(dx: number) {
      const drag = origin();
      const move = () => { drag.x += double(dx) + first(); console.log(drag.x); };
      runOnUI(move)();
    }
    gain = 2;
    track(snap(3) + amplified(1));`,
    ALL,
  );
  expect(built.emitted["main.js"]).toMatch(
    /const drag = \{ x: 0 \};\s*const move = \(\) => \{\s*drag.x \+= dx \* 2 \+ first\(\);/,
  );
  expect(built.emitted["maths.js"]).toMatch(/function clamp[^]*export const __inline_\w+_clamp = clamp;/);
  expect(keptIn(built)).toMatchObject({ first: 9900028, amplified: 9900028, track: 9900118 });
});

test("a chain of calls and a test of a build flag stay whole", () => {
  const built = compare(
    `declare const process: { env: Record<string, string> };
    ${TOTAL}
    function widest(list: number[]) { let most = 0; for (const n of list) most = Math.max(most, n); return most; }
    const DEBUG = process.env.NODE_ENV !== "production";
    export function show(list: number[], text: string) {
      if (DEBUG && total(list) > 1) console.log("large");
      console.log(text.trim().padEnd(total(list)).repeat(widest(list)));
      if (text && (widest(list) > 1 && DEBUG)) console.log("also");
      if (typeof process === "object" && widest(list) > 1) console.log("wide");
    }
    /* @inline never */ show([1, 2], " a ");`,
    ALL,
  );
  const text = built.emitted["main.js"];
  expect(text).toMatch(
    /if \(DEBUG && \(\(\) => \{[^]*text\.trim\(\)\.padEnd\(\(\(\) => \{[^]*\}\)\(\)\)\.repeat\(widest\(list\)\)/,
  );
  expect(text).toMatch(/if \(text && \(widest\(list\) > 1 && DEBUG\)\)/);
  expect(text).toContain('typeof process === "object" && widest(list) > 1');
});

test("nothing moves into or out of the values that Metro chooses between", () => {
  const { emitted } = compare(
    `// file: native.ts
    export const Platform = Object.assign({ OS: "ios" }, { select: (values: Record<string, unknown>) => values.ios });
    // file: main.ts
    import { Platform } from "./native.js";
    ${TOTAL}
    const onWeb = (value: unknown) => Platform.select({ web: value, ios: 0 });
    console.log(Platform.select({ web: String("web"), ios: String(total(Array.of(1))) }), Platform.OS === "web" && total(Array.of(2)));
    onWeb(console.log("on every platform"));`,
    ALL,
  );
  const text = emitted["main.js"];
  expect(text).toMatch(
    /Platform\.select\(\{ web: String\("web"\), ios: String\(\(\(\) => [^]*Platform\.OS === "web" && \(\(\) =>/,
  );
  expect(text).toMatch(/const value = console\.log\("on every platform"\);\s*Platform\.select\(\{ web: value/);
});

test("a setting that is looked up when the program runs never becomes a path that a bundler replaces", () => {
  const { emitted } = compare(
    `declare const process: { env: Record<string, string> };
    const byName = (name: string) => process.env[name];
    const fromObject = (env: Record<string, string>) => env.HOME;
    const byPattern = ({ HOME }: Record<string, string>) => HOME;
    const direct = () => process.env.PATH;
    const KEY = "HOME";
    console.log(byName("HOME"), fromObject(process.env), byPattern(process.env), process.env[KEY], direct());`,
    ALL,
  );
  expect(emitted["main.js"]).not.toMatch(/process\.env(\.HOME|\["HOME"\])|\} = process\.env|byName|fromObject/);
  expect(emitted["main.js"]).toContain("process.env.PATH");
});

test("what only development uses gets no hidden export", () => {
  const { emitted } = compare(
    `// file: checks.ts
    declare const process: { env: Record<string, string> };
    const [messages, sizes] = [["negative"], [1]];
    export function size(n: number) { if (process.env.NODE_ENV !== "production" && n < 0) console.log(messages); return n + sizes[0]; }
    // file: main.ts
    import { size } from "./checks.js";
    console.log(size(-1));`,
    ALL,
  );
  expect(emitted["checks.js"].match(/(?<=__inline_\w+_)[a-z]+/g)).toEqual(["sizes"]);
});

describe('"use client"', () => {
  const FILES = `
    // file: widget.ts
    "use client";
    export const LIMIT = 42, SIZES = [7, 8] as const;
    export const double = (n: number) => n * 2;
    export class Box { constructor(public size: number) {} }
    export * from "./plain.js";
    // file: plain.ts
    export const GAP = 61;
    // file: barrel.ts
    export * from "./widget.js";
    // file: sibling.ts
    "use client";
    import { double } from "./widget.js";
    export const quadruple = (n: number) => double(double(n));`;

  test("no body, constant, table or class crosses it, by any import", () => {
    const { emitted } = compare(
      `${FILES}
      // file: main.ts
      import { Box, double, GAP, LIMIT, SIZES } from "./barrel.js";
      import * as widget from "./widget.js";
      import { quadruple } from "./sibling.js";
      const same = (n: number) => n;
      const alias = LIMIT;
      console.log(same(double(alias) + LIMIT + GAP + SIZES[0] + widget.LIMIT + widget.double(1) + new Box(1).size), quadruple(1));`,
      ALL,
    );
    expect(emitted["main.js"]).toContain(
      "double(alias) + LIMIT + GAP + SIZES[0] + widget.LIMIT + widget.double(1) + new Box(1).size",
    );
    expect(emitted["main.js"]).not.toContain("same");
    expect(emitted["sibling.js"]).toContain("n * 2 * 2");
  });

  test("a marked call across it fails the build", () => {
    const main = `import { double } from "./barrel.js"; console.log(${ALWAYS} double(1));`;
    expect(errorsOf(`${FILES}\n// file: main.ts\n${main}`)).toEqual([9900028]);
  });
});

test("a function that is sent as text takes in no outside name with a frozen class's method", () => {
  const { output } = compare(
    `const names = ["unit"];
    /* @frozen */ class Scene { size = 2; describe() { return names.join() + this.size; } }
    declare const scene: Scene;
    const page = { evaluate: (job: unknown) => new Function("scene", \`return (\${job})()\`)(new Scene()) };
    function job() { return scene.describe(); }
    console.log(page.evaluate(() => scene.describe()), page.evaluate(\`\${job}\`));`,
    ALL,
  );
  expect(output).toBe("unit2 unit2\n");
});

test("a helper that mocks a module stays a call", () => {
  const built = compare(
    `const jest = { mock: console.log };
    function mockClock() { jest.mock("./clock"); }
    mockClock();`,
    ALL,
  );
  expect(keptIn(built)).toMatchObject({ mockClock: 9900028 });
});

test("decorators and the calls that start a decorated class's fields stay as written", () => {
  const { emitted } = compare(
    `const component = (_: object) => (_class: unknown, _context: unknown) => {};
    const prefixed = (name: string) => "app-" + name;
    @component({ selector: prefixed("card") })
    class Card { title = prefixed("title"); describe() { return prefixed(this.title); } }
    console.log(new Card().describe());`,
    ALL,
  );
  expect(emitted["main.js"].match(/prefixed\(.*?\)/g)).toEqual(['prefixed("card")', 'prefixed("title")']);
});

test("under trust, a field that the source reads is still read", () => {
  const { output } = compare(
    `interface Board { version: number; size: number; cells: number[] }
    const seen = new Set<PropertyKey>();
    const watched = <T extends object>(target: T): T => new Proxy(target, { get: (_, key) => (seen.add(key), Reflect.get(target, key)) });
    const ignore = (_: unknown) => 1;
    const pick = (isWanted: boolean, value: number) => (isWanted ? value : 0);
    const cases: ((board: Board, flag: boolean) => unknown)[] = [
      (board) => ignore(board.version),
      (board) => ignore({ copy: board.version + 1 }),
      (board) => ignore(board.cells.length),
      (board, flag) => pick(flag, board.version),
      (board) => { board.size = ignore(0); return board.size; },
      (board) => { const { size, version } = board; return ignore(version) + size; },
      (board) => { const next = { ...board, size: ignore(0) }; return next.size; },
    ];
    for (const each of cases) {
      each(watched({ version: 0, size: 0, cells: watched([]) }), false);
      console.log([...seen].sort());
      seen.clear();
    }`,
    { options: { auto: "all", trust: "types" } },
  );
  expect(output).toContain("version");
});

import { describe, expect, test, vi } from "vitest";
import { assert, fatalError, isDebugBuild, precondition } from "../../runtime/dist/esm/index.js";
import { Project } from "./support/project.js";

describe.each([
  ["assert", assert, "Assertion failed"],
  ["precondition", precondition, "Precondition failed"],
])("%s, called", (_, check: (...operands: Parameters<typeof assert>) => void, defaultMessage) => {
  test("throws when the condition is false", () => {
    expect(() => check(false)).toThrow(new Error(defaultMessage));
    expect(() => check(() => false, "plain")).toThrow(new Error("plain"));
    expect(() => check(false, () => "lazy")).toThrow(new Error("lazy"));
  });

  test("runs a true condition once and its message never", () => {
    const condition = vi.fn(() => true);
    const message = vi.fn(() => "unused");
    check(condition, message);
    check(true, message);
    expect(condition).toHaveBeenCalledOnce();
    expect(message).not.toHaveBeenCalled();
  });
});

test("fatalError, called, always throws", () => {
  expect(() => fatalError()).toThrow(new Error("Fatal error"));
  expect(() => fatalError("plain")).toThrow(new Error("plain"));
  expect(() => fatalError(() => "lazy")).toThrow(new Error("lazy"));
});

test("isDebugBuild, called, is true", () => {
  expect(isDebugBuild()).toBe(true);
});

/** A client that runs each of `statements` and reports what it threw, and how often `expensive` ran. */
function clientOf(imports: string, statements: string[]): Record<string, string> {
  const attempts = statements.map((statement) => `attempt(() => { ${statement}; })`);
  return {
    "probe.ts": `
      export let runs = 0;
      export function expensive(): boolean { runs++; return false; }
      export function attempt(action: () => void): string {
        try { action(); return "passed"; } catch (error) { return (error as Error).message; }
      }`,
    "main.ts": `
      import { attempt, expensive, runs } from "./probe.js";
      ${imports}
      export const result = [${attempts}, runs];`,
  };
}

describe("assert follows the client's optimize", () => {
  const sources = clientOf(`import { assert } from "ts-inlinable/runtime";`, [
    `assert(() => expensive())`,
    `assert(() => expensive(), () => "lazy")`,
    `assert(() => !expensive(), () => "lazy")`,
  ]);

  test.each(["plain", { optimize: "none" }] as const)("checks in the build %j", (plugin) => {
    using project = new Project(sources);
    project.build(plugin);
    expect(project.run("main.js")).toEqual(["Assertion failed", "lazy", "passed", 3]);
  });

  test.each(["size", "speed"] as const)("leaves no code at %s", (optimize) => {
    using project = new Project(sources);
    project.build({ optimize });
    expect(project.run("main.js")).toEqual(["passed", "passed", "passed", 0]);
    expect(project.emitted("main.js")).not.toMatch(/assert|expensive\(|lazy|isDebugBuild|ts-inlinable|\bif\b/i);
  });

  test.each([
    { library: "speed", client: "none", result: ["Not cheap", 1], isChecked: true },
    { library: "none", client: "speed", result: ["passed", 0], isChecked: false },
  ] as const)("at $client, inside a library built at $library", (levels) => {
    const source = `
      import { assert } from "ts-inlinable/runtime";
      /* @inlinable */
      export function half(x: number, isCheap: () => boolean): number {
        assert(() => isCheap(), "Not cheap");
        return x / 2;
      }`;
    using library = new Project({ "index.ts": source }, { name: "halves", type: "module", exports: "./dist/index.js" });
    library.build({ optimize: levels.library }, { declaration: true });

    using client = new Project(clientOf(`import { half } from "halves";`, [`/* @inline always */ half(4, expensive)`]));
    client.link("halves", library.root);
    client.build({ optimize: levels.client });
    expect(client.run("main.js")).toEqual(levels.result);
    expect(client.emitted("main.js").includes("Not cheap")).toBe(levels.isChecked);
    expect(client.emitted("main.js")).not.toMatch(/\b(half|assert|isDebugBuild)\(/);
  });
});

test("precondition and fatalError, inlined at speed, still throw", () => {
  using project = new Project(
    clientOf(`import { fatalError, precondition } from "ts-inlinable/runtime";`, [
      `/* @inline always */ precondition(() => expensive())`,
      `/* @inline always */ precondition(expensive(), () => "lazy")`,
      `/* @inline always */ precondition(() => !expensive(), "plain")`,
      `/* @inline always */ fatalError("fatal")`,
    ]),
  );
  project.build({ optimize: "speed" });
  expect(project.run("main.js")).toEqual(["Precondition failed", "lazy", "passed", "fatal", 3]);
  expect(project.emitted("main.js")).not.toMatch(/precondition\(|fatalError\(|ts-inlinable/);
});

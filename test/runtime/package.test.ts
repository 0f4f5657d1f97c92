import { execFileSync, execSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import * as runtime from "../../runtime/dist/esm/index.js";
import { isLong } from "../support/long";
import { publicMembers } from "./support/client.js";
import { checkout, Project } from "./support/project.js";

const packageRoot = path.join(checkout, "runtime");
const built = (name: string) => fs.readFileSync(path.join(packageRoot, "dist/esm", name), "utf8");

const sumAndStep = (from: string) => `
  import { Double, Int32 } from "${from}";
  export function sum(a: number, b: number): number {
    return /* @inline always */ Int32.wrappingAdd(a, b);
  }
  export function below(x: number): number {
    return /* @inline never */ Double.nextDown(x);
  }
  export const result = [sum(2147483647, 1), below(1)];`;
const sumAndStepResult = [-2147483648, 1 - Number.EPSILON / 2];

test.each(["module", "commonjs"])("a %s client inlines one call, keeps another, and agrees with plain tsc", (type) => {
  using project = new Project({ "main.ts": sumAndStep("ts-inlinable/runtime") }, { type });
  project.build("plain");
  expect(project.run("main.js")).toEqual(sumAndStepResult);
  project.build({});
  expect(project.run("main.js")).toEqual(sumAndStepResult);
  expect(project.emitted("main.js")).toContain("Double.nextDown(x)");
  expect(project.emitted("main.js")).toContain("return (a + b) | 0;");
});

test("the packed runtime works alone, with its types, from both module systems", () => {
  const source = `${sumAndStep("ts-inlinable-runtime")}
    import { assert, zip } from "ts-inlinable-runtime";
    export const rows: [number, string][] = [...zip([1], "a")];
    // @ts-expect-error Each position has its own type.
    export const swapped: [string, number][] = [...zip([1], "a")];
    export function narrowed(text: string | undefined): string {
      assert(text !== undefined);
      return text;
    }`;
  using project = new Project({ "main.mts": source, "main.cts": source });
  fs.unlinkSync(project.path("node_modules/ts-inlinable"));
  const tarball = execSync(`npm pack --silent "${packageRoot}"`, { cwd: project.root, encoding: "utf8" }).trim();
  execSync(`npm install --offline --no-audit --no-fund ./${tarball}`, { cwd: project.root });
  project.build({});
  expect(project.run("main.mjs")).toEqual(sumAndStepResult);
  expect(project.run("main.cjs")).toEqual(sumAndStepResult);
  const installed = fs.readdirSync(project.path("node_modules/ts-inlinable-runtime"));
  expect(installed.sort()).toEqual(["LICENSE", "README.md", "dist", "package.json"]);
});

test.each(["int8", "int16", "int32", "uint8", "uint16", "uint32", "float"])("%s uses no BigInt", (name) => {
  expect(built(`${name}.js`)).not.toMatch(/bigint|\dn\b/i);
});

describe.each(Object.entries(runtime).filter(([, value]) => typeof value === "object"))("%s", (name, members) => {
  test("documents every member with an example that holds", () => {
    const declarations = built(`${name.toLowerCase()}.d.ts`);
    const examples = [...declarations.matchAll(/@example (.*) \/\/ (.*)/g)];
    const evaluate = (expression: string): unknown => new Function(name, `return ${expression};`)(members);
    expect(examples).toHaveLength(publicMembers(members).length);
    for (const [line, expression, result] of examples) expect(evaluate(expression), line).toEqual(evaluate(result));
  });
});

test.runIf(isLong)("the numerics example prints the same with and without the transformer", () => {
  const output = execFileSync(process.execPath, ["examples/numerics/run.mjs"], { cwd: checkout, encoding: "utf8" });
  // The published MurmurHash3 value of this sentence.
  expect(output).toContain("hash: 2e4ff723");
  expect(output).toContain("Both builds print:");
});

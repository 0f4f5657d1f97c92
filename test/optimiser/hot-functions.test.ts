// What a plan's hot function gains although nothing is inlined in it.
import { expect, it } from "vitest";
import { Project } from "../support/build";

function buildWithPlan(files: Record<string, string>, plan: object, options = {}): Record<string, string> {
  const project = new Project(files, { compilerOptions: { allowJs: true } });
  project.write("inlining.plan.json", JSON.stringify({ version: 1, ...plan }));
  project.build("plain");
  const { emitted, errors } = project.build("inlined", options);
  expect(errors).toEqual([]);
  expect(project.output("plain")).not.toBe("");
  expect(project.output("inlined")).toBe(project.output("plain"));
  return emitted;
}

const UNTYPED = `
  export function hot(points, out) {
    points.forEach((point) => ["x", "y"].forEach((axis) => out.push(point[axis])));
    return out;
  }
  export function cold(points) {
    return points.map((point) => point.x);
  }
  const point = { x: 1, y: 2 };
  const stranger = { forEach: (visit) => visit({ x: 8, y: 9 }) };
  for (const points of [[point, , point], new Set([point]), stranger]) console.log(hot(points, []));
  console.log(cold([point]));`;

it.each([true, false])("loops over an untyped receiver behind a check only for a JIT: %s", (jit) => {
  const code = buildWithPlan({ "main.js": UNTYPED }, { jit, hot: ["src/main.js#hot"] })["main.js"];
  expect(code.includes("=== Array.prototype.forEach")).toBe(jit);
  expect(code).toContain("out.push(point.y)");
  expect(code).toContain("points.map(");
});

it.each([true, false])("gives a module's object a local name only for an interpreter: %s", (jit) => {
  const source = `
    export const _spot = { x: 1, y: 2 };
    /* @inline always */
    const square = (of: typeof _spot) => of.x * of.x + of.y * of.y;
    export function hot(isWanted: boolean) { if (isWanted) return square(_spot); else return _spot.x; }
    console.log(hot(true), hot(false));`;
  const code = buildWithPlan({ "main.ts": source }, { jit, hot: ["src/main.ts#hot"] })["main.js"];
  expect(code).toContain(jit ? "return _spot.x * _spot.x" : "return spot.x * spot.x");
});

it("reads fields ahead of a loop", () => {
  const source = `
    interface Scaler { items: number[]; scale: number }
    export function hot(by: Scaler, sum = 0) { for (let i = 0; i < by.items.length; i++) sum += by.items[i] * by.scale; return sum; }
    export function cold(by: Scaler, sum = 0) { for (let i = 0; i < 2; i++) sum += by.scale; return sum; }
    for (const items of [[], [1, 2]]) console.log(hot({ items, scale: 3 }), cold({ items, scale: 3 }));`;
  const plan = { jit: false, hot: ["src/main.ts#hot"] };
  const code = buildWithPlan({ "main.ts": source }, plan, { trust: "types" })["main.js"];
  expect(code).toContain("sum += items[i] * scale;");
  expect(code).toContain("sum += by.scale;");
});

// With `trust` and `wholeProgram`, a package's own code is optimised by the classes that its types give its fields.
import { describe, expect, test } from "vitest";
import { bundlerNamed } from "../hosts/support/bundlers";
import { Project, tsconfig } from "../hosts/support/project";

const TYPES = `
  export class Vec { size(): number; flip(): void }
  export class Flat { size(): number }
  export class Ray { constructor(tip?: unknown); tip: Vec; tips: Vec[]; reach(): number }`;

/** Gives the bundle's own `reach`, and what the bundle prints. */
async function bundle(tip, { inRay = "", inFlat = "", options = { trust: "types" } } = {}) {
  const project = Project.with({
    "tsconfig.json": tsconfig(),
    "src/main.ts": `import { Flat, Ray } from "rays";
      const rays = [new Ray(${tip})];
      try { console.log(/* @inline never */ rays[0].reach(), new Flat().size()); } catch (error) { console.log(String(error)); }`,
    "node_modules/rays/package.json": { name: "rays", version: "1.0.0", type: "module", main: "index.js" },
    "node_modules/rays/index.d.ts": TYPES,
    "node_modules/rays/index.js": `
      export class Vec { size() { return 3; } flip() {} }
      export class Flat { size() { return 2; } ${inFlat} }
      export class Ray {
        constructor(tip = new Vec()) { this.tip = tip; this.tips = [tip]; }
        reach() { return this.tip.size() * 10 + this.tips[0].size(); }
        ${inRay}
      }`,
  });
  await bundlerNamed("esbuild").build(project, {
    options: { packages: ["rays"], wholeProgram: true, auto: "all", ...options },
  });
  const [reach] = /\n {2}reach\(\) \{[^]*?\n {2}}/.exec(project.read("esbuild/main.js"));
  return { reach, printed: await project.node("esbuild/main.js") };
}

describe("a package's field", () => {
  test("has the class that its types declare, and so have the elements of one", async () => {
    const { reach, printed } = await bundle("");
    expect(reach).not.toContain(".size(");
    expect(printed).toBe("33 2\n");
  });

  test("is not believed without `trust`", async () => {
    expect((await bundle("new Flat()", { options: {} })).printed).toBe("22 2\n");
  });

  test("may hold another class that has the same methods", async () => {
    expect((await bundle("new Flat()", { inFlat: "flip() {}" })).printed).toBe("22 2\n");
  });

  test("is not believed where the package's own code belies it", async () => {
    expect((await bundle("", { inRay: "flatten() { this.tip = new Flat(); }" })).reach).toContain(".tip.size(");
  });

  test("is checked under `verify`, which blames the types", async () => {
    const { printed } = await bundle("new Flat()", { options: { trust: "types", verify: true } });
    expect(printed).toContain(`trust: "types" says that nothing overrides, replaces or stands in for 'Vec.size'`);
  });
});

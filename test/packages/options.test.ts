// What a user is told about the `packages` option, and about `frozen` entries that name a listed package's classes.
import { expect, it } from "vitest";
import { compareWithPackages, projectWith } from "./support";

const VEC = `"use strict";
  class Vec { constructor(x) { this.x = x; } get() { return this.x; } }
  exports.Vec = Vec;`;
const TYPES = "export class Vec { constructor(x: number); x: number; get(): number }";

function messagesOf(source, options, setUp = {}) {
  const { project } = projectWith(source, setUp);
  return project.build("out", options).errors.map(({ message }) => message);
}

it("names the nearest installed package, one that is too large, and the option for one that is not listed", () => {
  const source = `// file: main.ts
    import { twice } from "unlisted";
    import "huge";
    console.log(/* @inline always */ twice(1));
    // file: node_modules/unlisted/index.js
    exports.twice = (n) => n * 2;
    // file: node_modules/unlisted/index.d.ts
    export function twice(n: number): number;
    // file: node_modules/gl-matrix/index.js
    // file: node_modules/huge/index.js
    // ${"x".repeat(6e6)}`;
  expect(messagesOf(source, { packages: ["glmatrix", "huge"] }).toSorted()).toEqual([
    expect.stringContaining(`add "unlisted" to the 'packages' option`),
    expect.stringContaining(`"glmatrix", which is not installed. Did you mean 'gl-matrix'?`),
    expect.stringContaining(`"huge", which is too large`),
  ]);
});

it("refuses the option in a build that writes declarations", () => {
  const source = `// file: main.ts\nimport "lib";\n// file: node_modules/lib/index.js\n${VEC}`;
  expect(messagesOf(source, { packages: ["lib"] }, { compilerOptions: { declaration: true } })).toEqual([
    expect.stringContaining("this build writes declarations"),
  ]);
});

it("says why a frozen entry of a listed package does nothing", () => {
  const source = `// file: main.ts
    import "bare"; import "hidden"; import "family";
    // file: node_modules/bare/index.js
    ${VEC}
    // file: node_modules/hidden/index.js
    ${VEC} exports.Vec = new Proxy(Vec, {});
    // file: node_modules/hidden/index.d.ts
    ${TYPES}
    // file: node_modules/family/index.js
    ${VEC} exports.Zero = class extends Vec { get() { return 0; } };
    // file: node_modules/family/index.d.ts
    ${TYPES}`;
  const frozen = ["bare#Vec", "bare#Vex", "family#Vec", "hidden#Vec"];
  const { project } = projectWith(source);
  const { errors } = project.build("out", { packages: ["bare", "hidden", "family"], frozen, report: "report.json" });
  expect(errors.map(({ message }) => message).toSorted()).toEqual([
    expect.stringMatching(/"bare#Vex", but .* no class/),
    expect.stringMatching(/"family#Vec", but a subclass in the package overrides its 'get'/),
  ]);
  expect(project.read("report.json")).toMatch(/hidden#Vec.* is ignored: .* cannot be followed/);
});

it("inlines a frozen class's methods by type, and 'verify' catches an override", () => {
  const { project, inlined } = compareWithPackages(
    `// file: main.ts
    import { Vec } from "lib";
    export function total(list: Vec[]) { let sum = 0; for (const each of list) sum += each.get(); return sum; }
    console.log(total([new Vec(1), new Vec(2)]));
    // file: node_modules/lib/index.js
    ${VEC}
    // file: node_modules/lib/index.d.ts
    ${TYPES}`,
    { options: { frozen: ["lib#Vec"], verify: true } },
  );
  expect(inlined).toContain("get");
  project.write(
    "cheat.js",
    `import { Vec } from "lib"; import { total } from "./inlined/main.js";
    total([new (class extends Vec { get() { return 0; } })(1)]);`,
  );
  expect(project.node(["cheat.js"]).stderr).toMatch(/broken promise.*Vec\.get/);
});

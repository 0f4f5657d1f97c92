import { describe, expect, test } from "vitest";
import { inlinable, Workspace, type Folder } from "./support/workspace";

const { diffBuilds, formatDiff } = inlinable;

function versionsOf(workspace: Workspace, ...sources: string[]): Folder[] {
  return sources.map((source, index) =>
    workspace
      .package("lib", { "api.ts": source, "index.ts": `export * from "./api.js";` }, {}, `v${index}`)
      .buildLibrary(),
  );
}

const f = (marker: string, value: string | number): string =>
  `/** ${marker} */ export function f() { return ${value}; }`;
const hidden = (name: string): string => `/** @usableFromInline */ function ${name}() { return 1; }`;
const box = (name: string): string => `export class Box { /** @usableFromInline */ ${name} = 1;
  /** @inline always */ get() { return this.${name}; } } ${f("@inlinable", 1)} export const g = () => new Box();`;
const pool = (name: string): string =>
  `export namespace Pool { ${hidden(name)} /** @inlinable */ export function f() { return ${name}(); } }`;

/** With the changes, as "effect name", and an expression for the client that is not `lib.f()`. */
const CASES: [title: string, before: string, after: string, changes: string[], use?: string][] = [
  ["an unpublished body", f("", 1), f("", 2), []],
  ["comments and types", f("@inlinable", 1), f("@inlinable", "/* one */ 1 as number"), []],
  ["a published body", f("@inlinable", 1), f("@inlinable", 2), ["rebuild f"]],
  ["a body withdrawn", f("@inlinable", 1), f("", 2), ["rebuild f"]],
  ["a body published", f("", 1), f("@inlinable", 1), ["none f"]],
  ["a symbol taken away", f("", 1), f("@alwaysEmitIntoClient", 1), ["break f"]],
  ["an export replaced", f("", 1), "export const g = 1;", ["break f", "none g"]],
  ["a function with no symbol removed", f("@alwaysEmitIntoClient", 1), "export {};", ["rebuild f"]],
  [
    "a published constant",
    `/** @inlinable */ export const K: number = 1; ${f("@inlinable", "K")}`,
    `/** @inlinable */ export const K: number = 2; ${f("@inlinable", "K")}`,
    ["rebuild K"],
  ],
  [
    "a public function no longer used by a body",
    `export const g = () => 1; ${f("@inlinable", "g()")}`,
    `export const g = () => 1; ${f("@inlinable", 2)}`,
    ["rebuild f"],
  ],
  ["a hidden function removed", hidden("g") + f("@inlinable", "g()"), f("@inlinable", 2), ["break g", "rebuild f"]],
  ["a hidden function kept", hidden("g") + f("@inlinable", "g()"), hidden("g") + f("@inlinable", 2), ["rebuild f"]],
  [
    "a hidden member of a namespace renamed",
    pool("a"),
    pool("b"),
    ["break Pool.a", "rebuild Pool.f", "none Pool.b"],
    "lib.Pool.f()",
  ],
  [
    "a hidden member of a class renamed",
    box("a"),
    box("b"),
    ["break Box.prototype.a", "rebuild Box.prototype.get", "none Box.prototype.b"],
    "lib.g().get().toFixed()",
  ],
];

test.each(CASES)("%s: the verdict is what a built client sees", (_, before, after, changes, use = "lib.f()") => {
  using workspace = new Workspace();
  const [old, next] = versionsOf(workspace, before, after);
  const diff = diffBuilds(old.root, next.root);
  expect(diff.changes.map(({ effect, name }) => `${effect} ${name}`)).toEqual(changes);

  const client = workspace.package("client", {
    "main.ts": `import * as lib from "lib"; export const result = ${use};`,
  });
  client.install(old).build();
  client.install(next);
  expect(client.node("dist/main.js").status !== 0).toBe(diff.isBreaking);
  if (changes[0]?.startsWith("rebuild")) expect(client.run()).toBe(1);
});

describe("what can be compared", () => {
  test("a package folder, a build folder and an entry file", () => {
    using workspace = new Workspace();
    const [old, next] = versionsOf(workspace, f("@inlinable", 1), f("@inlinable", 2));
    for (const part of [".", "dist", "dist/index.d.ts"]) {
      expect(formatDiff(diffBuilds(old.root, next.path(part)))).toBe(
        "Clients keep the old behaviour until they rebuild:\n  f: its body changed; calls that were kept get the new one at once",
      );
    }
  });

  test("each entry point of an exports map, by pattern and by condition", () => {
    using workspace = new Workspace();
    const [old, next] = versionsOf(workspace, f("", 1), f("", 1));
    old.write({
      "package.json": { name: "lib", exports: { ".": "./dist/index.js", "./*": "./dist/*.js", "./index": null } },
    });
    next.write({
      "package.json": { name: "lib", exports: { import: { types: "./dist/index.d.ts", default: "./dist/index.js" } } },
    });
    expect(formatDiff(diffBuilds(old.root, next.root)).split("\n")).toEqual([
      "Clients break:",
      `  ".": the entry point was removed for 'require'`,
      `  "./api": the entry point was removed`,
    ]);
  });

  test("an entry point is lost exactly when Node can no longer load it", () => {
    using workspace = new Workspace();
    const [js, types] = ["./dist/a.js", "./dist/a.d.ts"];
    const cases: [before: unknown, after: unknown][] = [
      [{ "./*": "./dist/*.js", "./*.js": "./dist/*.js" }, { "./*": "./dist/*.js" }],
      [{ "./*": "./dist/*" }, { "./*": "./dist/*", "./*.js": null }],
      [{ "./*": "./dist/*.js" }, { "./a": js }],
      [{ default: js }, { require: null, default: js }],
      [{ default: js }, { node: { import: null }, default: js }],
      [js, [null, "invalid", js]],
      [js, { require: [], default: js }],
      [
        { types, import: js, require: js },
        { types, import: js },
      ],
      [{ types, import: js }, { import: { types, default: js } }],
      [{ types, default: js }, { types }],
      [{ ".": js, "./data": "./dist/data.cjs" }, { ".": js }],
    ];
    const probe = `const loads = [];
      for (const name of ["lib", "lib/a", "lib/a.js", "lib/data"]) {
        loads.push(await import(name).then(() => true, () => false));
        try { loads.push(!!(await import("node:module")).createRequire(import.meta.url)(name)); } catch { loads.push(false); }
      }
      export default loads;`;
    const folders = cases.flat().map((exports, index) =>
      workspace.package("lib", {}, { type: "commonjs", exports }, `v${index}`).write({
        [js]: "exports.a = 1;",
        [types]: "export declare const a: 1;",
        "dist/data.cjs": "",
        "probe.mjs": probe,
      }),
    );
    const all = `Promise.all(${JSON.stringify(folders.map((_, index) => `./v${index}/probe.mjs`))}.map((name) => import(name)))`;
    const loads = JSON.parse(
      workspace.node("-e", `${all}.then((all) => console.log(JSON.stringify(all.map((each) => each.default))))`).stdout,
    );
    const breaksInNode = cases.map((_, index) =>
      loads[2 * index].some((did, name) => did && !loads[2 * index + 1][name]),
    );
    expect(breaksInNode.filter(Boolean)).toHaveLength(8);
    expect(
      cases.map((_, index) => diffBuilds(folders[2 * index].root, folders[2 * index + 1].root).isBreaking),
    ).toEqual(breaksInNode);
  });

  test("bad input is an error that says why", () => {
    using workspace = new Workspace();
    const [good, bad] = versionsOf(workspace, f("@inlinable", 1), f("@inlinable", 1));
    const against = (path: string) => () => diffBuilds(good.root, path);
    expect(against(bad.path("absent"))).toThrow("does not exist");
    expect(against(bad.path("dist/index.js"))).toThrow("neither a folder nor a .d.ts file");
    expect(against(bad.path("src"))).toThrow("has no .d.ts files");
    bad.write({ "dist/api.d.ts": bad.read("dist/api.d.ts").replace("return 1", "return 2") });
    expect(against(bad.root)).toThrow(/record of 'f' .* is damaged/);
    bad.remove("dist/api.d.ts");
    expect(against(bad.root)).toThrow("The build is incomplete");
    bad.write({ "package.json": "{" });
    expect(against(bad.root)).toThrow("Cannot read");
  });
});

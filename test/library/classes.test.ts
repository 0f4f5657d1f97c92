// `@frozen` and `@inlinable` classes across packages. support/scenarios.ts has them in every module format.
import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { calleesOf, inlinable, Workspace, type Folder } from "./support/workspace";

const VECTOR = `/** @frozen @inlinable */ export class Vector {
  constructor(readonly x: number, readonly y: number) {}
  plus(other: Vector) { return new Vector(this.x + other.x, this.y + other.y); }
  get sum() { return this.x + this.y; }
}`;

function libraryOf(workspace: Workspace, source: string, folder = "lib"): Folder {
  return workspace.package("lib", { "index.ts": source }, {}, folder);
}

test("a client's subclass of a frozen class is what 'new this.constructor' makes", () => {
  using workspace = new Workspace();
  const library = `/** @frozen @inlinable */ export class Cell {
    constructor(readonly value: number) {}
    next() { return new (this.constructor as typeof Cell)(this.value + 1); }
  }`;
  const client = workspace.package("client", {
    "main.ts": `import { Cell } from "lib";
      class Tagged extends Cell { tag = "own"; }
      const step = (cell: Cell) => cell.next().next();
      export const result = [new Tagged(1), new Cell(1)].map((cell) => [step(cell).constructor.name, cell.next().value]);`,
  });
  client.install(libraryOf(workspace, library).buildLibrary());
  for (const build of [() => client.build("plain"), () => client.build()]) {
    build();
    expect(client.run()).toEqual([
      ["Tagged", 2],
      ["Cell", 2],
    ]);
  }
});

test("instances vanish in a client, and one that escapes is a real instance", () => {
  using workspace = new Workspace();
  const client = workspace.package("client", {
    "main.ts": `import { Vector } from "lib";
      const kept: Vector[] = [];
      function total(step: Vector, n: number) {
        let sum = new Vector(0, 0);
        for (let i = 0; i < n; i++) sum = sum.plus(step).plus(new Vector(i, 1));
        return sum.sum;
      }
      function rarely(n: number) {
        const vector = new Vector(n, 1).plus(new Vector(1, n));
        if (n === 3) kept.push(vector, vector);
        return vector.sum;
      }
      export const result = [total(new Vector(1, 2), 5), [1, 3].map(rarely), kept[0] === kept[1], kept[0] instanceof Vector, kept];`,
  });
  client.install(libraryOf(workspace, VECTOR).buildLibrary()).build("plain");
  const expected = client.run();
  client.build();
  expect(client.run()).toEqual(expected);
  const [total, rarely] = client.code("dist/main.js").match(/^function [^]*?^}/gm) ?? [];
  expect(total).not.toMatch(/new |plus|\.sum/);
  expect(rarely.match(/new Vector/g)).toHaveLength(1);
  expect(rarely.indexOf("new Vector")).toBeGreaterThan(rarely.indexOf("n === 3"));
});

test("fields are set as the library was compiled to set them, whatever the client's options", () => {
  using workspace = new Workspace();
  const source = `export const log: string[] = [];
    /** @frozen @inlinable */ export class Box { unset?: number; first = log.push("field"); constructor(public given = log.push("default")) {} }`;
  const client = workspace.package("client", {
    "main.ts": `import { Box, log } from "lib";
      function use() { const box = new Box(); return [box.first, box.given, box.unset]; }
      export const result = [use(), log];`,
  });
  const results = [true, false].map((defines) => {
    client.install(
      libraryOf(workspace, source).buildLibrary({}, { compilerOptions: { useDefineForClassFields: defines } }),
    );
    client.build("plain");
    const expected = client.run();
    const calls = client.build({}, { compilerOptions: { useDefineForClassFields: !defines } });
    expect(calleesOf(calls, "inlined")).toContain("Box");
    expect(client.run()).toEqual(expected);
    return expected;
  });
  expect(results[0]).not.toEqual(results[1]);
});

test("a client may not override a member of a published frozen class", () => {
  using workspace = new Workspace();
  const client = workspace.package("client", {
    "main.ts": `import { Vector } from "lib";\nexport class Odd extends Vector { get sum() { return 0; } }`,
  });
  expect(client.install(libraryOf(workspace, VECTOR).buildLibrary()).tryBuild().errors).toEqual([
    expect.stringMatching(/^main.ts:2:\d+ .*replaces 'sum' of the frozen class 'Vector'/),
  ]);
});

test("`@frozen` alone keeps back a constructor that uses something private, without failing the build", () => {
  using workspace = new Workspace();
  const library = libraryOf(workspace, `const start = [4]; /** @frozen */ export class Gauge { level = start[0]; }`);
  const client = workspace.package("client", {
    "main.ts": `import { Gauge } from "lib"; export const result = new Gauge().level;`,
  });
  expect(client.install(library.buildLibrary()).build()).toMatchObject([
    { outcome: "kept", reason: "'lib' does not publish how it is constructed" },
  ]);
  expect(client.run()).toBe(4);
});

test("a class whose record is damaged is constructed by the library, and the report says why", () => {
  using workspace = new Workspace();
  const library = libraryOf(workspace, VECTOR).buildLibrary();
  const declarations = library.read("dist/index.d.ts");
  const [comment, json] = /\/\*ts-inlinable:2 \w+ (\{"frozen".*)\*\//.exec(declarations) ?? [];
  const sealed = (text: string): string =>
    `/*ts-inlinable:2 ${createHash("sha256").update(text).digest("hex").slice(0, 8)} ${text}*/`;
  const damages = [
    comment.replace('"layout"', '"lay out"'),
    sealed(json.replace('"fieldsFirst":true', '"fieldsFirst":1')),
    sealed(json.replace("constructor(x, y)", "constructor(x)")),
    sealed(json.replace("constructor(x, y)", "other() {} constructor(x, y)")),
    sealed(json.replace('{"key":"x"}', '{"key":"x","value":{"body":"function () { 1; return 2; }"}}')),
  ];
  const client = workspace.package("client", {
    "main.ts": `import { Vector } from "lib";
      function kept(n: number) { return new Vector(n, 2).sum; }
      export const result = kept(1);`,
  });
  for (const damage of damages) {
    client.install(library.write({ "dist/index.d.ts": declarations.replace(comment, damage) }));
    expect(client.build().find(({ callee }) => callee === "Vector")?.reason).toMatch(/published by 'lib' is damaged/);
    expect(client.run()).toBe(3);
  }
});

test("`diff` calls a changed layout a break, and a changed constructor a rebuild", () => {
  const changes: [before: string, after: string, effects: string[]][] = [
    ["/** @frozen */ class { a = 1; }", "/** @frozen */ class { a: number = 1; }", []],
    ["/** @frozen */ class { a = 1; }", "/** @frozen */ class { a = 1; private b = 2; }", ["break"]],
    ["/** @frozen */ class { a = 1; b = 1; }", "/** @frozen */ class { b = 1; a = 1; }", ["break"]],
    ["/** @frozen */ class { #a = 1; }", "/** @frozen */ class { #b = 1; }", ["break"]],
    ["/** @frozen */ class { a = 1; }", "/** @frozen */ class { get a() { return 1; } }", ["break"]],
    ["/** @frozen */ class extends Data {}", "/** @frozen */ class extends Getter {}", ["break"]],
    ["/** @frozen */ class { a = 1; }", "class { a = 1; }", ["break"]],
    ["class { a = 1; }", "/** @frozen */ class { a = 1; }", ["none"]],
    ["/** @frozen */ class { a = 1; }", "/** @frozen */ class { a = 2; }", ["rebuild"]],
    ["/** @frozen */ class { a = 1; }", "/** @frozen */ class { a = hidden[0]; }", ["rebuild"]],
    [
      "/** @inlinable */ class { set a(n: number) { n++; } }",
      "/** @inlinable */ class { set a(n: number) { n--; } }",
      ["rebuild"],
    ],
  ];
  using workspace = new Workspace();
  const prelude = "const hidden = [1]; export class Data { a = 1; } export class Getter { get a() { return 1; } }\n";
  const [old, next] = [0, 1].map((side) => {
    const classes = changes.map((change, index) => (change[side] as string).replace("class", `export class C${index}`));
    return libraryOf(workspace, prelude + classes.join("\n"), `v${side}`).buildLibrary();
  });
  const found = inlinable.diffBuilds(old.root, next.root).changes;
  const effectsOn = (index: number): string[] =>
    found.filter(({ name }) => name.split(".")[0] === `C${index}`).map(({ effect }) => effect);
  expect(changes.map((_, index) => effectsOn(index))).toEqual(changes.map(([, , effects]) => effects));
});

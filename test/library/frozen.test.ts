// Libraries that are already published must keep working with every later release, and so must their built clients.
import fs from "node:fs";
import { expect, test } from "vitest";
import { calleesOf, checkout, COMPILERS, Folder, inlinable, Workspace } from "./support/workspace";

const frozen = new Folder(`${checkout}/test/frozen/format-1`);

function plainResult(workspace: Workspace): unknown {
  const client = clientIn(workspace).install(libraryIn(workspace).buildLibrary("plain"));
  client.build("plain");
  return client.run();
}

function libraryIn(workspace: Workspace): Folder {
  return workspace.package("format-1", {}).write(frozen.snapshot("src"));
}

function clientIn(workspace: Workspace): Folder {
  return workspace.package("client", { "main.ts": frozen.read("client/main.ts") });
}

test.each(COMPILERS)("%s inlines from a library built in format 1", (compiler) => {
  using workspace = new Workspace();
  const expected = plainResult(workspace);
  const client = clientIn(workspace);
  client.remove("node_modules");
  for (const name of ["package.json", "lib"])
    fs.cpSync(frozen.path(name), client.path("node_modules/format-1", name), { recursive: true });

  const calls = client.build({}, { compiler });
  expect(client.run()).toEqual(expected);
  expect(calleesOf(calls, "inlined")).toEqual(
    expect.arrayContaining(["blend", "borrow", "dot", "issue", "negate", "of", "quarter", "size", "take"]),
  );
  expect(calleesOf(calls, "kept")).toContain("audit");
  const code = client.code("dist/main.js");
  expect(code).toContain("debug = false");
  expect(code).not.toContain("MASK");
  expect(code.match(/\bcube\(/g)).toHaveLength(1);
});

test("a client built in format 1 runs on the same library built today", () => {
  using workspace = new Workspace();
  const expected = plainResult(workspace);
  const library = libraryIn(workspace).buildLibrary();
  const client = clientIn(workspace).write({ "dist/main.js": frozen.read("client/main.js") });
  expect(client.install(library).run()).toEqual(expected);
  expect(inlinable.diffBuilds(frozen.root, library.root).isBreaking).toBe(false);
});

test("a variable's record is found before its type, and is still where the first readers look", () => {
  using workspace = new Workspace();
  const library = workspace.package("lib", {
    "index.ts": `/** @alwaysEmitIntoClient */ export const triple = (n: number): number => n * 3;
      /** @inlinable */ export const SIZE = 4;
      /** @usableFromInline */ const hidden = [1];
      /** @inline always */ export const first = (): number => hidden[0];`,
  });
  const declarations = library.buildLibrary().read("dist/index.d.ts");
  const main = `import { triple, first, SIZE } from "lib"; export const result = triple(SIZE) + first();`;
  const client = workspace.package("client", { "main.ts": main });
  // API Extractor drops the comment before the semicolon.
  for (const copy of [
    /\/\*ts-inlinable:[^*]*(\*[^/][^*]*)*\*\/(?=;)/g,
    /\/\*ts-inlinable:[^*]*(\*[^/][^*]*)*\*\/(?!;)/g,
  ]) {
    expect(declarations.match(copy)).toHaveLength(3);
    client.install(library.write({ "dist/index.d.ts": declarations.replace(copy, "") })).build();
    expect(client.run()).toBe(13);
    expect(client.code("dist/main.js")).not.toMatch(/SIZE|first\(/);
  }
});

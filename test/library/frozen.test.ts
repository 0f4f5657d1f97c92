// Libraries that are already published must keep working with every later release, and so must their built clients.
import fs from "node:fs";
import { expect, test } from "vitest";
import { calleesOf, checkout, COMPILERS, Folder, inlinable, Workspace } from "./support/workspace";

const releaseOf = (format: string): Folder => new Folder(`${checkout}/test/frozen/${format}`);

function plainResult(workspace: Workspace, format: string): unknown {
  const client = clientIn(workspace, format).install(libraryIn(workspace, format).buildLibrary("plain"));
  client.build("plain");
  return client.run();
}

function libraryIn(workspace: Workspace, format: string): Folder {
  return workspace.package(format, {}).write(releaseOf(format).snapshot("src"));
}

function clientIn(workspace: Workspace, format: string): Folder {
  return workspace.package("client", { "main.ts": releaseOf(format).read("client/main.ts") });
}

function clientOfRelease(workspace: Workspace, format: string): Folder {
  const client = clientIn(workspace, format);
  client.remove("node_modules");
  for (const name of ["package.json", "lib"])
    fs.cpSync(releaseOf(format).path(name), client.path("node_modules", format, name), { recursive: true });
  return client;
}

test.each(COMPILERS)("%s inlines from a library built in format 1", (compiler) => {
  using workspace = new Workspace();
  const expected = plainResult(workspace, "format-1");
  const client = clientOfRelease(workspace, "format-1");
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

test.each(COMPILERS)("%s inlines from a library built in format 2", (compiler) => {
  using workspace = new Workspace();
  const expected = plainResult(workspace, "format-2");
  const client = clientOfRelease(workspace, "format-2");
  const calls = client.build({}, { compiler });
  expect(client.run()).toEqual(expected);
  expect(calleesOf(calls, "inlined")).toEqual(
    expect.arrayContaining(["Particle", "Ray", "Vector", "at", "diagonal", "length", "mirror", "steps", "weight"]),
  );
  expect(/^function trace[^]*?^}/m.exec(client.code("dist/main.js"))?.[0]).not.toMatch(/\bnew\b/);
});

test("a library that needs nothing of format 2 is still written in format 1", () => {
  using workspace = new Workspace();
  const declarations = Object.values(libraryIn(workspace, "format-1").buildLibrary().snapshot()).join("");
  expect(new Set(declarations.match(/ts-inlinable:\d+/g))).toEqual(new Set(["ts-inlinable:1"]));
});

test.each(["format-1", "format-2"])("a client built in %s runs on the same library built today", (format) => {
  using workspace = new Workspace();
  const expected = plainResult(workspace, format);
  const library = libraryIn(workspace, format).buildLibrary();
  const client = clientIn(workspace, format).write({ "dist/main.js": releaseOf(format).read("client/main.js") });
  expect(client.install(library).run()).toEqual(expected);
  expect(inlinable.diffBuilds(releaseOf(format).root, library.root).isBreaking).toBe(false);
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

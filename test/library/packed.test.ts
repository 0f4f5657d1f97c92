// Each row of the policy table, on a library that went through `npm pack` and `npm install`.
import { execSync } from "node:child_process";
import { afterAll, beforeAll, expect, test } from "vitest";
import { SPELLINGS, tsconfig, tspc } from "./support/rebuilds";
import { ts, Workspace, type Folder } from "./support/workspace";

const library = (version: number): string => `
  export function unmarked() { return "unmarked ${version}"; }
  /** @export(interface) @inline always */ export function closed() { return "closed ${version}"; }
  export function callsClosed() { return closed(); }
  /** Says hello.
   * @inlinable */ export function open() { return "open ${version}"; }
  /** @inline always */ export function implied() { return "implied ${version}"; }
  /** Says more.
   * @alwaysEmitIntoClient */ export function emitted() { return "emitted ${version}"; }
  /** @export(implementation) */ export const spelled = () => "spelled ${version}";
  /** @usableFromInline */ export function hidden() { return "hidden ${version}"; }
  /** @inlinable */ export function callsHidden() { return hidden(); }`;

const MAIN = `
  import { callsHidden, closed, emitted, implied, open, spelled, unmarked } from "policies";
  export const result = {
    unmarked: unmarked(), closed: closed(), open: open(), openKept: /* @inline never */ open(), implied: implied(),
    emitted: emitted(), emittedKept: /* @inline never */ emitted(), spelled: [0].map(spelled)[0], hidden: callsHidden(),
  };`;

const workspace = new Workspace();
let client: Folder;
const installed = (name: string): string => `node_modules/policies/dist/${name}`;

function npm(folder: Folder, command: string): void {
  const flags = `--offline --no-audit --no-fund --no-update-notifier --cache "${workspace.path("cache")}"`;
  execSync(`npm ${command} ${flags}`, { cwd: folder.root, stdio: "pipe" });
}

function publishAndInstall(version: number): void {
  const manifest = { version: `${version}.0.0`, files: ["dist"] };
  const folder = workspace.package("policies", { "index.ts": library(version) }, manifest);
  folder.write({ "tsconfig.json": tsconfig(SPELLINGS.plain, { declaration: true }) });
  expect(tspc(folder, [])).toEqual({ ok: true, output: "" });
  npm(folder, "pack");
  npm(client, `install ../policies/policies-${version}.0.0.tgz`);
}

/** Another client of the installed package. */
function clientWith(main: string, type = "module"): Folder {
  return workspace.package("other", { "main.ts": main }, { type }, "client/other");
}

beforeAll(() => {
  client = workspace.package("client", { "main.ts": MAIN }).write({ "tsconfig.json": tsconfig(SPELLINGS.plain) });
  publishAndInstall(1);
  expect(tspc(client, [])).toEqual({ ok: true, output: "" });
});
afterAll(() => workspace.remove("."));

test("the package holds only JavaScript and declarations", () => {
  expect(Object.keys(client.snapshot("node_modules/policies")).sort()).toEqual([
    installed("index.d.ts"),
    installed("index.js"),
    "node_modules/policies/package.json",
  ]);
});

test.each([
  ["unmarked", { isPublished: false, hasSymbol: true }],
  ["closed", { isPublished: false, hasSymbol: true }],
  ["open", { isPublished: true, hasSymbol: true }],
  ["implied", { isPublished: true, hasSymbol: true }],
  ["emitted", { isPublished: true, hasSymbol: false }],
  ["spelled", { isPublished: true, hasSymbol: false }],
  ["hidden", { isPublished: false, hasSymbol: true }],
])("%s: %j", (name, { isPublished, hasSymbol }) => {
  expect(client.read(installed("index.d.ts")).includes(`${name} 1`)).toBe(isPublished);
  expect(client.code("dist/main.js").includes(`${name} 1`)).toBe(isPublished);
  expect(client.node("-e", `import("policies").then((all) => console.log("${name}" in all))`).stdout).toBe(
    `${hasSymbol}\n`,
  );
});

test("@export(interface) is inlined inside its own package only", () => {
  expect(client.code(installed("index.js"))).toMatch(/callsClosed\(\) \{\s*return "closed 1";/);
  const { errors } = clientWith(`import { closed } from "policies"; /* @inline always */ closed();`).tryBuild();
  expect(errors).toEqual([expect.stringMatching(/'policies' does not publish its body.*TS9900016/s)]);
});

test("@usableFromInline is hidden from the public types", () => {
  const { errors } = clientWith(`import { hidden } from "policies"; hidden();`).tryBuild();
  expect(errors).toEqual([expect.stringMatching(/^main.ts:1:10 Module '"policies"'/)]);
});

test("a client with no transformer calls what is @inlinable", () => {
  const plain = clientWith(`import { callsHidden, implied, open } from "policies";
    export const result = [open(), implied(), callsHidden()];`);
  plain.build("plain");
  expect(plain.run()).toEqual(["open 1", "implied 1", "hidden 1"]);
});

test("a client with no transformer that imports what has no symbol fails before any of it runs", () => {
  const plain = clientWith(`import { emitted } from "policies";
    declare const console: { log(text: string): void }; console.log("started"); emitted();`);
  plain.build("plain");
  const { stdout, stderr } = plain.node("dist/main.js");
  expect(stdout).toBe("");
  expect(stderr).toContain("does not provide an export named 'emitted'");
});

test.each([
  `export const result = import("policies").then((all) => all.emitted());`,
  `export const { emitted } = await import("policies");`,
  `import * as all from "policies"; const { emitted: mine } = all; mine();`,
])("a function with no symbol cannot be read from a module object: %s", (main) => {
  expect(clientWith(main).tryBuild().errors).toEqual([
    expect.stringMatching(/'emitted' exists only as a copy.*TS9900020/),
  ]);
});

test("a hover shows the author's words and no body, and says what needs the transformer", () => {
  const fileName = client.path("src/main.ts");
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCompilationSettings: () => ({ module: ts.ModuleKind.NodeNext, noLib: true, types: [] }),
    getScriptFileNames: () => [fileName],
    getScriptVersion: () => "1",
    getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(ts.sys.readFile(name) ?? ""),
    getDefaultLibFileName: () => "lib.d.ts",
  });
  const hover = (name: string): string[] => {
    const info = service.getQuickInfoAtPosition(fileName, MAIN.indexOf(`${name}()`));
    const tags = info?.tags?.map((tag) => `@${tag.name} ${ts.displayPartsToString(tag.text)}`.trim()) ?? [];
    return [
      ts.displayPartsToString(info?.displayParts).split("\n")[0],
      ts.displayPartsToString(info?.documentation),
      ...tags,
    ];
  };
  expect(hover("open")).toEqual(["(alias) open(): string", "Says hello.", "@inlinable"]);
  expect(hover("emitted")).toEqual([
    "(alias) emitted(): string",
    "Says more.",
    "@alwaysEmitIntoClient",
    expect.stringMatching(/^@remarks Needs a build with ts-inlinable/),
  ]);
});

test("a fix arrives on upgrade or on rebuild, as the policy says", () => {
  const versions = (): string[] => Object.values(client.run() as object);
  const first = versions();
  expect(first.every((answer) => answer.endsWith(" 1"))).toBe(true);
  publishAndInstall(2);
  expect(client.run()).toEqual({
    unmarked: "unmarked 2",
    closed: "closed 2",
    open: "open 1",
    openKept: "open 2",
    implied: "implied 1",
    emitted: "emitted 1",
    emittedKept: "emitted 1",
    spelled: "spelled 1",
    hidden: "hidden 2",
  });
  client.build();
  expect(versions()).toEqual(first.map((answer) => answer.replace("1", "2")));
});

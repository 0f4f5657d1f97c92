// A published body is data. Whatever a record holds, the build neither crashes nor runs it.
import { createHash } from "node:crypto";
import { Script } from "node:vm";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Workspace, type Folder } from "./support/workspace";

const SEED = 20240607;
/** One build takes a whole batch of records. */
const BATCH = 150;
const TRAP = "globalThis.ranAtBuildTime = true";
const BODY = `function (x) { ${TRAP}; for (const y of [x]) { if (y) return helper(y); } return 0; }`;
const LINKS = { helper: "__inline_00000000_helper" };

/** Written from docs/published-format.md, not with our own writer. */
function seal(json: string, version = 1): string {
  const escaped = json.replaceAll("*/", "*\\/");
  return `${version} ${createHash("sha256").update(escaped).digest("hex").slice(0, 8)} ${escaped}`;
}

const sealBody = (body: string): string => seal(JSON.stringify({ body, links: LINKS }));
const SOUND = sealBody(BODY);

function spliced(text: string, insertion: fc.Arbitrary<string>): fc.Arbitrary<string> {
  return fc
    .tuple(fc.nat(text.length - 1), fc.nat(6), insertion)
    .map(([at, length, inserted]) => text.slice(0, at) + inserted + text.slice(at + length));
}

/** Function `f<n>` carries record n, and the client calls it on line n + 2. */
function clientOf(workspace: Workspace, records: string[], marker: string): Folder {
  const each = (line: (index: number) => string): string => records.map((_, index) => line(index)).join("\n");
  const library = workspace.package("shaky", {}, { type: "commonjs" }).write({
    "dist/index.d.ts": `export declare const ${LINKS.helper}: unknown;\n${each(
      (n) => `export declare function f${n}(x: number): number /*ts-inlinable:${records[n]}*/;`,
    )}`,
    "dist/index.js": `exports.${LINKS.helper} = (x) => x;\n${each((n) => `exports.f${n} = (x) => x + ${n};`)}`,
  });
  const calls = each((n) => `function c${n}() { return ${marker} lib.f${n}(1); }`);
  const main = `import lib = require("shaky");\n${calls}\nexport const result = [${each((n) => `c${n}(),`)}];`;
  return workspace.package("client", { "main.ts": main }, { type: "commonjs" }).install(library);
}

const ILL_FORMED = [
  ...["", "1", TRAP, `(${TRAP}, () => 1)`, `() => 1); ${TRAP}; (0`, "() => 1) || (() => 2", "() => 1 /*", "class {}"],
  ...["(x: number) => x", "(x) => x!", "() => { break; }", "() => { let a, a; }", "() => { 1 = 2; }", "() => /(/"],
  ...["() => super.x", "function () { return this.#x; }", "() => import.meta", "() => { with (a); }", "() => <a/>"],
  ...["() => { export {}; }", "() => { enum E {} }", "() => /* @inline alwyas */ f()", "() => await f()"],
  `() => ${"(".repeat(50_000)}1${")".repeat(50_000)}`,
];

const UNREADABLE: [title: string, records: string[], cause: RegExp][] = [
  [
    "damaged or truncated",
    fc.sample(
      fc
        .oneof(
          spliced(SOUND, fc.string({ unit: "binary", maxLength: 4 })),
          fc.nat(SOUND.length - 1).map((length) => SOUND.slice(0, length)),
        )
        .filter((record) => record !== SOUND && !record.includes("*/")),
      { seed: SEED, numRuns: BATCH },
    ),
    /is damaged|is in format/,
  ],
  [
    "sealed but of the wrong shape",
    [
      ...["{", "null", '{"__proto__":1}', '{"body":1}', '{"body":"() => 1","links":[1]}', '{"body":"() => 1","new":1}'],
      ...fc.sample(
        fc.json().filter((json) => json !== "{}"),
        { seed: SEED, numRuns: BATCH },
      ),
    ].map((json) => seal(json)),
    /is damaged/,
  ],
  ["sealed but not a JavaScript function", ILL_FORMED.map(sealBody), /is damaged/],
  ["linked to nothing", [seal(JSON.stringify({ body: BODY, links: { helper: "absent" } }))], /no export 'absent'/],
  ["in a newer format", [seal(JSON.stringify({ body: BODY }), 3), "17 anything at all"], /is in format \d+, and/],
];

test.each(UNREADABLE)("a record that is %s gives a kept call, or under `always` an error", (_, records, cause) => {
  using workspace = new Workspace();
  const { errors } = clientOf(workspace, records, "/* @inline always */").tryBuild();
  expect(errors).toHaveLength(records.length);
  for (const error of errors) {
    expect(error).toMatch(/the body published by 'shaky'.*TS9900024/s);
    expect(error).toMatch(cause);
  }

  const client = clientOf(workspace, records, "");
  expect(client.build().map(({ outcome }) => outcome)).toEqual(records.map(() => "kept"));
  expect(client.run()).toEqual(records.map((_, index) => index + 1));
  expect(globalThis).not.toHaveProperty("ranAtBuildTime");
});

test("a body that was changed and sealed again is inlined as valid JavaScript, or refused with a reason", () => {
  const tokens = `( ) { } [ ] ; , . ... => = ? ?. : \` " / * ++ x y this new await yield async function class let const
    var return break continue throw try else do case arguments eval super import #p @ <T> as\u00a0any label: 1n`;
  const token = fc.constantFrom("", ...tokens.split(/[ \n]+/).flatMap((text) => [text, ` ${text} `]));
  const records = [BODY, ...fc.sample(spliced(BODY, token), { seed: SEED, numRuns: 5 * BATCH })].map(sealBody);
  using workspace = new Workspace();
  const client = clientOf(workspace, records, "/* @inline always */");
  const { errors, calls } = client.tryBuild();
  expect(errors.filter((error) => !/^main.ts:\d+:\d+ Cannot inline '.*TS99000(1[0-9]|2[014])/s.test(error))).toEqual(
    [],
  );
  expect(calls[0].outcome).toBe("inlined");
  expect(calls.filter(({ outcome }) => outcome === "kept")).toHaveLength(errors.length);
  expect(() => new Script(client.read("dist/main.js"))).not.toThrow();
  expect(globalThis).not.toHaveProperty("ranAtBuildTime");
});

test("any text in a body comes back as it was", () => {
  const awkward = [
    "*/",
    "/*",
    "//",
    "\\",
    "*\\/",
    "\n",
    "\r",
    "\u2028",
    "\0",
    "\ud800",
    "`",
    "${",
    '"',
    "'",
    "@inline",
    "/*ts-inlinable:",
  ];
  const piece = fc.oneof(fc.constantFrom(...awkward), fc.string({ unit: "binary", maxLength: 3 }));
  const texts = fc.sample(
    fc.array(piece).map((pieces) => pieces.join("")),
    { seed: SEED, numRuns: BATCH },
  );
  const functions = texts.map((text, n) => {
    const quoted = JSON.stringify(text);
    const template = quoted.slice(1, -1).replace(/[`$]/g, "\\$&");
    return `/** @inlinable */ export const f${n} = () => [${quoted}, \`${template}\`, Object.keys({ ${quoted}: 0 })[0]];`;
  });
  using workspace = new Workspace();
  const library = workspace.package("lib", { "index.ts": functions.join("\n") });
  library.buildLibrary({}, { compilerOptions: { removeComments: true } });
  const calls = texts.map((_, n) => `/* @inline always */ lib.f${n}()`);
  const client = workspace.package("client", {
    "main.ts": `import * as lib from "lib"; export const result = [${calls}];`,
  });
  for (const plugin of [{}, "plain"] as const) {
    client.install(library).build(plugin);
    expect(client.run()).toEqual(texts.map((text) => [text, text, text]));
  }
});

// Whatever a comment holds and wherever it stands, reading markers neither crashes nor drops one in silence.
import { createRequire } from "node:module";
import fc from "fast-check";
import ts from "typescript";
import { expect, it } from "vitest";

const require = createRequire(import.meta.url);
require("../../dist/typescript.js").useTypeScript(ts);
const { readMarkers } = require("../../dist/markers/read.js");

const TOKENS =
  `import { a } from "a" ; export default async function * f < T > ( x : T = g ( 1 ) , ... r ) { return x ?. y ( \`t\` ) [ 0 ] ; }
  export const h = ( ) => < b c = { f ( ) } /> , k = /r/ . test ( "s" ) ; class C extends B { static # p = 1 ; get q ( ) { } m ( ) ; m ( ) { } }
  namespace N { export type U = { v ( ) : void } } new C ( ) . m ( ) ; for ( const z of await f ( ) ) if ( z ) throw z ;`
    .replace("# p", "#p")
    .split(/\s+/);
const settings = { seed: 1, numRuns: 3000 };
const position = fc.nat(TOKENS.length);

function read(comment, index) {
  const text = TOKENS.toSpliced(index, 0, comment).join(" ");
  return { text, ...readMarkers(ts.createSourceFile("sample.tsx", text, ts.ScriptTarget.Latest, true)) };
}

it("gives any comment a result, with each problem inside that comment", () => {
  const words = [
    "@inline",
    "@export",
    "@inlinable",
    "@effects",
    "@",
    "always",
    "never",
    "interface",
    "constructor",
    "__proto__",
  ];
  const piece = fc.oneof(
    fc.constantFrom(...words, "(", ")", " ", "\n", "\r", "*", "`", "```", "//"),
    fc.string({ unit: "binary", maxLength: 3 }),
  );
  const body = fc.array(piece, { maxLength: 12 }).map((pieces) => pieces.join("").replaceAll("*/", "* /"));
  const property = fc.property(body, fc.constantFrom("/* ", "/** "), position, (text, opening, index) => {
    const comment = `${opening}${text} */`;
    const { problems, text: source } = read(comment, index);
    const start = source.indexOf(comment);
    for (const { place } of problems)
      expect([place.start >= start, place.start + place.length <= start + comment.length]).toEqual([true, true]);
  });
  fc.assert(property, settings);
});

it("applies or reports a marker at every position", () => {
  const marker = fc.constantFrom(
    "@inline always",
    "@inline(never)",
    "@_transparent",
    "@inlinable",
    "@usableFromInline",
    "@effects(readnone)",
  );
  const form = fc.constantFrom(
    (text) => `/* ${text} */`,
    (text) => `\n// ${text}\n`,
    (text) => `/**\n * Prose.\n * ${text}\n */`,
  );
  const property = fc.property(marker, form, position, (text, wrap, index) => {
    const { calls, declarations, problems } = read(wrap(text), index);
    expect([calls.size + declarations.size > 0, problems.length > 0].sort()).toEqual([false, true]);
  });
  fc.assert(property, settings);
});

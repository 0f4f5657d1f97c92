// One small library, as each compiler and bundler would ship it.
import { buildSync } from "esbuild";
import { describe, expect, it } from "vitest";
import { compilers } from "../support/build";
import { compareWithPackages } from "./support";

const library = `
const SCALE = 2 * 3;
const floor = Math.floor;
function square(x) { return x * x; }
export class Vec {
  constructor(x = 0, y = 0) { this.x = x; this.y = y; }
  plus(other) { return new Vec(this.x + other.x, this.y + other.y); }
  get norm() { return square(this.x) + square(this.y); }
  static of(x) { return new Vec(x, floor(x / 2) * SCALE); }
}
Vec.prototype.isVec = true;
export function subtract(a, b) { return a - b; }
export var sub = subtract;
`;

const main = `
// file: main.ts
import { Vec, sub } from "lib";
function run(n: number) {
  let sum = new Vec(), total = 0;
  for (let i = 0; i < n; i++) {
    sum = sum.plus(Vec.of(i));
    total += sub(sum.norm, i) + Number(sum.isVec);
  }
  return total;
}
console.log(run(9), Vec.of(3) instanceof Vec, Object.keys(Vec.of(3)));
`;

const ts = compilers["5.9"];
const byTsc = (compilerOptions) => ts.transpileModule(library, { compilerOptions }).outputText;
const byEsbuild = (options) =>
  buildSync({ stdin: { contents: library }, bundle: true, write: false, ...options }).outputFiles[0].text;
const methods = `plus: function (other) { return new Vec(this.x + other.x, this.y + other.y); }, isVec: true`;
const rest = `
  Object.defineProperty(Vec.prototype, "norm", { get: function () { return this.x * this.x + this.y * this.y; } });
  Vec.of = function (x) { return new Vec(x, Math.floor(x / 2) * 6); };
  exports.Vec = Vec;
  var sub = (exports.sub = function (a, b) { return a - b; });`;

const builds = {
  "an ES module": ["module", library],
  "a minified ES module": ["module", byEsbuild({ format: "esm", minify: true })],
  "esbuild's CommonJS": ["commonjs", byEsbuild({ format: "cjs", platform: "node" })],
  "TypeScript's ES5": ["commonjs", byTsc({ target: "ES5", module: "CommonJS" })],
  "a sloppy UMD wrapper": [
    "commonjs",
    `(function (root, factory) {
      if (typeof define === "function" && define.amd) define(["exports"], factory);
      else if (typeof exports === "object") factory(exports);
      else factory((root.lib = {}));
    })(this, function (exports) {
      function Vec(x, y) { if (!(this instanceof Vec)) return new Vec(x, y); this.x = x || 0; this.y = y || 0; }
      var proto = (Vec.prototype = { constructor: Vec, ${methods} });
      ${rest}
    });`,
  ],
  "helpers that define members in a loop": [
    "commonjs",
    `"use strict";
    function check(object, maker) { if (!(object instanceof maker)) throw new TypeError("Use new."); }
    function install(target, members) {
      for (var key in members) Object.defineProperty(target, key, { value: members[key], writable: true });
    }
    var Vec = (function () {
      function Vec(x, y) { check(this, Vec); this.x = x || 0; this.y = y || 0; }
      install(Vec.prototype, { ${methods} });
      return Vec;
    })();
    ${rest}`,
  ],
};

describe.each(["module", "commonjs"])("a %s project", (type) => {
  it.each(Object.entries(builds))("inlines from %s", (_name, [format, text]) => {
    const manifest = JSON.stringify({ name: "lib", version: "1.2.3", type: format, main: "lib.js" });
    const { code, inlined } = compareWithPackages(
      `${main}// file: node_modules/lib/package.json\n${manifest}\n// file: node_modules/lib/lib.js\n${text}`,
      { type },
    );
    expect(inlined).toEqual(expect.arrayContaining(["plus", "of", "sub", "norm"]));
    expect(/function run[^]*return total/.exec(code)[0]).not.toMatch(/new |\.plus|\.norm|\.isVec/);
  });

  it("takes the entry that its own format loads", () => {
    const exports = { ".": { browser: "./browser.js", import: "./esm.mjs", require: "./cjs.js" } };
    const { inlined } = compareWithPackages(
      `// file: main.ts
      import { which } from "lib";
      for (const n of [1]) console.log(which(n));
      // file: node_modules/lib/package.json
      ${JSON.stringify({ name: "lib", exports })}
      // file: node_modules/lib/browser.js
      exports.which = (n) => "browser" + n;
      // file: node_modules/lib/esm.mjs
      export const which = (n) => "esm" + n;
      // file: node_modules/lib/cjs.js
      "use strict"; exports.which = (n) => "cjs" + n;`,
      { type },
    );
    expect(inlined).toEqual(["which"]);
  });

  it("follows re-exports, namespaces, aliases and the project's own barrels", () => {
    const { inlined, kept } = compareWithPackages(
      `// file: main.ts
      import * as all from "./barrel.js";
      import { renamed } from "./barrel.js";
      const { half } = all.ops;
      for (const n of [8]) console.log(all.ops.twice(n), renamed(n), half(n), all.ops.limited(n * 100));
      // file: barrel.ts
      export { ops, triple as renamed } from "lib";
      // file: node_modules/lib/index.js
      "use strict";
      Object.defineProperty(exports, "__esModule", { value: true });
      exports.triple = exports.ops = void 0;
      const more = require("./more");
      exports.ops = require("./ops.js");
      Object.defineProperty(exports, "triple", { enumerable: true, get: function () { return more.triple; } });
      // file: node_modules/lib/more/index.js
      "use strict"; exports.triple = (n) => n * 3; exports.LIMIT = 500;
      // file: node_modules/lib/ops.js
      "use strict";
      var more = require("./more/");
      module.exports = { twice: (n) => n * 2, half(n) { return n / 2; }, limited: (n) => Math.min(n, more.LIMIT) };`,
      { type },
    );
    expect({ inlined, kept }).toEqual({ inlined: ["twice", "renamed", "half", "limited"], kept: [] });
  });

  it("imports what a body needs, copies a private helper, and reads a live export late", () => {
    const { inlined, code } = compareWithPackages(
      `// file: main.ts
      import { scaled, setFactor, boxed, fib } from "lib";
      for (const n of [2, 3]) { console.log(/* @inline always */ scaled(n), /* @inline always */ boxed(n), /* @inline always */ fib(n + 5)); setFactor(7); }
      // file: node_modules/lib/package.json
      { "name": "lib", "type": "module", "exports": "./index.js" }
      // file: node_modules/lib/index.js
      export * from "./parts.js";
      import { factor, Box } from "./parts.js";
      function slow(n) { return n < 2 ? n : slow(n - 1) + slow(n - 2); }
      export const scaled = (n) => n * factor, boxed = (n) => new Box(n), fib = (n) => slow(n) + 1;
      // file: node_modules/lib/parts.js
      export let factor = 5;
      export function setFactor(value) { factor = value; }
      export class Box { constructor(value) { this.value = value; } }`,
      { type },
    );
    expect(inlined).toEqual(expect.arrayContaining(["scaled", "boxed", "fib"]));
    expect(code).toContain("function slow");
  });
});

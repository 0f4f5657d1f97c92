// Legal JavaScript that TypeScript frowns on, or that only a sloppy script can have.
import { describe } from "vitest";
import { itRunsTheSame } from "../support/programs";

/** A script in which `body` is the body of an expanded function. */
const expanded = (body, around = "") => `(function () {
  ${around}
  /* @inline always */
  function subject() { ${body} }
  console.log(subject());
})();`;

const SUM = "/* @inline always */ function sum(xs) { let s = 0; for (const x of xs) s += x; return s; }";
const COUNT = "function* count() { for (let n = 1; ; n++) { console.log('gives', n); yield n; } }";

describe("in a script", () => {
  itRunsTheSame(
    {
      "a bare var repeats a catch parameter": expanded(
        "try { throw 1; } catch (e) { if (e) { var e; } console.log(e); } return e;",
        "var e = 'outer';",
      ),
      "a default assigns to its function's own name": expanded(
        "return typeof (function own(got = (function () { own = 1; return own; })()) { return got; })();",
      ),
      "a var assigns to a catch parameter": expanded(
        "try { throw 1; } catch (e) { var a = e, e = 2, b = e; console.log(e); } return [a, b, e];",
      ),
      "a pattern assigns to a catch parameter": expanded(
        "try { throw 1; } catch (e) { var [e, other = e] = [5]; console.log(e); } return [e, other];",
      ),
      "loop headers assign to catch parameters": expanded(`
        try { throw 1; } catch (e) {
          try { throw 2; } catch (f) { for (var e in { k: 1 }); for (var f = 7, n = 0; n < 2; n++) f++; console.log(f); }
          console.log(e);
        }
        return [e, f, n];`),
      "the caller's var repeats its catch parameter": `(function () {
        var e = "outer";
        /* @inline always */ function read() { return e; }
        (function () {
          try { throw 1; } catch (e) { if (e) { var e; } var e = e + 1; console.log(e, read()); }
          console.log(e, read());
        })();
      })();`,

      "a copy reads past the caller's repeated var": `(function () {
        const e = ["outer"];
        /* @inline always */ function read() { return e; }
        (function () { console.log(read()); try { throw 1; } catch (e) { var e; for (var [e] of [[2]]) console.log(e); } })();
      })();`,

      "the last of two functions wins": expanded(
        "const early = [f].map((g) => g()); function f() { return 1; } function f() { return 2; } return [early, f.name];",
      ),
      "a var starts as the function of its name": expanded(
        "const before = typeof f; var f = 1; function f() {} var g; function g() {} return [before, f, g.name];",
      ),
      "the caller has a var and a function of one name": `(function () {
        var f = "outer";
        /* @inline always */ function read() { return f; }
        (function () { var f; function f() {} console.log(f.name, read()); })();
      })();`,

      "a class keeps its inner name when the outer is assigned": expanded(`
        class Shape { owner() { return Shape.name; } }
        const made = new Shape();
        Shape = 0;
        return [made.owner(), Shape];`),
      "a class cannot assign to its inner name": expanded(`
        class Shape { static swap() { Shape = 1; } }
        try { Shape.swap(); } catch (error) { return [error.name, typeof Shape]; }`),
      "a helper inside a class reads the outer name": `(function () {
        "use strict";
        /* @inline always */ function outer() { return typeof Shape; }
        class Shape { both() { return [outer(), typeof Shape]; } }
        const made = new Shape();
        Shape = 0;
        console.log(made.both());
      })();`,
      "methods with unusual names": expanded(`
        class Odd { 7n() {} 0x10n() {} 1e3() {} "a b"() {} static constructor() { return "static"; } }
        return [Object.getOwnPropertyNames(Odd.prototype), Odd.constructor()];`),
      "a class takes its name from a computed key": `(function () {
        ${SUM}
        const make = (key) => ({ [key]: class {}, n: sum([1, 2]) });
        const symbol = Symbol("tag");
        console.log(make("Foo").Foo.name, make(symbol)[symbol].name, make({ toString: () => (console.log("once"), "k") }).k.name);
      })();`,

      "holes end patterns": expanded(
        `const [a, ,] = count(); let [,] = count(); [, ,] = count();
        for (const [b, ,] of [count()]) console.log(b);
        return [([[, ,], ,]) => a].map((f) => f([count()]));`,
        COUNT,
      ),
      "typeof of a missing global that a function hides": `(function () {
        /* @inline always */ function probe() { return typeof telemetry; }
        (function () { function telemetry() {} console.log(probe(), telemetry.name); })();
      })();`,

      "an inner function has its own arguments": `(function () {
        /* @inline always */ function subject(arguments) { return [arguments, function () { return arguments.length; }]; }
        const [given, inner] = subject(5);
        console.log(given, inner(1, 2));
      })();`,
      "an arrow's var arguments is an ordinary variable": `(function () {
        /* @inline always */ const subject = () => { var arguments = 5; return [arguments, function () { return arguments.length; }]; };
        const [given, inner] = subject();
        console.log(given, inner(1, 2));
      })();`,
      "a variable named arguments is read by a callback": `(function () {
        /* @inline always */ function later(callback) { return function () { return callback(); }; }
        let arguments = "mine";
        arguments += "!";
        console.log(later(() => arguments)(1));
      })();`,
      "arguments and parameters are one": `(function () {
        /* @inline always */ function twice(x, between) { return [x, between(), x]; }
        /* @inline always */ function make(k) { return function (a) { arguments[0] = k; return a; }; }
        function change(list) { list[0] = "changed"; }
        (function (a) { const all = arguments; console.log(twice(a, () => change(all)), a, make(2)(1)); })("given");
      })();`,
      "var arguments starts as the arguments object": `// refused: TS9900012
        ${expanded("var arguments; return typeof arguments;")}`,
      "arguments is assigned": `// refused: TS9900012
        ${expanded("arguments = 3; return typeof globalThis.arguments;")}`,
      "a variable named eval makes a direct eval": `// refused: TS9900012
        ${expanded("var local = 4; return (function (eval) { return eval('local'); })(eval);")}`,
      "a for-in variable has an initialiser": `// refused: TS9900012
        ${expanded("for (var key = 'first' in {}); return key;")}`,
      "a for-in variable is called let": `// refused: TS9900012
        ${expanded("var let; outer: for (let in { key: 1 }) continue outer; return [let];")}`,
      "a loop's body is a variable called let": `// refused: TS9900012
        ${expanded("while (false) let // a line break\n{}\nreturn 1;")}`,
      "a variable called yield is read in a generator": `(function () {
        var yield = [1].length;
        /* @inline always */ function read() { return yield; }
        console.log([...(function* () { return console.log(read()); })()]);
      })();`,
      "a global called await is read in an async function": `// refused: TS9900021
        /* @inline always */ function kind() { return typeof await; }
        (async function () { console.log(kind()); })();`,
      "strings that are not directives": expanded(String.raw`return [
        function () { ; "use strict"; return !this; },
        function () { ("use strict"); return !this; },
        function () { "use\x20strict"; return !this; },
        function () { "use strict" ; return !this; },
      ].map((f) => f());`),

      "using in a loop's header disposes once": `(function () {
        Symbol.dispose ??= Symbol("dispose");
        ${SUM}
        const open = (n) => ({ n, [Symbol.dispose]() { console.log("dispose", n); } });
        let turn = 0;
        for (using a = open(1), b = open(sum([a.n, 2])); turn < sum([b.n]); turn++) continue;
        console.log(turn);
      })();`,
    },
    { compiler: "5.9", compilerOptions: { strict: false } },
  );
});

describe("in a module", () => {
  const helper = (declarations) => `${declarations}
    /* @inline always */ export function read() { return Size.of; }`;
  itRunsTheSame(
    {
      "a constant has the name of an imported type": `import { read } from "./after"; console.log(read());`,
      "a var has the name of a type that is imported later": `import { read } from "./before"; console.log(read());`,
    },
    {
      shared: {
        "types.ts": "export interface Size { of: number }",
        "after.ts": helper(`import { Size } from "./types"; const Size: Size = { of: [1].length };`),
        "before.ts": helper(`var Size: Size = { of: [1].length }; import { Size } from "./types";`),
      },
      compilerOptions: { noCheck: false },
    },
  );
});

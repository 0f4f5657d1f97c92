// Libraries and their clients. Each client must give the same result whichever side has the transformer.
import type { Files } from "./workspace";

export interface Scenario {
  /** A package that the library depends on. */
  base?: Files;
  library: Files;
  manifest?: object;
  compilerOptions?: object;
  /** The client's main.ts. */
  client: string;
  /** What the client must inline when it optimises. */
  inlined: string[];
  /** A client with no transformer cannot use it. */
  needsTransformer?: true;
}

export const SCENARIOS: Record<string, Scenario> = {
  "every form of declaration": {
    library: {
      "index.ts": `
        /** @inlinable */ export function declared(x: number, y = x + 1) { return x * y; }
        /** @inlinable */ export const arrow = <T>(x: T): [T] => [x], other = 2;
        /** @inlinable */ export const expression = function (x: number) { return -x; };
        export function overloaded(x: string): string;
        export function overloaded(x: number): number;
        /** @inlinable */ export function overloaded(x: string | number) { return x; }
        /** @inlinable */ function local(x: number) { return { x, twice: 2 * x }; }
        export { local as renamed };
        /** @inlinable */ export function isText(x: unknown): x is string { return typeof x === "string"; }
        /** @inlinable */ export function curried(x: number) { return (y: number) => x + y; }
        /** @inlinable */ export function spread({ a }: { a: number }, ...rest: number[]) { return a + rest.length; }
        export namespace Outer.Inner { /** @inlinable */ export function nested(x: number) { return x + 7; } }
        export class Vector {
          constructor(readonly x: number) {}
          /** @inlinable */ static of(x: number) { return new Vector(x); }
          /** @inline always */ dot(other: Vector) { return this.x * other.x; }
          /** @inline always */ get size() { return Math.abs(this.x); }
        }`,
    },
    client: `
      import * as lib from "lib";
      import { arrow, declared, renamed, Vector } from "lib";
      export const result = [
        /* @inline always */ declared(2), /* @inline always */ arrow("a"), /* @inline always */ lib.expression(3),
        /* @inline always */ lib.overloaded("s"), /* @inline always */ renamed(4), /* @inline always */ lib.isText(1),
        /* @inline always */ lib.curried(1)(2), /* @inline always */ lib.spread({ a: 1 }, 2, 3), lib.other,
        /* @inline always */ lib.Outer.Inner.nested(1), /* @inline always */ Vector.of(-3).dot(new Vector(2)),
        new Vector(-5).size,
      ];`,
    inlined: ["arrow", "curried", "declared", "dot", "expression", "isText", "nested", "of", "overloaded", "size"],
  },

  "a body that declares its namespace's name": {
    library: {
      "index.ts": `
        export namespace Grid {
          export let size = 2;
          /** @usableFromInline */ const margins = [3];
          /** @inlinable */ export function grow() { function Grid() {} return [Grid.name, ++size, margins[0]]; }
          export namespace Row {
            /** @inlinable */ export function width() { const Row = 4; function Grid() { return size; } return Grid() * Row; }
          }
        }`,
    },
    client: `
      import { Grid } from "lib";
      export const result = [/* @inline always */ Grid.grow(), /* @inline always */ Grid.Row.width(), Grid.size];`,
    inlined: ["grow", "width"],
  },

  "default exports through a barrel": {
    library: {
      "named.ts": `/** @inlinable */ export default function named(x: number) { return x + 1; }`,
      "anonymous.ts": `/** @usableFromInline */ const two = [2];
        /** @inlinable */ export default function (x: number) { return x + two[0]; }`,
      "arrow.ts": `/** @inlinable */ export default (x: number) => x + 3;`,
      "later.ts": `/** @inlinable */ const later = (x: number) => x + 4; export default later;`,
      "box.ts": `export default class {
        /** @usableFromInline */ private value = 5;
        /** @inline always */ read() { return this.value; }
      }`,
      "index.ts": ["named", "anonymous", "arrow", "later", "box"]
        .map((name) => `import ${name} from "./${name}.js"; export { ${name} };`)
        .concat(
          `import six from "./six.js"; export { default as renamed } from "./six.js";
          /** @inlinable */ export function seven() { return six() + 1; }`,
        )
        .join("\n"),
      "six.ts": `export default function six() { return 6; }`,
    },
    client: `
      import { anonymous, arrow, box, later, named, seven } from "lib";
      export const result = [/* @inline always */ named(0), /* @inline always */ seven(), /* @inline always */ anonymous(0),
        /* @inline always */ arrow(0), /* @inline always */ later(0), /* @inline always */ new box().read()];`,
    inlined: ["later", "read"],
  },

  "private state behind an exports map": {
    library: {
      "state.ts": `
        /** @usableFromInline */ let count = 0;
        /** @usableFromInline */ const log: string[] = [];
        /** @usableFromInline */ function note(text: string) { log.push(text); }
        /** @usableFromInline */ class Ticket { constructor(readonly id: number) {} }
        /** @usableFromInline */ enum Kind { Odd = 1, Even }
        export let last = "none";
        /** @inlinable */ export function issue(who: string) {
          note(who); last = who; [count] = [count + 1];
          return [new Ticket(count++).id, Kind[Kind.Even], { count }];
        }
        export function audit() { return [count, log, last]; }`,
      "middle.ts": `import { audit, issue } from "./state.js"; export { audit, issue };`,
      "index.ts": `export * from "./middle.js";`,
    },
    client: `
      import { audit, issue } from "lib";
      const count = "mine", log = "too";
      export const result = [/* @inline always */ issue(count), issue(log), /* @inline never */ issue("c"), audit()];`,
    inlined: ["issue"],
  },

  "names from the library's other modules and from Node": {
    library: {
      "node.d.ts": `declare module "node:path" { export function basename(name: string): string; }`,
      "util.ts": `
        export function helper(x: number) { return x * 3; }
        export let live = 1;
        export function bump() { live++; }
        /** @usableFromInline */ export function promised(x: number) { return x * 5; }
        /** @usableFromInline */ export let level = 1;
        export function raise() { level++; }
        /** @inlinable */ export function deep(x: number) { return promised(x) + level; }
        export default function fallback() { return "fallback"; }`,
      "api.ts": `
        import { basename } from "node:path";
        import fallback, { bump, deep, helper as triple, level, live, promised, raise } from "./util.js";
        import * as util from "./util.js";
        /** @inlinable */ export function all(x: number) {
          bump(); raise();
          return [triple(x), live, level, promised(x), /* @inline always */ deep(x), util.helper(x), util.live,
            util.promised(x), /* @inline always */ util.deep(x), fallback(), basename("/a/b")];
        }`,
      "index.ts": `export { all } from "./api.js";`,
    },
    client: `import { all } from "lib"; export const result = [/* @inline always */ all(1), /* @inline always */ all(2)];`,
    inlined: ["all"],
  },

  "constants and enums": {
    library: {
      "flags.ts": `export const enum Flag { Read = 1, Write = 2, Name = "name", Negative = -1 }
        export enum Level { Low, High }`,
      "index.ts": `
        import { Flag, Level } from "./flags.js";
        import * as flags from "./flags.js";
        /** @usableFromInline */ const enum Local { Seven = 7 }
        export const enum Shared { Eight = 8 }
        /** @inlinable */ export const MASK = (1 << 4) - 1, ZERO = -0, BIG = 2n ** 64n, TEXT = "*/", NOTHING = null;
        /** @inlinable */ /** @usableFromInline */ const HIDDEN = 3;
        export const OPEN = 9;
        /** @inlinable */ export function read(x: number) {
          const enum Inner { Six = 6 }
          return [x & MASK, Object.is(ZERO, -0), String(BIG), TEXT, NOTHING, HIDDEN, OPEN, Flag.Write, Flag["Name"],
            2 - Flag.Negative, Level.High, Local.Seven, Shared.Eight, flags.Flag.Read, Inner.Six];
        }`,
    },
    client: `import { read } from "lib"; export const result = /* @inline always */ read(255);`,
    inlined: ["read"],
  },

  "namespaces with private members": {
    library: {
      "index.ts": `
        export namespace Pool {
          /** @usableFromInline */ let next = 0;
          /** @usableFromInline */ export function format(id: number) { return "#" + id; }
          export const step = 2;
          /** @inlinable */ export function take() { next += step; return format(next); }
        }
        export namespace OnlyHidden { /** @usableFromInline */ export function one() { return 1; } }
        /** @usableFromInline */ namespace Secret { export const two = () => 2; }
        /** @inlinable */ export function sum() { return OnlyHidden.one() + Secret.two(); }`,
    },
    client: `import { Pool, sum } from "lib";
      export const result = [/* @inline always */ Pool.take(), /* @inline never */ Pool.take(), /* @inline always */ sum()];`,
    inlined: ["sum", "take"],
  },

  "hidden declarations that the public types mention": {
    library: {
      "inner.ts": `
        /** @usableFromInline */ export function make() { return { size: 1 }; }
        /** @usableFromInline */ export let total = 2;
        /** @usableFromInline */ export const Mode = { fast: 3 };
        export type Mode = keyof typeof Mode;
        export const /** @usableFromInline */ first = [4], second = 5;
        /** @usableFromInline */ function fallback() { return 6; }
        export default fallback;
        export type Made = ReturnType<typeof make>;`,
      "index.ts": `
        import fallback, { first, make, Mode, total } from "./inner.js";
        import * as inner from "./inner.js";
        export { Mode, second, type Made } from "./inner.js";
        export type Size = ReturnType<typeof make>["size"] | typeof total | (typeof inner.first)[0];
        export type Again = ReturnType<typeof import("./inner.js").make>;
        export interface Shape { area(): number }
        export class Square implements Shape {
          /** @usableFromInline */ area() { return 4; }
          /** @usableFromInline */ side = 2;
          /** @usableFromInline */ scale = 3;
          /** @inline always */ describe() { return [this.area(), this.side, this.scale]; }
        }
        export type Side = Square["side"];
        /** @inlinable */ export function gather() { return [make().size, total, Mode.fast, first[0], fallback()]; }`,
    },
    client: `
      import { gather, second, Square, type Again, type Made, type Mode, type Side, type Size } from "lib";
      const typed: [Made, Again, Mode, Side] = [{ size: 1 }, { size: 2 }, "fast", 3];
      const size = (value: Size): number => value;
      export const result = [/* @inline always */ gather(), second, new Square().describe(), typed, size(1)];`,
    inlined: ["describe", "gather"],
  },

  "bodies that a client must call rather than expand": {
    library: {
      "index.ts": `
        /** @usableFromInline */ class Maths { /** @inline always */ static half(x: number) { return x / 2; } }
        /** @inline always */ /** @export(interface) */ export function closed(x: number) { return x + 1; }
        /** @inline never */ export function cold(x: number) { return x + 2; }
        class Base { name() { return "base"; } }
        export class Counter extends Base {
          #count = 0;
          /** @inline always */ next() { return ++this.#count; }
          /** @inline always */ parent() { return super.name(); }
        }
        /** @inlinable */ export function factorial(n: number): number { return n > 1 ? n * factorial(n - 1) : 1; }
        /** @inlinable */ export function mixed(x: number) {
          return [/* @inline always */ Maths.half(x), /* @inline always */ closed(x), cold(x)];
        }`,
    },
    client: `import { closed, Counter, factorial, mixed } from "lib";
      export const result = [/* @inline always */ mixed(4), closed(1), new Counter().next(), new Counter().parent(), factorial(5)];`,
    inlined: ["mixed"],
  },

  "functions emitted into the client": {
    library: {
      "small.ts": `
        /** @usableFromInline */ let calls = 0;
        /** @alwaysEmitIntoClient */ export function inner(x: number) { calls++; return x + calls; }
        /** @export(implementation) */ export const even = (n: number): boolean => n === 0 || odd(n - 1);
        /** @export(implementation) */ export const odd = (n: number): boolean => n !== 0 && even(n - 1);
        /** @alwaysEmitIntoClient */ export function* count(n: number) { for (let i = 0; i < n; i++) yield i; }
        /** @alwaysEmitIntoClient */ export default function (x: number) { return x * 10; }
        /** @alwaysEmitIntoClient */ export function total(..._: number[]) { return arguments.length; }`,
      "index.ts": `
        import tenfold, { inner } from "./small.js";
        export { count, even, total, default as tenfold } from "./small.js";
        export * as small from "./small.js";
        /** @inlinable */ export function outer(x: number) { return inner(x) + tenfold(x); }
        export function ordinary(x: number) { return [x].map(inner); }
        export namespace Space { /** @alwaysEmitIntoClient */ export function spaced(x: number) { return inner(x); } }`,
    },
    client: `
      import { count, even, ordinary, outer, small, Space, tenfold, total } from "lib";
      export const result = [/* @inline always */ outer(1), /* @inline never */ outer(1), ordinary(1), [3, 4].map(even),
        [...count(2)], /* @inline never */ tenfold(2), small.odd(3), Space.spaced(1), total(1, 2), even === even];`,
    inlined: ["outer"],
    needsTransformer: true,
  },

  "a chain of two libraries": {
    base: {
      "core.ts": `
        /** @usableFromInline */ let seed = 1;
        /** @usableFromInline */ function mix(x: number) { return x * 31; }
        /** @inlinable */ export const SALT = 5;
        /** @inlinable */ export function next() { return (seed = mix(seed) % 1000); }
        /** @inline always */ export function salted(x: number) { return mix(x) + SALT; }
        /** @alwaysEmitIntoClient */ export function copied(x: number) { return mix(x) + 1; }
        export function opaque(x: number) { return x - 1; }`,
      "index.ts": `export { copied, next, opaque, SALT, salted } from "./core.js";`,
    },
    library: {
      "api.ts": `
        import { copied, next, opaque, SALT, salted } from "base";
        import * as base from "base";
        /** @inlinable */ export function roll(x: number) {
          return [/* @inline always */ next(), salted(x), copied(x), opaque(x), SALT, base.salted(x), base.copied(x)];
        }`,
      "index.ts": `export { roll } from "./api.js"; export { next as again } from "base";`,
    },
    client: `import { again, roll } from "lib";
      export const result = [/* @inline always */ roll(1), /* @inline never */ roll(2), /* @inline always */ again()];`,
    inlined: ["again", "roll"],
  },

  "a library that re-exports all of another": {
    base: {
      "index.ts": `/** @usableFromInline */ const table = [1, 2];
        /** @inlinable */ export function look(i: number) { return table[i]; }
        /** @alwaysEmitIntoClient */ export function last() { return look(1); }`,
    },
    library: { "index.ts": `export * from "base"; export * as grouped from "base";` },
    client: `import { grouped, last, look } from "lib";
      export const result = [/* @inline always */ look(0), /* @inline never */ last(), /* @inline always */ grouped.look(1)];`,
    inlined: ["look"],
    needsTransformer: true,
  },

  "two entry points and an import cycle": {
    manifest: { exports: { ".": "./dist/index.js", "./extra": "./dist/extra.js" } },
    library: {
      "a.ts": `import { b } from "./b.js"; export { b };
        /** @usableFromInline */ const fromA = ["a"];
        /** @inlinable */ export function a(n: number): string { return n ? b(n - 1) : fromA[0]; }`,
      "b.ts": `import { a } from "./a.js"; export { a };
        /** @usableFromInline */ const fromB = ["b"];
        /** @inlinable */ export function b(n: number): string { return n ? a(n - 1) : fromB[0]; }`,
      "index.ts": `export { a } from "./a.js";`,
      "extra.ts": `export { b } from "./b.js";`,
    },
    client: `import { b } from "lib/extra"; export const result = [/* @inline always */ b(1), b(2), b(5)];`,
    inlined: ["b"],
  },

  "awkward text, with comments removed and internals stripped": {
    compilerOptions: { removeComments: true, stripInternal: true, declarationMap: true, newLine: "crlf" },
    library: {
      "index.ts": [
        "/** @internal */ export function internal() { return 1; }",
        "export class Box { /** @usableFromInline */ secret = 2; /** @inline always */ open() { return this.secret; } }",
        "/** @inlinable */ export function text(é: number): { a: unknown[];\n b: 1 } {",
        "  /* a comment */ // and another",
        '  const a = ["*/ /* // \\\\ \\u2028 \\ud800 😀 </script>", /a*/.source, `line\n*/${é}`, String.raw`\\n*/`,',
        "    '/*ts-inlinable:1 0 {}*/', '/* @inline alwyas */', internal(), 1_000, é /* @__PURE__ */ * /x*/.source.length];",
        "  return { a, b: 1 };",
        "}",
      ].join("\n"),
    },
    client: `import { Box, text } from "lib"; export const result = [/* @inline always */ text(1), new Box().open()];`,
    inlined: ["open", "text"],
  },

  "frozen and inlinable classes": {
    library: {
      "index.ts": `export * from "./shapes.js"; export { Point as Spot, log } from "./point.js"; export { default as Tag } from "./tag.js";`,
      "tag.ts": `/** @frozen @inlinable */ export default class { constructor(readonly text = "tag") {} shout() { return this.text + "!"; } }`,
      "point.ts": `
        export const log: string[] = [];
        /** @usableFromInline */ let count = 0;
        /** @frozen @inlinable */ export class Point {
          private serial = ++count;
          unset?: number;
          "odd */ key" = 1;
          constructor(public x: number, public y = x + 1) { log.push("point " + x); }
          moved(by: number) { this.x += by; return this; }
          plus(other: Point) { return new Point(this.x + other.x, this.y + other.y); }
          get sum() { return this.x + this.y + this.serial; }
          set sum(value) { this.x = value - this.y; }
          private secret() { return 5; }
          /** @export(interface) */ told() { return this.secret() + this.x; }
        }`,
      "shapes.ts": `
        import { log, Point } from "./point.js";
        /** @frozen @inlinable */ export class Circle extends Point {
          area: number;
          constructor(radius: number, ...rest: number[]) { super(radius, rest.length); this.area = 3 * radius * radius; }
        }
        /** @frozen @inlinable */ export class Dot extends Circle { ink = log.push("dot"); }
        /** @frozen */ export class Safe { #code = 7; /** @inlinable */ twice() { return this.open() * 2; } open() { return this.#code; } }
        export class Open { size = 1; grown() { return this.size + 1; } }
        /** @frozen @inlinable */ export class Shut extends Open { more() { return this.grown() + 1; } }
        /** @inlinable */ export class Loose { name() { return "loose"; } static make() { return new Loose(); } }
        /** @frozen @inlinable */ export class Odd { n = 1; static [Symbol.hasInstance](_: unknown) { return false; } }
        /** @inlinable */ export class Clock { static now() { return 1; } }
        Object.assign(Clock, { now: () => 2 });
        export const now = () => Clock.now();
        export namespace Grid { /** @frozen @inlinable */ export class Cell { constructor(readonly n: number) {} next() { return new Cell(this.n + 1); } } }`,
    },
    client: `import { Circle, Clock, Dot, Grid, log, Loose, now, Odd, Safe, Shut, Spot, Tag } from "lib";
      class Pin extends Spot { depth = this.x * 2; deep() { return super.moved(1).sum + this.depth; } }
      class Tight extends Loose { name() { return "tight"; } }
      const kept: Spot[] = [];
      function use(n: number, given: Spot, loose: Loose) {
        const point = new Spot(n).moved(2).plus(given);
        point.sum += 4;
        if (n > 1) kept.push(point);
        point.moved(10);
        const dot = new Dot(n, 1, 2);
        return [point.sum, dot.area + dot.ink + dot.sum, dot instanceof Circle, /* @inline */ new Pin(n).deep(), new Spot(n).told(),
          new Safe().twice(), new Shut().more(), loose.name(), Loose.make().name(), new Odd() instanceof Odd,
          new Grid.Cell(n).next().n, new Tag().shout(), { ...new Spot(n) }, "unset" in new Spot(n)];
      }
      export const result = [use(1, new Spot(5), new Loose()), use(2, new Circle(3), new Tight()), log, Clock.now(), now(),
        kept.map((each) => [each instanceof Spot, Object.entries(each), each.told()])];`,
    inlined: ["Cell", "Dot", "Spot", "Tag", "make", "more", "moved", "next", "plus", "shout", "sum", "twice"],
  },

  "a library written in JavaScript": {
    compilerOptions: { allowJs: true },
    library: {
      "index.js": `
        /** @usableFromInline */ const offset = [1];
        /** @usableFromInline */ export function hidden() { return 2; }
        /** @inlinable\n @param {number} x */ export function shift(x) { return x + offset[0] + hidden(); }
        /** @inlinable\n @param {number} x */ export const twice = (x) => 2 * x;`,
    },
    client: `import { shift, twice } from "lib"; export const result = [/* @inline always */ shift(1), /* @inline always */ twice(2)];`,
    inlined: ["shift", "twice"],
  },
};

// The small idioms: that they go, that hostile data cannot tell, and that `verify` checks what they rest on.
import { describe, expect, it } from "vitest";
import { compare } from "../support/build";
import { itRunsTheSame } from "../support/programs";

const compilerOptions = { lib: ["ES2022"] };
const [PROVED, TRUSTED] = [{ auto: "all" }, { auto: "all", trust: "types" }];

const EVERYDAY = `
  enum Cell { Floor, Wall }
  const STEPS = [[0, 1], [1, 0]];
  export function pairs(stock: Record<string, number>) {
    return Object.fromEntries(Object.entries(stock).filter(([, n]) => n > 0).map(([key, n]) => [key + "!", n * 2]));
  }
  export function dear(prices: Map<string, number>) { return [...prices].filter(([, price]) => price > 1).length; }
  export function names(prices: Map<string, number>) { let all = ""; for (const [name, n] of prices) all += name + n; return all; }
  export function widest(size: number) { return Math.max(...Array.from({ length: size }, (_, i) => (i * 3) % 5)); }
  export function total(list: number[]) { return [...list].reduce((sum, n) => sum + n, 0); }
  export function doubled(set: Set<number>) { return Array.from(set, (n) => n * 2); }
  export function open(cell: Cell) { return [Cell.Floor, 7].includes(cell); }
  export function steps(x: number) { let sum = 0; for (const [dx, dy] of STEPS) sum += x * dx + dy; return sum; }
  export function gcd(a: number, b: number) { while (b) [a, b] = [b, a % b]; return a; }
  export function first(list: number[]) { const [a, b = 2] = list; return a + b; }
  export function tail(list: number[]) { const [head, ...others] = list; return [others, head]; }
  export function dot([x, y]: [number, number], scale: number) { return (x + y) * scale; }
  export function byId(ids: number[]) { return new Map(ids.map((id) => [id, -id])); }
  export function byName(names: string[]) { return Object.fromEntries(names.map((name) => [name, 1])); }
  export function asObject(prices: Map<string, number>) { return Object.fromEntries(prices); }
  export function cost(prices: Map<string, number>) { let sum = 0; for (const [, n] of prices) sum += n; return sum; }
  export function squares(size: number) { return Array(size).fill(0).map((zero, i) => zero + i * i); }
  export function most(list: number[]) { return /* @inline */ Math.max(0, ...list); }
  export function least(list: number[]) { return Math.min(...list.map((n) => n)); }
  const prices = new Map([["a", 1], ["b", 2]]);
  console.log(tail([1, 2]), dot([1, 2], 3), byId([1]), byName(["a"]), asObject(prices), cost(prices), squares(3), most([2]), least([2]));
  console.log(pairs({ a: 0, b: 2 }), dear(prices), names(prices), widest(4), total([1, 2]));
  console.log(doubled(new Set([1])), open(0), open(1), steps(3), gcd(12, 18), first([1]));`;

/** The functions of that program, as `auto` leaves them. */
function functionsUnder(trust?: string): string {
  const text = compare(EVERYDAY, { options: { auto: true, trust }, compilerOptions }).emitted["main.js"];
  return text.slice(text.indexOf("export function"), text.indexOf("const prices"));
}

it("leaves none of them under auto, though no function is called in a loop", () => {
  const text = functionsUnder("types");
  expect(text).not.toMatch(/entries|Array\.from|includes|Cell\.|STEPS|\[\.\.\.list|\(\.\.\.|=>|\[a, b|\[name/);
  expect(text).not.toMatch(/fromEntries|\[head|\[x, y|new Map\(\w|\[, n|fill|max\(0, \.\.\./);
  expect(text).toContain("[...prices.values()]");
});

it("rewrites with no promise all that needs none", () => {
  const text = functionsUnder();
  expect(text).not.toMatch(/fromEntries\(Object|Array\.from\(\{|includes|STEPS|\[a, b\]/);
  for (const kept of ["Object.entries(stock)", "[...list]", "Array.from(set,", "[name, n] of prices", "[a, b = 2]"])
    expect(text).toContain(kept);
});

it("changes nothing in code that runs once", () => {
  const source = "enum E { A } console.log([E.A].includes(0), Object.keys({ a: 1 }).map((key) => key + key));";
  const { emitted, plain } = compare(source, { options: { auto: true }, compilerOptions });
  expect(emitted).toEqual(plain);
});

it("leaves a lone method outside loops, whose loop would save no array", () => {
  const source = `
    export const total = (stock: Record<string, number>) => Object.values(stock).reduce((sum, n) => sum + n, 0);
    export const padded = (list: number[]) => [0, ...list.map((n) => -n)];
    console.log(total({ a: 1 }), padded([1]));`;
  const { emitted } = compare(source, { options: { auto: true, trust: "types" }, compilerOptions });
  expect(emitted["main.js"]).not.toContain("for (");
});

const FAILS =
  "const fails = (run: () => unknown) => { try { return run(); } catch (error: any) { return error.name; } };";
const ODD = "Object.assign([1, 2], { [Symbol.iterator]: () => [8, 9].values() })";

const HOSTILE = {
  "an async or recursive callback walks an array that is not made": `
    const stock: Record<string, number> = { a: 1, b: 2 };
    console.log(Object.values(stock).map(function down(n): number { return n > 0 ? down(n - 1) + 2 : 0; }));
    Object.keys(stock).forEach(async (key) => console.log(key));`,
  "a resource changes an array as it is disposed of": `
    Symbol.dispose ??= Symbol();
    function copy(list: number[], lock: any) { return [...list].map((n) => { { using held = lock; } return n; }); }
    for (const list of [[1, 2]]) console.log(copy(list, { [Symbol.dispose]() { list[1] = 7; } }), [1].includes(1));`,
  "an enum is changed": `
    export enum Kept { A = 1 } enum Assigned { A = 1 } enum Handed { A = 1 } enum Computed { A = 1, B = JSON.parse('"A"') }
    namespace Outer { export enum Inner { A = 1 } }
    function read() {
      enum Local { A = 1 }
      (Local as any).A++;
      return [Kept.A, Assigned.A, Handed.A, Computed.A, Outer.Inner.A, Local.A];
    }
    (Assigned as any).A = 2;
    Reflect.set(Handed, "A", 3);
    (Outer as any).Inner = { A: 4 };
    console.log(read());`,
  "a __proto__ key stays a key": `
    const copy = Object.fromEntries(Object.entries(JSON.parse('{"__proto__":{"x":1}}') as Record<string, object>).map(([k, v]) => [k, v]));
    console.log(Object.keys(copy), copy.x);`,
  "a key that becomes __proto__ stays a key": `
    function make(key: string) { return Object.fromEntries([1].map((n) => [key, { n }])); }
    for (const key of JSON.parse('[["__proto__"]]')) console.log(Object.keys(make(key)));`,
  "a key is converted after every callback": `
    console.log(Object.fromEntries([1, 2].map((n) => { console.log(n); return [{ toString: () => (console.log("key"), "k") }, n]; })));`,
  "a callback puts another key in the array": `
    const keys = ["__proto__"];
    console.log(Object.keys(Object.fromEntries(Object.keys({ a: 1, b: 2 }).filter((key) => key !== "c").map((key, _, all: any) => {
      all[1] = keys;
      return [key, {}];
    }))));`,
  "a getter deletes a later key": `
    const object = { get a() { delete (this as any).b; return 1; }, b: 2, c: 3 };
    console.log(Object.entries(object).map(([key, value]) => key + value));`,
  "a record changes under the loop": `
    const record: Record<string, number> = { a: 1, b: 2 };
    for (const [key, value] of Object.entries(record)) { delete record.b; record.c = 3; console.log(key, value); }`,
  "a field of the record is stored under the loop": `
    function run(record: Record<string, number>, same: { b: number }) {
      let sum = 0;
      for (const [, value] of Object.entries(record)) { same.b = 9; sum += value; }
      return sum;
    }
    for (const size of [0, 30]) {
      const record: any = { a: 1, b: 2 };
      for (let key = 0; key < size; key++) record["k" + key] = key;
      console.log(Reflect.apply(run, 0, [record, record]));
    }`,
  "a default changes the record under the loop": `
    function run(record: Record<string, number | undefined>) {
      let sum = 0;
      for (const [, value = (record.b = 9)] of Object.entries(record)) sum += value;
      return sum;
    }
    console.log([{ a: undefined, b: 2 }].map(run));`,
  "a disposal changes the array under its spread": `
    (Symbol as any).dispose ??= Symbol();
    function run(list: number[]) {
      const changer = { [(Symbol as any).dispose]: () => (list[1] = 9) };
      let sum = 0;
      for (const n of [...list]) { using held = changer as any; sum += n; }
      return sum;
    }
    console.log([[1, 2]].map(run));`,
  "a Map changes under the chain": `
    const map = new Map([[1, 2], [3, 4]]);
    console.log([...map].map(([key, value]) => (map.delete(3), map.set(5, 6), key + value)));`,
  "an array changes under its spread": `
    function run(list: number[]) {
      console.log([...list].map((n) => (list[1] = n + 5)), [...list.keys()].reduce((a, b) => a + b, list.pop()!));
      for (const n of [...list]) list[1] = n + 7;
      return list;
    }
    console.log([[1, 2, 3]].map(run));`,
  "a Set grows under Array.from": `
    const set = new Set([1]);
    console.log(Array.from(set, (n) => (set.add(Math.min(n + 1, 3)), n)), Array.from(set, (n) => n).map((n) => set.delete(3) && n));`,
  "a filter changes a pair": `
    
    console.log(Object.fromEntries(Object.entries({ a: 1, b: 2 }).filter((pair) => { pair[0] = ["__proto__"] as any; return true; })));`,
  "a comparison makes a pair longer": `
    console.log(Object.entries({ a: 1, b: 2 }).sort((a: any, b) => a.push(3) && 0).filter(([, n]) => n));`,
  "a closure sees the pair that the result holds": `
    const later: (() => unknown)[] = [];
    const pairs = Object.entries({ a: 1 }).filter((pair) => later.push(() => pair[1])).filter(([key]) => later.push(() => key));
    pairs[0][1] = 5;
    console.log(later[0]());`,
  "a rest element sees both halves": "console.log(Object.entries({ a: 1 }).map(([...all]) => all));",
  "a length is converted and checked": `${FAILS}
    for (const length of [2.5, -1, NaN, "2", undefined, Infinity, BigInt(1)] as any[])
      console.log(fails(() => Array.from({ length }, (_, i) => (console.log(i), i.toFixed(i * 60))).forEach(() => 0)));`,
  "Array.from passes two arguments": "console.log(Array.from({ length: 1 }, (...all) => all.length));",
  "Math.max keeps NaN and the zeros": `
    for (const list of [[], [-0, 0], [0, -0], [1, NaN, 2]])
      console.log(Math.max(...Array.from(list).map((n) => +n)), Math.min(...Array.from(list).map((n) => +n)), Math.max(-0, ...Array.from(list).map((n) => -n)));`,
  "Math.max converts after every callback": `
    console.log(Math.max(...[1, 2].map((n): any => (console.log(n), { valueOf: () => (console.log("valueOf"), n) }))));`,
  "includes finds NaN and evaluates every element": `
    for (const n of [NaN, 0, 1]) console.log([NaN, -0].includes(n), [n, (console.log("all"), 5)].includes((console.log("last"), NaN)));`,
  "a default runs after the iterator has ended": `
    function run(list: number[]) { const [a = list.push(1, 2), b] = list; const [c] = list; return [a, b, c]; }
    console.log([[]].map(run));`,
  "the valueOf of an item changes the list of Math.max": `
    function run(list: any[]) { return [Math.max(...list), Math.min(0, ...list)]; }
    const odd: any[] = [1, { valueOf: () => ((odd[2] = 9), 2) }, 3];
    console.log([odd, [], [-0, 0], [1, NaN, 2], ["7", 1]].map(run));`,
  "a default takes from the rest": `
    function run(list: number[]) { const [a = list.pop(), ...b] = list; const [, , ...c] = list; return [a, b, c]; }
    console.log([[undefined as any, 2, 3], []].map(run));`,
  "the rest of a typed array is a plain one": `
    function run(list: Uint8Array) { const [a, ...b] = list; return [Array.isArray(b), [1].includes(a)]; }
    console.log([new Uint8Array(2)].map(run));`,
  "a default stands in for a Map's value": `
    function run(map: Map<number, number | undefined>) {
      for (const [, n = 5] of map) console.log(n);
      for (const [key] of map) console.log(key, map.size < 3 && map.set(map.size + 1, 0));
    }
    [new Map([[1, undefined]])].map(run);`,
  "a Map's keys become an object's": `
    function run(map: Map<any, object>) { const made = Object.fromEntries(map); return [Object.keys(made), made.x, [1].includes(1)]; }
    console.log([new Map<any, object>([["__proto__", { x: 1 }], [["__proto__"], { x: 2 }], [-0, {}]])].map(run));`,
  "a Map keeps the place of a repeated key":
    "console.log([...new Map([1, -0, 2, 0, NaN, NaN].map((n, i) => [n, i]))]);",
  "a sink meets the holes that a map leaves": `${FAILS}
    for (const list of [[1, 2, 3]]) console.log(Math.max(...list.map((n) => (list.pop(), +n))));
    for (const list of [[1, 2, 3]]) console.log(fails(() => Object.fromEntries(list.map((n) => ["k" + list.pop(), n]))));
    console.log([1].includes(1));`,
};

const UNTYPED = {
  "a parameter that has no type is no tuple": `
    function second([, b]) { return b; }
    const listed = <F>(run: F) => [run];
    console.log(second(new Set([1, 2]) as any), listed(([, b]) => b)[0](new Set([1, 2]) as any));`,
};

describe("with trust", () => itRunsTheSame({ ...HOSTILE, ...UNTYPED }, { options: TRUSTED, compilerOptions }));

describe("with no promise", () =>
  itRunsTheSame(
    {
      ...HOSTILE,
      "a callback changes a later pair through the array": `
    console.log(Object.entries({ a: 1, b: 2 }).filter(([key]) => key).map(([key], _, all: any) => ((all[1] = new Set("xy")), key)));`,
      "a Map that is handed on may get another iterator": `
        function run() {
          const map = new Map([[1, 2]]);
          Object.assign(map.set(3, 4), { [Symbol.iterator]: () => [${ODD}].values() });
          for (const [a, b] of map) console.log(a, [b].includes(9));
        }
        [0].map(run);`,
      "a constant array that is written is not plain": `
        function run() { const list = Array.from([1, 2]); list.length = 3; return list.map((n) => [1].includes(n)); }
        console.log([0].map(run));`,
      "a pattern asks a stranger for its iterator": `
        function run(list: number[]) { const [a, b] = list; return [a, b, [1].includes(a)]; }
        console.log([${ODD}].map(run));`,
    },
    { options: PROVED, compilerOptions },
  ));

describe("verify", () => {
  const VERIFIED = { options: { ...TRUSTED, verify: true }, compilerOptions };

  it("passes a program that keeps its promises, and catches each lie", () => {
    const lies = [
      "Reflect.apply(pairs, 0, [{ get a() { return 1; } }])",
      "dear(new (class extends Map { values(): any { return []; } })())",
      `names([${ODD}] as any)`,
      "total(new Set([1]) as any)",
      "doubled({ length: 1 } as any)",
      "first(new Set([1]) as any)",
      "tail(new (class extends Array {})() as any)",
      "dot(new Set([1]) as any, 1)",
      'byName([{ toString: () => "a" }] as any)',
      "asObject([] as any)",
      "cost([] as any)",
      "holes()",
      "most(new Set([1]) as any)",
      "least([{ valueOf: () => 1 }] as any)",
    ];
    const { project } = compare(EVERYDAY, VERIFIED);
    const attempts = lies.map((lie) => `try { ${lie}; } catch (error: any) { console.log(error.message); }`);
    // A loop finds no room among these arguments unless it is written out, which its checks may prevent.
    const holes = `function holes() {
      const list = new Array<number>(2);
      (globalThis as any).String.call(null, /* @inline */ list.reduce((sum) => sum + 1, 0));
    }`;
    project.write("src/main.ts", [EVERYDAY, holes, ...attempts].join("\n"));
    project.build("inlined", VERIFIED.options);
    expect(project.output("inlined").match(/broken promise/g)).toHaveLength(lies.length);
  });
});

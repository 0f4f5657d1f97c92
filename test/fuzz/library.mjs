import ts from "typescript";

/** The methods that arrays and typed arrays share. `mapped` and `filtered` are what those two give. */
const listMethods = (item, mapped, filtered) => {
  const callback = (result, total = "") =>
    `action: (${total}item: ${item}, index: number, list: ${filtered}) => ${result}`;
  const reductions = ["reduce", "reduceRight"].map(
    (name) => `${name}(${callback(item, `total: ${item}, `)}, first?: ${item}): ${item};`,
  );
  return `
  forEach(${callback("void")}): void; map<U>(${callback("U")}): ${mapped}; filter(${callback("unknown")}): ${filtered};
  some(${callback("unknown")}): boolean; every(${callback("unknown")}): boolean;
  find(${callback("unknown")}): ${item} | undefined; findIndex(${callback("unknown")}): number;
  ${reductions.join(" ")}
  entries(): Iterable<[number, ${item}]>; keys(): Iterable<number>; values(): Iterable<${item}>;
  [Symbol.iterator](): Iterator<${item}>;`;
};

const TYPED_ARRAYS = ["Float64Array", "Float32Array", "Int32Array", "Uint8Array", "Uint8ClampedArray"].map(
  (name) => `interface ${name} { readonly length: number; readonly is${name}: true; [index: number]: number }
interface ${name} { ${listMethods("number", name, name)} }
declare var ${name}: new (contents: number | number[]) => ${name};`,
);

// A checker takes ten times as long to start on the real library as a whole program takes to build.
const TEXT = `
interface Array<T> { length: number; [index: number]: T; push(...items: T[]): number }
interface Array<T> { ${listMethods("T", "U[]", "T[]")} }
interface Array<T> { pop(): T | undefined; reverse(): T[]; flatMap(action: (item: T, index: number, list: T[]) => T | T[]): T[] }
interface ReadonlyArray<T> { readonly length: number; readonly [index: number]: T; [Symbol.iterator](): Iterator<T> }
type IteratorResult<T, R = any> = { done?: false; value: T } | { done: true; value: R };
interface Iterator<T, R = any, N = any> { next(sent?: N): IteratorResult<T, R>; return?(value?: R): unknown }
interface Iterable<T, R = any, N = any> { [Symbol.iterator](): Iterator<T, R, N> }
interface Generator<T, R, N> extends Iterator<T, R, N>, Iterable<T, R, N> {
  return(value: R): IteratorResult<T, R>; throw(error: any): IteratorResult<T, R>;
}
interface Promise<T> { then(onValue: (value: T) => unknown, onError: (error: any) => unknown): unknown }
interface Map<K, V> { [Symbol.iterator](): Iterator<[K, V]>; entries(): Iterable<[K, V]>; keys(): Iterable<K>; values(): Iterable<V> }
interface Set<T> { [Symbol.iterator](): Iterator<T> }
interface PromiseConstructorLike {}
interface SymbolConstructor { (name?: string): any; readonly iterator: unique symbol; [name: string]: any }
interface Boolean {} interface Number {} interface RegExp {}
interface String { readonly length: number; [Symbol.iterator](): Iterator<string> }
interface Object { constructor: Function }
interface Function { readonly name: string; prototype: any }
interface CallableFunction extends Function {} interface NewableFunction extends Function {}
interface IArguments { length: number; [index: number]: any }
interface Math {
  max(...values: number[]): number; min(...values: number[]): number; imul(x: number, y: number): number;
  abs(x: number): number; floor(x: number): number; fround(x: number): number; clz32(x: number): number;
}
type Partial<T> = { [Key in keyof T]?: T[Key] };
type InstanceType<T> = T extends new (...inputs: any) => infer Made ? Made : any;
type Extract<T, U> = T extends U ? T : never;
declare var Math: Math, NaN: number, Infinity: number;
declare var Number: (value: any) => number, Array: { of(...items: any[]): any[]; isArray(value: any): value is any[]; prototype: any };
declare var Object: { keys(object: object): string[]; [name: string]: any };
declare var Map: any, ArrayBuffer: any, Int8Array: any, RangeError: any, JSON: any, Proxy: any, Reflect: any, Promise: any, Symbol: SymbolConstructor;
declare var console: { log(...values: any[]): void };
${TYPED_ARRAYS.join("\n")}
`;

export const library = ts.createSourceFile("/lib/lib.d.ts", TEXT, ts.ScriptTarget.ESNext);

import ts from "typescript";

// A checker takes ten times as long to start on the real library as a whole program takes to build.
const TYPED_ARRAYS = ["Float64Array", "Float32Array", "Int32Array", "Uint8Array", "Uint8ClampedArray"].map(
  (name) => `interface ${name} { readonly length: number; readonly is${name}: true; [index: number]: number }
declare var ${name}: new (contents: number | number[]) => ${name};`,
);

const TEXT = `
interface Array<T> { length: number; [index: number]: T; push(...items: T[]): number }
interface ReadonlyArray<T> { readonly length: number; readonly [index: number]: T }
interface Boolean {} interface Number {} interface RegExp {}
interface String { readonly length: number }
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
declare var Number: (value: any) => number, Array: { of(...items: any[]): any[] };
declare var Object: { keys(object: object): string[]; [name: string]: any };
declare var JSON: any, Proxy: any, Reflect: any, Symbol: any;
declare var console: { log(...values: any[]): void };
${TYPED_ARRAYS.join("\n")}
`;

export const library = ts.createSourceFile("/lib/lib.d.ts", TEXT, ts.ScriptTarget.ESNext);

// The errors of a library's own build, each at the offending reference.
import { expect, test } from "vitest";
import { Workspace } from "./support/workspace";

/** `»` in the source stands where the error must start. */
const ERRORS: [source: string, message: string, code: number][] = [
  [`const k = [1]; /** @inlinable */ export function f() { return »k; }`, "'k', which is private", 9900030],
  [`const k = 1; /** @inlinable */ export function f(x = »k) { return x; }`, "'k', which is private", 9900030],
  [`function g() {} /** @alwaysEmitIntoClient */ export const f = () => () => »g();`, "'g', which is private", 9900030],
  [
    `class C {} /** @export(implementation) */ export function f(): object { return new »C(); }`,
    "'C', which is private",
    9900030,
  ],
  [`let k = 1; /** @inline always */ export function f() { »k++; }`, "or mark 'f' /* @export(interface) */", 9900030],
  [
    `export namespace N { const k = 1; /** @inlinable */ export const f = () => »k; }`,
    "'k', which is private",
    9900030,
  ],
  [`export class C { private k = 1; /** @inlinable */ f() { return this.»k; } }`, "'k', which is private", 9900030],
  [`export class C { #k = 1; /** @inlinable */ f() { return this.»#k; } }`, "only its class can", 9900030],
  [`export class C extends Array { /** @inlinable */ f() { return »super.pop(); } }`, "uses 'super'", 9900031],
  [`/** @inlinable */ export function f() { return »import.meta; }`, "depends on the file", 9900031],
  [
    `/** @implementationOnly */ import { g } from "./g.js"; /** @inlinable */ export const f = () => »g();`,
    "'@implementationOnly'",
    9900030,
  ],
  [
    `/** @implementationOnly */ import * as m from "./g.js"; /** @inlinable */ export const f = () => »m.g();`,
    "'@implementationOnly'",
    9900030,
  ],
  [`const k = [1]; /** @inlinable */ export class C { f() { return »k; } }`, "'k', which is private", 9900030],
  [`/** @inlinable */ export class C { private k = 1; f() { return this.»k; } }`, "'k', which is private", 9900030],
  [`const k = [1]; /** @frozen @inlinable */ export class C { v = »k; }`, "'k', which is private", 9900030],
  [
    `class B {} /** @frozen @inlinable */ export class C extends B { #k = 1; f() { return this.»#k; } }`,
    "only its class can",
    9900030,
  ],
  [
    `/** @frozen @inlinable */ export class C { private g() {} constructor() { this.»g(); } }`,
    "'g', which is private",
    9900030,
  ],
  [`/** @inlinable */ »class C { f() {} } new C(); export {};`, "which is private", 9900031],
  [`/** @inlinable */ function »f() {} f(); export {};`, "which is private", 9900031],
  [`export function g() { /** @inlinable */ function »f() {} f(); }`, "which is local", 9900031],
  [`export class C { /** @inlinable */ private »f() {} }`, "which is private", 9900031],
  [`export class C { /** @alwaysEmitIntoClient */ »f() {} }`, "cannot stand on a method", 9900031],
  [`/** @inline always »@usableFromInline */ export function f() {}`, "cannot be combined", 9900004],
  [`/** @export(interface) »@inlinable */ export function f() {}`, "cannot be combined", 9900004],
  [`/** @export(implementation) »@usableFromInline */ export function f() {}`, "cannot be combined", 9900004],
  [`/** @export(interface) »@export(implementation) */ export function f() {}`, "only one '@export'", 9900004],
];

function errorsOf(source: string, declaration: boolean): string[] {
  using workspace = new Workspace();
  const library = workspace.package("lib", { "index.ts": source.replace("»", ""), "g.ts": "export function g() {}" });
  return library.tryBuild({}, { compilerOptions: { declaration } }).errors;
}

test.each(ERRORS)("%s", (source, message, code) => {
  const errors = errorsOf(source, true);
  expect(errors).toEqual([expect.stringContaining(message)]);
  expect(errors[0]).toContain(`TS${code}`);
  expect(errors[0].split(" ")[0]).toBe(`index.ts:1:${source.indexOf("»") + 1}`);
});

test("an application, which emits no declarations, is held only to the markers that it wrote", () => {
  expect(errorsOf(`let k = 1; /** @inline always */ export function f() { k++; }`, false)).toEqual([]);
  expect(errorsOf(`let k = 1; /** @inlinable */ export function f() { k++; }`, false)).toEqual([
    expect.stringContaining("TS9900030"),
  ]);
});

test("an @implementationOnly import may be used behind a @usableFromInline function", () => {
  const source = `/** @implementationOnly */ import { g } from "./g.js";
    /** @usableFromInline */ function h() { g(); } /** @inlinable */ export function f() { h(); }`;
  expect(errorsOf(source, true)).toEqual([]);
});

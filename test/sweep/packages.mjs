import path from "node:path";
import { SWEEP } from "./paths.mjs";
import { PLAIN_PACKAGES } from "./plain-packages.mjs";

/**
 * The packages of the sweep. Each has an exercise in exercises/, and a pinned version in package.json.
 * `type` follows the package's import style: Node loads extensionless imports only as CommonJS.
 * `breaches` are the places where the package, or the exercise's bad input, belies a type. There `verify` has to throw.
 * `source` is a program of our own that uses `packages`, and `builds` are the promises that it needs.
 */
export const PACKAGES = {
  "@noble/hashes": {
    exercise: "noble-hashes.mjs",
    type: "module",
    breaches: ["src/utils.ts:137", "src/utils.ts:509", "src/_u64.ts:21", "src/_u64.ts:22", "src/_u64.ts:28"],
  },
  "@noble/curves": { exercise: "noble-curves.mjs", type: "module" },
  // Its classes redeclare inherited fields, which must not reset them.
  rxjs: { exercise: "rxjs.mjs", type: "commonjs", compilerOptions: { useDefineForClassFields: false } },
  immer: { exercise: "immer.mjs", type: "commonjs", compilerOptions: { useDefineForClassFields: false } },
  zod: {
    exercise: "zod.mjs",
    type: "module",
    compilerOptions: { useDefineForClassFields: false },
    // Lazy getters that are typed as fields. The last ends the exercise, as version 4 makes its first object schema.
    breaches: ["src/v3/types.ts:185", "src/v3/types.ts:204", "src/v4/core/schemas.ts:2393"],
  },
  intruded: {
    exercise: "intruders.mjs",
    type: "module",
    source: path.join(SWEEP, "intruded"),
    packages: ["victor"],
    builds: ["whole", "whole-verify"],
    compilerOptions: { allowJs: true },
  },
  // Calls that melt. Node can load only the CommonJS of fp-ts.
  combined: {
    exercise: "combined.mjs",
    type: "module",
    source: path.join(SWEEP, "combined"),
    packages: ["fp-ts", "neverthrow", "remeda", "ts-pattern"],
    least: 25,
  },
  ...Object.fromEntries(
    Object.entries(PLAIN_PACKAGES).map(([name, driven]) => [name, { exercise: "driver.mjs", ...driven }]),
  ),
};

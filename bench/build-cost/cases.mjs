// The projects whose builds are measured, and the ratios that they should stay under.
import fs from "node:fs";
import path from "node:path";
import { repository } from "../../examples/noble-hashes/scratch-project.mjs";
import {
  generateCalls,
  generateChain,
  generateConstructors,
  generateGeneratorLoops,
  generateMatches,
} from "./generate.mjs";

/** @import { ScratchProject } from "../../examples/noble-hashes/scratch-project.mjs" */
/** @import { Options } from "../../transformer/options.js" */

/**
 * @typedef {object} Subject
 * @property {string} title
 * @property {(project: ScratchProject) => void} fill
 * @property {Options} options
 * @property {object} [compilerOptions]
 * @property {number} [calls] How many must be inlined. Without it, any but none.
 * @property {{ callee: string, count: number, size: number }} [melts] The calls that should melt, and the ratio that the
 *   minified bundle of src/main.ts should stay under.
 */

/**
 * A case of one subject is held against plain tsc; a case of two, the larger against the smaller.
 * @typedef {{ name: string, subjects: Subject[], target: number }} Case
 */

const PLANCK = path.join(repository, "node_modules/planck");
const PLANCK_VALUE_CLASSES = [
  ...["Vec2", "Vec3", "Rot", "Transform", "Mat22", "Mat33", "Sweep"].map((name) => `./src/common/${name}.ts#${name}`),
  "./src/collision/AABB.ts#AABB",
];

/** @type {(title: string, options: Options) => Subject} */
const planck = (title, options) => ({
  title,
  options,
  compilerOptions: {
    module: "ESNext",
    moduleResolution: "Bundler",
    lib: ["ES2022", "DOM"],
    strict: false,
    useDefineForClassFields: false,
  },
  fill(project) {
    const filter = (/** @type {string} */ file) => path.basename(file) !== "__test__";
    fs.cpSync(path.join(PLANCK, "src"), project.path("src"), { recursive: true, filter });
    fs.cpSync(path.join(PLANCK, "types"), project.path("types"), { recursive: true });
    project.write("src/globals.d.ts", '/// <reference path="../types/globals/index.d.ts" />\n');
  },
});

/** @type {(title: string, files: number, calls: number, marked?: boolean) => Subject} */
const withCalls = (title, files, calls, marked = true) => ({
  title,
  options: {},
  calls: marked ? calls : 0,
  fill: (project) => generateCalls(project, { files, calls, marked }),
});

/** @type {(size: number, what: string, generate: (project: ScratchProject, size: number) => void) => Subject[]} */
const tenfold = (size, what, generate) =>
  [size, size * 10].map((count) => ({
    title: `${count} ${what}, auto`,
    options: { auto: true },
    fill: (project) => generate(project, count),
  }));

const marked = withCalls("100 files, 1,000 inlined calls", 100, 1000);

/** @type {Subject} */
const matches = {
  title: "500 match expressions, all",
  options: { auto: "all", packages: ["ts-pattern"] },
  melts: { callee: "match", count: 500, size: 1.25 },
  fill: (project) => generateMatches(project, 500),
};

/** @type {Case[]} */
export const CASES = [
  { name: "planck", subjects: [planck("planck, auto", { auto: true })], target: 1.6 },
  {
    name: "planck-promises",
    subjects: [planck("planck, auto and promises", { auto: true, trust: "types", frozen: PLANCK_VALUE_CLASSES })],
    target: 2.5,
  },
  { name: "unmarked", subjects: [withCalls("100 files, no markers", 100, 1000, false)], target: 1.05 },
  { name: "marked", subjects: [marked], target: 1.25 },
  { name: "matches", subjects: [matches], target: 3 },
  {
    name: "calls",
    subjects: [
      withCalls("2,000 inlined calls in one function", 1, 2000),
      withCalls("20,000 inlined calls in one function", 1, 20_000),
    ],
    target: 12,
  },
  { name: "files", subjects: [marked, withCalls("1,000 files, 10,000 inlined calls", 1000, 10_000)], target: 12 },
  { name: "chain", subjects: tenfold(16, "files that call one another", generateChain), target: 12 },
  { name: "constructors", subjects: tenfold(5, "constructor functions", generateConstructors), target: 12 },
  { name: "generators", subjects: tenfold(40, "loops over a generator", generateGeneratorLoops), target: 12 },
];

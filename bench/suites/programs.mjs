// Packages from npm that were not written for us, compiled unedited as a project's own source or bundled as they are installed.
import fs from "node:fs";
import path from "node:path";
import { repository, ScratchProject } from "../../examples/noble-hashes/scratch-project.mjs";
import { INLINED, PLAIN } from "../build/builds.mjs";
import { BundledProject } from "../build/bundled-project.mjs";
import { compiled, peer, tuned } from "../build/columns.mjs";
import { closure, terser } from "../build/peers.mjs";
import { benchFolder, installed } from "../paths.mjs";

/** @import { ClosureSettings, Group, Suite } from "../types/harness.js" */

/**
 * @typedef {object} Program
 * @property {string} name The package, and the folder of programs/ that holds its scenes.
 * @property {string} source Its file or folder of code.
 * @property {string} [entry] In a folder, the module that the package's name stands for.
 * @property {object} [compilerOptions] Those of its own that bear on the output.
 * @property {ClosureSettings} [closure]
 * @property {Record<string, number>} scenes The `n` of each. Only the first is profiled.
 */

/** @type {Program[]} */
const PACKAGES = [
  {
    name: "planck",
    source: path.join(repository, "node_modules/planck/src"),
    entry: "index.js",
    compilerOptions: { useDefineForClassFields: false },
    // The flag lets a subclass read `this` before `super()`, which only ES5 output allows.
    closure: { level: "SIMPLE", absentGlobal: "CONSTRUCTOR_FACTORY" },
    scenes: { pyramid: 40, hills: 40 },
  },
  {
    name: "chess.js",
    source: installed("chess.js/src"),
    entry: "chess.js",
    compilerOptions: { strict: true },
    closure: { level: "SIMPLE" },
    scenes: { game: 30 },
  },
  { name: "acorn", source: installed("acorn/dist/acorn.mjs"), scenes: { module: 20 } },
  {
    name: "fflate",
    source: installed("fflate/esm/browser.js"),
    scenes: { "round-trip": 64 },
  },
  { name: "d3-geo", source: installed("d3-geo/dist/d3-geo.mjs"), closure: { level: "SIMPLE" }, scenes: { globe: 2 } },
];

/** Each was checked by its authors, under another compiler and with types that it does not ship. */
const COMPILER_OPTIONS = {
  module: "ESNext",
  moduleResolution: "Bundler",
  lib: ["ES2022", "DOM"],
  allowJs: true,
  strict: false,
  noCheck: true,
};

/**
 * @param {Program} program
 * @returns {Group}
 */
function programGroup(program) {
  const { name, source, entry, compilerOptions, scenes } = program;
  const scenesFolder = path.join(benchFolder, "programs", name);
  const main = `./package/${entry ?? path.basename(source)}`;
  return {
    name,
    title: "whole programs",
    hasPeers: true,
    closure: program.closure,
    plugin: { auto: true },
    workloads: Object.entries(scenes).map(([module, size], index) => ({
      name: `${name}/${module}`,
      module,
      size,
      isUnprofiled: index > 0,
    })),
    sources: [scenesFolder, source],
    createProject(folder) {
      const project = new ScratchProject(folder, { ...COMPILER_OPTIONS, ...compilerOptions });
      const copy = project.path(path.join("src", entry ? "package" : main));
      fs.cpSync(source, copy, { recursive: true, filter: (file) => path.basename(file) !== "__test__" });
      for (const scene of Object.keys(scenes)) {
        const text = fs.readFileSync(path.join(scenesFolder, `${scene}.ts`), "utf8");
        project.write(`src/${scene}.ts`, text.replace(`from "${name}"`, `from "${main}"`));
      }
      return project;
    },
  };
}

/** The `n` of each driver in libraries/. */
const LIBRARIES = { bezier: 2, cannon: 30, flatten: 8, three: 4 };

/**
 * @param {[string, number]} library
 * @returns {Group}
 */
function libraryGroup([name, size]) {
  const driver = path.join(benchFolder, "libraries", `${name}.ts`);
  return {
    name,
    family: "libraries",
    title: "installed libraries",
    hasPeers: false,
    plugin: { auto: true },
    workloads: [{ name: `libraries/${name}`, module: "main", size }],
    sources: [driver],
    createProject(folder) {
      const project = new BundledProject(folder);
      project.write("src/main.ts", fs.readFileSync(driver, "utf8"));
      return project;
    },
  };
}

const groups = [...PACKAGES.map(programGroup), ...Object.entries(LIBRARIES).map(libraryGroup)];

/** @param {{ name: string }[]} items */
const listed = (items) => items.map(({ name }) => `\`${name}\``).join(", ");
const unprofiled = groups.flatMap(({ workloads }) => workloads.filter(({ isUnprofiled }) => isUnprofiled));

/** @type {Suite} */
export const PROGRAMS = {
  script: "bench/programs.mjs",
  stem: "programs",
  title: "Whole programs",
  notes: [
    `Each program is tuned on the scene that is measured, except for ${listed(unprofiled)}, which the means leave out.`,
    `Closure runs at \`SIMPLE\` on ${listed(groups.filter((group) => group.closure?.level))}, which \`ADVANCED\` breaks.`,
  ],
  samplingMs: 250,
  groups,
  columns: [
    compiled("plain", PLAIN),
    compiled("control", PLAIN),
    compiled("auto", INLINED),
    tuned({ hasJit: true }),
    tuned({ hasJit: false }),
    peer("terser", terser),
    peer("closure", closure),
  ],
};

// Small programs in the styles of application code, half of them on a popular library, which stays installed.
import fs from "node:fs";
import path from "node:path";
import { INLINED, PLAIN, TRUSTED } from "../build/builds.mjs";
import { BundledProject } from "../build/bundled-project.mjs";
import { compiled, rewritten } from "../build/columns.mjs";
import { everydayFolder } from "../paths.mjs";

/** @import { Group, Suite } from "../types/harness.js" */

/** The package that each row lists. */
const LIBRARIES = {
  effect: "effect",
  "fp-ts": "fp-ts",
  match: "ts-pattern",
  neverthrow: "neverthrow",
  remeda: "remeda",
  toolkit: "es-toolkit",
};
const WITH_NO_LIBRARY = ["boxes", "filters", "idioms", "records", "reducer", "spread"];

/**
 * @param {Pick<Group, "name" | "family" | "title">} names
 * @param {string[]} modules
 * @param {string[]} packages
 * @returns {Group}
 */
function everydayGroup(names, modules, packages) {
  const sources = modules.flatMap((module) => [`${module}.ts`, `${module}.limit.ts`]);
  return {
    ...names,
    hasPeers: false,
    plugin: { auto: true, ...(packages.length > 0 && { packages }) },
    workloads: modules.map((module) => ({ name: `everyday/${module}`, module, rewrites: ["limit"] })),
    sources: [...sources, "package-lock.json"].map((file) => path.join(everydayFolder, file)),
    createProject(folder) {
      const project = new BundledProject(folder);
      for (const file of sources)
        project.write(`src/${file}`, fs.readFileSync(path.join(everydayFolder, file), "utf8"));
      for (const name of packages)
        fs.symlinkSync(
          path.join(everydayFolder, "node_modules", name),
          project.path(`node_modules/${name}`),
          "junction",
        );
      return project;
    },
  };
}

/** @type {Suite} */
export const EVERYDAY = {
  script: "bench/everyday.mjs",
  stem: "everyday",
  title: "Everyday code",
  notes: [
    '`auto` has `auto: true` and lists the row\'s package. `trusted` adds `trust: "types"`. `limit` is written by hand.',
  ],
  samplingMs: 120,
  rounds: 3,
  groups: [
    ...Object.entries(LIBRARIES).map(([module, name]) =>
      everydayGroup({ name, family: "libraries", title: "with a library" }, [module], [name]),
    ),
    everydayGroup({ name: "language", title: "with no library" }, WITH_NO_LIBRARY, []),
  ],
  columns: [
    compiled("plain", PLAIN),
    compiled("control", PLAIN),
    compiled("auto", INLINED),
    compiled("trusted", TRUSTED),
    rewritten("limit"),
  ],
};

import { spawnSync } from "node:child_process";
import lodash from "lodash";
import { installed } from "../paths.mjs";
import { bundleMain } from "./bundle-main.mjs";
import { prepareForHermes } from "./hermes.mjs";

/** @import { Engine } from "../types/harness.js" */
/** @typedef {Pick<Engine, "command" | "version">} Binary */

const HERMES_FOLDER = process.platform === "darwin" ? "osx-bin" : "linux64-bin";

/**
 * The first of the commands that runs here and gives such a version.
 * @param {string[]} commands
 * @param {RegExp} versionPattern
 * @returns {Binary | undefined}
 */
function locate(commands, versionPattern) {
  for (const command of commands) {
    const version = spawnSync(command, ["--version"], { encoding: "utf8" }).stdout?.match(versionPattern)?.[1];
    if (version) return { command, version };
  }
  return undefined;
}

const node = { command: process.execPath, version: process.versions.node };
const node24 = locate([process.env.BENCH_NODE24 || "node24"], /^v(24\.\S+)/);
const bun = locate([installed("@oven/bun-linux-x64/bin/bun"), "bun"], /^(\S+)/);
const hermes = locate([installed(`hermes-engine-cli/${HERMES_FOLDER}/hermes`), "hermes"], /release version: (\S+)/);

const nodeMain = lodash.once(() => bundleMain("node-main.mjs", { platform: "node", format: "esm" }));

/**
 * @param {string[]} flags
 * @returns {Engine["prepare"]}
 */
const mainWith = (flags) => async (file, request) => [...flags, nodeMain(), file, JSON.stringify(request)];

/**
 * Warm-up lets a JIT settle, Hermes tune its clock, and Node grow its heap: before that, code that allocates is a tenth
 * slower, which would flatter us.
 * @type {(Omit<Engine, keyof Binary> & { binary?: Binary })[]}
 */
export const ENGINES = [
  { name: "node24", title: "Node", binary: node24, hasJit: true, warmUpMs: 700, prepare: mainWith([]) },
  { name: "node", title: "Node", binary: node, hasJit: true, warmUpMs: 700, prepare: mainWith([]) },
  {
    name: "jitless",
    title: "Node --jitless",
    binary: node,
    hasJit: false,
    warmUpMs: 40,
    prepare: mainWith(["--jitless"]),
  },
  { name: "bun", title: "Bun", binary: bun, hasJit: true, warmUpMs: 150, prepare: mainWith([]) },
  {
    name: "hermes",
    title: "Hermes",
    binary: hermes,
    hasJit: false,
    warmUpMs: 100,
    prepare: (file, request) => prepareForHermes(hermes?.command ?? "hermes", file, request),
  },
];

import { spawnSync } from "node:child_process";
import path from "node:path";
import lodash from "lodash";
import { benchFolder } from "../paths.mjs";
import { bundleMain } from "./bundle-main.mjs";
import { prepareForHermes } from "./hermes.mjs";

const HERMES_FOLDER = { linux: "linux64-bin", darwin: "osx-bin" }[process.platform];

const installed = (file) => path.join(benchFolder, "node_modules", file);

/** The first of the commands that runs here and gives such a version. Empty if none does. */
function locate(commands, versionPattern) {
  for (const command of commands) {
    const version = spawnSync(command, ["--version"], { encoding: "utf8" }).stdout?.match(versionPattern)?.[1];
    if (version) return { command, version };
  }
  return {};
}

const node = { command: process.execPath, version: process.versions.node };
const node24 = locate([process.env.BENCH_NODE24 || "node24"], /^v(24\.\S+)/);
const bun = locate([installed("@oven/bun-linux-x64/bin/bun"), "bun"], /^(\S+)/);
const hermes = locate([installed(`hermes-engine-cli/${HERMES_FOLDER}/hermes`), "hermes"], /release version: (\S+)/);

const nodeMain = lodash.once(() => bundleMain("node-main.mjs", { platform: "node", format: "esm" }));
const mainWith = (flags) => (file, request) => [...flags, nodeMain(), file, JSON.stringify(request)];

/**
 * `prepare` gives the arguments that put a request to a variant. Warm-up lets a JIT settle, Hermes tune its clock, and
 * Node grow its heap: before that, code that allocates is a tenth slower, which would flatter us.
 */
export const ENGINES = [
  { name: "node24", title: "Node", ...node24, warmUpMs: 700, prepare: mainWith([]) },
  { name: "node", title: "Node", ...node, warmUpMs: 700, prepare: mainWith([]) },
  { name: "jitless", title: "Node --jitless", ...node, warmUpMs: 40, prepare: mainWith(["--jitless"]) },
  { name: "bun", title: "Bun", ...bun, warmUpMs: 150, prepare: mainWith([]) },
  {
    name: "hermes",
    title: "Hermes",
    ...hermes,
    warmUpMs: 100,
    prepare: (file, request) => prepareForHermes(hermes.command, file, request),
  },
];

// Small programs of ours, and hash functions, each of which spends its time in one loop.
import fs from "node:fs";
import path from "node:path";
import { HASHES } from "../../examples/noble-hashes/hashes.mjs";
import { repository, ScratchProject } from "../../examples/noble-hashes/scratch-project.mjs";
import { copyNobleHashes, markHelpers, VERSIONS } from "../../examples/noble-hashes/sources.mjs";
import { INLINED, PLAIN } from "../build/builds.mjs";
import { BundledProject } from "../build/bundled-project.mjs";
import { compiled, peer, rewritten } from "../build/columns.mjs";
import { closure, esbuild, terser } from "../build/peers.mjs";
import { benchFolder } from "../paths.mjs";

/** @import { Options } from "../../transformer/options.js" */
/** @import { Group, Suite } from "../types/harness.js" */

/**
 * Each NAME.ts in the folder is a row, and each NAME.COLUMN.ts is that row written by hand for a column.
 * @param {{ name: string, title: string, folder: string, prefix?: string, plugin?: Options, edit?: (text: string) => string, isBundled?: boolean }} description
 * @returns {Group}
 */
function workloadGroup({ name, title, folder, prefix = `${name}/`, plugin, edit = (text) => text, isBundled }) {
  const source = path.join(benchFolder, folder);
  const files = fs.readdirSync(source).filter((file) => file.endsWith(".ts"));
  const modules = files.filter((file) => /^[^.]+\.ts$/.test(file)).map((file) => path.basename(file, ".ts"));
  return {
    name,
    title,
    hasPeers: !plugin,
    plugin,
    workloads: modules.map((module) => ({
      name: prefix + module,
      module,
      rewrites: files.filter((file) => file.startsWith(`${module}.`)).flatMap((file) => file.split(".").slice(1, -1)),
    })),
    sources: [...files.map((file) => path.join(source, file)), path.join(repository, "runtime/dist/esm")],
    createProject(projectFolder, workloads) {
      const project = isBundled ? new BundledProject(projectFolder) : new ScratchProject(projectFolder);
      for (const file of files) {
        if (file.endsWith(".d.ts") || workloads.some(({ module }) => file.startsWith(`${module}.`)))
          project.write(`src/${file}`, edit(fs.readFileSync(path.join(source, file), "utf8")));
      }
      return project;
    },
  };
}

/** @param {string} hash */
function hashWorkload(hash) {
  return `import { ${hash} } from "./${HASHES[hash].file}";

export function run(n: number): number {
  const message = new Uint8Array(4096);
  for (let i = 0; i < n; i++) message.set(${hash}(message));
  return new DataView(message.buffer).getInt32(0);
}
`;
}

/**
 * With `marked`, the helpers get markers. Without, the cost model chooses, which no peer has a counterpart of.
 * @param {{ name: string, version: string, hashes: string[], marked: boolean }} description
 * @returns {Group}
 */
function nobleGroup({ name, version, hashes, marked }) {
  return {
    name,
    title: `@noble/hashes ${version}, ${marked ? "marked" : "auto"}`,
    hasPeers: marked,
    plugin: { auto: !marked },
    workloads: hashes.map((hash) => ({ name: `${name}/${hash}`, module: `run-${hash}` })),
    sources: [],
    createProject(projectFolder) {
      const project = copyNobleHashes(version, projectFolder);
      if (marked) markHelpers(project);
      for (const hash of hashes) project.write(`src/run-${hash}.ts`, hashWorkload(hash));
      return project;
    },
  };
}

const ABSTRACTIONS = "workloads/abstractions";
const FROM_PACKAGES = { auto: true, packages: ["three", "gl-matrix", "long"] };

/** @type {Suite} */
export const KERNELS = {
  script: "bench/run.mjs",
  stem: "results",
  title: "Benchmark results",
  notes: [],
  samplingMs: 120,
  groups: [
    workloadGroup({ name: "workloads", title: "workloads", folder: "workloads", prefix: "" }),
    workloadGroup({
      name: "unmarked",
      title: "workloads with no markers, auto",
      folder: "workloads",
      plugin: { auto: true },
      edit: (text) => text.replaceAll(/\/\* @[^*]*\*\//g, ""),
    }),
    workloadGroup({ name: "runtime", title: "the runtime's helpers", folder: "workloads/runtime" }),
    workloadGroup({
      name: "trusted",
      title: "abstractions, auto and trust",
      folder: ABSTRACTIONS,
      plugin: { auto: true, trust: "types" },
    }),
    workloadGroup({ name: "untrusted", title: "abstractions, auto", folder: ABSTRACTIONS, plugin: { auto: true } }),
    workloadGroup({
      name: "classes",
      title: "classes, auto",
      folder: "workloads/classes",
      plugin: { auto: true },
      isBundled: true,
    }),
    workloadGroup({
      name: "packages-trusted",
      title: "packages, auto and promises",
      folder: "workloads/packages",
      plugin: { ...FROM_PACKAGES, trust: "types", frozen: ["three#Vector3"] },
    }),
    workloadGroup({
      name: "packages-untrusted",
      title: "packages, auto",
      folder: "workloads/packages",
      plugin: FROM_PACKAGES,
    }),
    workloadGroup({
      name: "packages-unlisted",
      title: "packages that are not listed, auto",
      folder: "workloads/packages",
      plugin: { auto: true },
    }),
    nobleGroup({ name: "marked", version: "2.0.1", hashes: ["blake2s", "blake2b", "sha256", "sha512"], marked: true }),
    ...VERSIONS.map((version) =>
      nobleGroup({ name: `auto-${version}`, version, hashes: Object.keys(HASHES), marked: false }),
    ),
  ],
  columns: [
    compiled("called", PLAIN),
    compiled("control", PLAIN),
    compiled("ours", INLINED),
    rewritten("limit"),
    peer("terser", terser),
    peer("closure", closure),
    peer("esbuild", esbuild),
    rewritten("nextafter"),
  ],
};

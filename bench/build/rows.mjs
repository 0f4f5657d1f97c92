// A row is a module that exports run(n), which does n units of work and returns a checksum.
// A group is the rows that are compiled together.
import fs from "node:fs";
import path from "node:path";
import { HASHES } from "../../examples/noble-hashes/hashes.mjs";
import { ScratchProject } from "../../examples/noble-hashes/scratch-project.mjs";
import { copyNobleHashes, markHelpers, VERSIONS } from "../../examples/noble-hashes/sources.mjs";
import { benchFolder } from "../paths.mjs";

/** Each NAME.ts in the folder is a row, and each NAME.COLUMN.ts is that row written by hand for a column. */
function workloadGroup({ name, title, folder, prefix = "", plugin }) {
  const source = path.join(benchFolder, folder);
  const files = fs.readdirSync(source).filter((file) => file.endsWith(".ts"));
  const modules = files.filter((file) => /^[^.]+\.ts$/.test(file)).map((file) => path.basename(file, ".ts"));
  return {
    name,
    title,
    hasPeers: !plugin,
    plugin,
    rows: modules.map((module) => ({
      name: prefix + module,
      module,
      hasRewrite: (column) => files.includes(`${module}.${column}.ts`),
    })),
    createProject(projectFolder, rows) {
      const project = new ScratchProject(projectFolder);
      const isNeeded = (file) => file.endsWith(".d.ts") || rows.some((row) => file.startsWith(`${row.module}.`));
      for (const file of files.filter(isNeeded)) project.write(`src/${file}`, fs.readFileSync(path.join(source, file)));
      return project;
    },
  };
}

function hashWorkload(hash) {
  return `import { ${hash} } from "./${HASHES[hash].file}";

export function run(n: number): number {
  const message = new Uint8Array(4096);
  for (let i = 0; i < n; i++) message.set(${hash}(message));
  return new DataView(message.buffer).getInt32(0);
}
`;
}

/** With `marked`, the helpers get markers. Without, the cost model chooses, which no peer has a counterpart of. */
function nobleGroup({ name, version, hashes, marked }) {
  return {
    name,
    title: `@noble/hashes ${version}, ${marked ? "marked" : "auto"}`,
    hasPeers: marked,
    plugin: { auto: !marked },
    rows: hashes.map((hash) => ({ name: `${name}/${hash}`, module: `run-${hash}`, hash, hasRewrite: () => false })),
    createProject(projectFolder, rows) {
      const project = copyNobleHashes(version, projectFolder);
      if (marked) markHelpers(project);
      for (const row of rows) project.write(`src/${row.module}.ts`, hashWorkload(row.hash));
      return project;
    },
  };
}

const FROM_PACKAGES = { auto: true, packages: ["three", "gl-matrix", "long"] };
const PROMISES = { trust: "types", frozen: ["three#Vector3"] };

export const GROUPS = [
  workloadGroup({ name: "workloads", title: "workloads", folder: "workloads" }),
  workloadGroup({ name: "runtime", title: "the runtime's helpers", folder: "workloads/runtime", prefix: "runtime/" }),
  ...[
    { name: "trusted", title: "abstractions, auto and trust", plugin: { auto: true, trust: "types" } },
    { name: "untrusted", title: "abstractions, auto", plugin: { auto: true } },
  ].map((group) => workloadGroup({ ...group, folder: "workloads/abstractions", prefix: `${group.name}/` })),
  ...[
    { name: "packages-trusted", title: "packages, auto and promises", plugin: { ...FROM_PACKAGES, ...PROMISES } },
    { name: "packages-untrusted", title: "packages, auto", plugin: FROM_PACKAGES },
  ].map((group) => workloadGroup({ ...group, folder: "workloads/packages", prefix: `${group.name}/` })),
  nobleGroup({ name: "marked", version: "2.0.1", hashes: ["blake2s", "blake2b", "sha256", "sha512"], marked: true }),
  ...VERSIONS.map((version) =>
    nobleGroup({ name: `auto-${version}`, version, hashes: Object.keys(HASHES), marked: false }),
  ),
];

export const ROWS = GROUPS.flatMap((group) => group.rows.map((row) => ({ ...row, group })));

import fs from "node:fs";
import path from "node:path";
import { checkout, Project, type Files } from "../../hosts/support/project";

export const INSTALLED = path.join(import.meta.dirname, "../node_modules");

const oven = path.join(INSTALLED, "@oven");
const [platform] = fs.readdirSync(oven).sort((a, b) => a.length - b.length);
export const BUN = path.join(oven, platform, "bin", process.platform === "win32" ? "bun.exe" : "bun");

/** Later Nodes are installed only on Linux on x64. Elsewhere each of these is the one that runs the tests. */
export function nodeOf(major: 22 | 24 | 26): string {
  const installed = path.join(INSTALLED, `node-${major}/bin/node`);
  return fs.existsSync(installed) ? installed : process.execPath;
}

/** A project with these packages, from this folder's install if it has them and otherwise from the root's. */
export function projectWith(files: Files, packages: string[]): Project {
  const project = Project.with(files);
  for (const name of packages) {
    const own = path.join(INSTALLED, name);
    project.link(name, fs.existsSync(own) ? own : path.join(checkout, "node_modules", name));
  }
  return project;
}

/** Puts a package that does nothing in our place, so that a recipe gives the host's plain build. */
export function switchOff(project: Project): void {
  const plugins = ["vite", "rollup", "rolldown", "esbuild", "bun"].map((host) => [`./${host}`, "./plugin.cjs"]);
  const others = ["webpack", "loader", "metro"].map((host) => [`./${host}`, `./${host}.cjs`]);
  const runtime = JSON.parse(fs.readFileSync(path.join(checkout, "package.json"), "utf8")).exports["./runtime"];
  const exports = { ...Object.fromEntries([...plugins, ...others]), "./runtime": runtime };
  fs.cpSync(path.join(checkout, "runtime/dist"), project.path("off/runtime/dist"), { recursive: true });
  project.write({
    "off/package.json": { name: "ts-inlinable", exports },
    "off/plugin.cjs": `module.exports = () => ({ name: "off", setup() {} });`,
    "off/webpack.cjs": `module.exports = () => ({ apply() {} });`,
    "off/loader.cjs": `module.exports = (source) => source;`,
    "off/metro.cjs": `exports.withInlinable = (config) => config;`,
  });
  project.link("ts-inlinable", project.path("off"));
}

const HERMES_FOLDERS = { linux: "linux64-bin", darwin: "osx-bin", win32: "win64-bin" };
export const HERMES = path.join(INSTALLED, "hermes-engine-cli", HERMES_FOLDERS[process.platform], "hermes");

import { execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { INSTALLED, SWEEP } from "./paths.mjs";

function readManifest(folder) {
  const file = path.join(folder, "package.json");
  return existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : {};
}

export const PINNED_VERSIONS = readManifest(SWEEP).dependencies;

export function installIfNeeded() {
  const isCurrent = ([name, version]) => readManifest(path.join(INSTALLED, name)).version === version;
  if (Object.entries(PINNED_VERSIONS).every(isCurrent)) return;
  console.log("Installing the packages of the sweep");
  execSync("npm ci --ignore-scripts --no-audit --no-fund", { cwd: SWEEP, stdio: "inherit" });
}

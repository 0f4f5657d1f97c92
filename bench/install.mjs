import { execSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { benchFolder } from "./paths.mjs";

/** Installs the packages of a folder, by default the peers and engines, unless this lockfile is installed already. */
export function installOnDemand(folder = benchFolder) {
  const lockfile = fs.readFileSync(path.join(folder, "package-lock.json"), "utf8");
  const stamp = path.join(folder, "node_modules", ".installed-lockfile");
  if (fs.existsSync(stamp) && fs.readFileSync(stamp, "utf8") === lockfile) return;

  console.error(`Installing into ${path.relative(".", path.dirname(stamp))}...`);
  execSync("npm ci --ignore-scripts --no-audit --no-fund", { cwd: folder, stdio: ["ignore", 2, 2] });
  fs.writeFileSync(stamp, lockfile);
}

import { execSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { benchFolder } from "./paths.mjs";

/** Installs the peers and engines of bench/package.json, unless this lockfile is installed already. */
export function installOnDemand() {
  const lockfile = fs.readFileSync(path.join(benchFolder, "package-lock.json"), "utf8");
  const stamp = path.join(benchFolder, "node_modules", ".installed-lockfile");
  if (fs.existsSync(stamp) && fs.readFileSync(stamp, "utf8") === lockfile) return;

  console.error("Installing the peers and engines into bench/node_modules...");
  execSync("npm ci --ignore-scripts --no-audit --no-fund", { cwd: benchFolder, stdio: ["ignore", 2, 2] });
  fs.writeFileSync(stamp, lockfile);
}

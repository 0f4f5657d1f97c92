// Runs `ts-inlinable tune` on a whole program, and keeps its plan and what it printed for later runs.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { repository } from "../../../examples/noble-hashes/scratch-project.mjs";
import { BundledProject } from "../bundled-project.mjs";

/** @import { Workspace } from "../workspace.mjs" */

const COMMAND = path.join(repository, "dist/hosts/cli/main.js");
const DRIVER = ["--experimental-vm-modules", "--no-warnings", path.join(import.meta.dirname, "drive.mjs")];

/**
 * @param {Workspace} workspace
 * @param {boolean} hasJit
 */
function keptFiles({ group, tuning }, hasJit) {
  const stem = path.join(tuning.folder, `${group.name}${hasJit ? "" : ".jitless"}`);
  return { plan: `${stem}.json`, log: `${stem}.txt` };
}

/**
 * The text of the plan, unless `tune` found nothing worth keeping.
 * @param {Workspace} workspace
 * @param {boolean} hasJit
 */
export function keptPlan(workspace, hasJit) {
  const { plan } = keptFiles(workspace, hasJit);
  return fs.existsSync(plan) ? fs.readFileSync(plan, "utf8") : undefined;
}

/**
 * Runs the command with its output shown, and gives that output.
 * @param {string[]} args
 * @param {string} cwd
 */
async function tune(args, cwd) {
  const child = spawn(process.execPath, [COMMAND, "tune", ...args], { cwd, stdio: ["ignore", "pipe", "pipe"] });
  let log = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding("utf8").on("data", (text) => (log += text));
    stream.pipe(process.stderr, { end: false });
  }
  await once(child, "close");
  if (child.exitCode !== 0) throw new Error(`ts-inlinable tune failed:\n${log}`);
  return log;
}

/**
 * @param {Workspace} workspace
 * @param {boolean} hasJit
 * @param {() => Promise<string>} plainOutput
 */
export async function ensureTuned(workspace, hasJit, plainOutput) {
  const { group, tuning } = workspace;
  const kept = keptFiles(workspace, hasJit);
  if (Object.values(kept).some((file) => fs.existsSync(file)) && !tuning.replacesPlans) return;
  for (const file of Object.values(kept)) fs.rmSync(file, { force: true });

  const { project } = workspace;
  const [{ module, size }] = group.workloads;
  /** @param {string} output */
  const driverOf = (output) => [...DRIVER, path.join(output, `${module}.js`), String(size)];
  const jitless = hasJit ? [] : ["--jitless"];
  const count = Number(
    execFileSync(process.execPath, [...jitless, ...driverOf(await plainOutput())], { stdio: "pipe" }),
  );
  const { config, output } = project.configure("tune");
  const bundling = project instanceof BundledProject ? project.tuningFlags("tune") : [];
  const budget = tuning.budgetSeconds ? ["--budget", String(tuning.budgetSeconds)] : [];
  const timed = [process.execPath, ...driverOf(output), String(count)];

  console.error(`\nTuning ${group.name}${hasJit ? "" : " for engines with no JIT"}`);
  const log = await tune(["-p", config, ...bundling, ...budget, ...jitless, "--", ...timed], project.folder);
  fs.mkdirSync(path.dirname(kept.log), { recursive: true });
  // Left where it is, the plan would be read by the project's other builds too.
  const written = project.path("inlining.plan.json");
  if (fs.existsSync(written)) {
    fs.copyFileSync(written, kept.plan);
    fs.rmSync(written);
  }
  fs.writeFileSync(kept.log, log);
}

// The benchmark's marked workloads, bundled by Metro for release and run on Hermes as optimised bytecode.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { checkout, type Project } from "../../hosts/support/project";
import { hostNamed, METRO_BUILD, projectFor } from "../support/hosts";
import { HERMES, switchOff } from "../support/installed";
import { median } from "./median";

const WORKLOADS = ["vec3", "blake2s", "add64", "double-double", "callbacks"];
const ROUNDS = 5;
const LEAST_SECONDS = 0.15;

const MAIN = `${WORKLOADS.map((name, index) => `import { run as run${index} } from "./${name}";`).join("\n")}
declare const print: (text: string) => void, workload: number, turns: number;
const run = [${WORKLOADS.map((_, index) => `run${index}`).join(", ")}][workload];
for (let turn = 1; turn < turns; turn++) run(50);
print(String(run(50)));`;

async function compile(project: Project, workload: number, turns: number): Promise<void> {
  project.write({ "one.js": `var workload = ${workload}, turns = ${turns};\n${project.read("dist/main.js")}` });
  await project.succeed(HERMES, "-O", "-w", "-emit-binary", "-out", "one.hbc", "one.js");
}

/** In CPU time, which other work on the machine disturbs less than the clock. */
async function measure(project: Project): Promise<{ result: string; seconds: number }> {
  const printed = await project.succeed("bash", "-c", `TIMEFORMAT=%U; { time "$0" one.hbc; } 2>&1`, HERMES);
  const [result, seconds] = printed.split("\n");
  return { result, seconds: Number(seconds) };
}

test("Metro bundles on Hermes", async () => {
  const sources = WORKLOADS.map((name) => [
    `src/${name}.ts`,
    fs.readFileSync(path.join(checkout, `bench/workloads/${name}.ts`), "utf8"),
  ]);
  const projects = [0, 1].map(() =>
    projectFor(hostNamed("Metro"), { ...Object.fromEntries(sources), "src/main.ts": MAIN }),
  );
  switchOff(projects[0]);
  for (const project of projects)
    await project.node(...METRO_BUILD, "--platform", "android", "--dev", "false", "--minify", "false");

  for (const [index, name] of WORKLOADS.entries()) {
    let turns = 1;
    do await compile(projects[0], index, (turns *= 2));
    while ((await measure(projects[0])).seconds < LEAST_SECONDS);
    await compile(projects[1], index, turns);
    const gains: number[] = [];
    for (let round = 0; round < ROUNDS; round++) {
      const [plain, inlined] = [await measure(projects[0]), await measure(projects[1])];
      expect(inlined.result).toBe(plain.result);
      gains.push(plain.seconds / inlined.seconds);
    }
    const [middle, least, most] = [median(gains), Math.min(...gains), Math.max(...gains)].map((n) => n.toFixed(2));
    console.log(`${name}: ${middle} (${least} to ${most})`);
  }
});

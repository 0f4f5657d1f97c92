// The benchmark's marked workloads, bundled by Metro for release and run on Hermes as optimised bytecode.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { checkout } from "../../hosts/support/project";
import { hostNamed, METRO_BUILD, projectFor } from "../support/hosts";
import { HERMES, switchOff } from "../support/installed";
import { median } from "./median";

const WORKLOADS = ["vec3", "blake2s", "add64", "double-double", "callbacks"];
const ROUNDS = 7;

const MAIN = `${WORKLOADS.map((name, index) => `import { run as run${index} } from "./${name}";`).join("\n")}
declare const print: (text: string) => void;
print(JSON.stringify([${WORKLOADS.map((_, index) => `run${index}`).join(", ")}].map((run) => {
  const result = String(run(1000));
  const start = Date.now();
  let turns = 0;
  for (; Date.now() - start < 400; turns++) run(1000);
  return { result, speed: turns / (Date.now() - start) };
})));`;

test("Metro bundles on Hermes", async () => {
  const sources = WORKLOADS.map((name) => [
    `src/${name}.ts`,
    fs.readFileSync(path.join(checkout, `bench/workloads/${name}.ts`), "utf8"),
  ]);
  const projects = [0, 1].map(() =>
    projectFor(hostNamed("Metro"), { ...Object.fromEntries(sources), "src/main.ts": MAIN }),
  );
  switchOff(projects[0]);
  for (const project of projects) {
    await project.node(...METRO_BUILD, "--platform", "android", "--dev", "false", "--minify", "false");
    await project.succeed(HERMES, "-O", "-w", "-emit-binary", "-out", "main.hbc", "dist/main.js");
  }
  const gains: number[][] = WORKLOADS.map(() => []);
  for (let round = 0; round < ROUNDS; round++) {
    const plain = JSON.parse(await projects[0].succeed(HERMES, "main.hbc"));
    const inlined = JSON.parse(await projects[1].succeed(HERMES, "main.hbc"));
    gains.forEach((list, index) => {
      expect(inlined[index].result).toBe(plain[index].result);
      list.push(inlined[index].speed / plain[index].speed);
    });
  }
  const spread = (list: number[]): string => `${Math.min(...list).toFixed(2)} to ${Math.max(...list).toFixed(2)}`;
  console.log(
    gains.map((list, index) => `${WORKLOADS[index]}: ${median(list).toFixed(2)} (${spread(list)})`).join("\n"),
  );
});

import fs from "node:fs";
import { expect, test } from "vitest";
import { describeRounds } from "../../dist/hosts/cli/bench/verdict.js";
import { isLong } from "../support/long";
import { COMMAND, Project, tsconfig } from "./support/project";

const FILES = {
  "src/math.ts": "/* @inline always */ export const scale = (x: number): number => x * 3;\n",
  "src/main.ts": `import { scale } from "./math.js";
export function sum(count: number) {
  let total = 0;
  for (let i = 0; i < count; i++) total += scale(i);
  return [total, NaN, 1n];
}
export const ownSource = () => String((x: number) => scale(x));
export const random = () => scale(Math.random());
export function fails() { throw new RangeError("out of " + scale(1)); }
`,
};

test.runIf(isLong)("runs both builds of a project that needs a bundler, and leaves nothing behind", async () => {
  const project = Project.with({
    ...FILES,
    "src/main.ts": FILES["src/main.ts"].replace("./math.js", "~/math"),
    "tsconfig.json": tsconfig({ module: "preserve", noEmit: true, paths: { "~/*": ["./src/*"] } }),
  });
  const text = await project.node(
    COMMAND,
    "bench",
    "src/main.ts",
    "--export",
    "sum",
    "--args",
    "[100]",
    "--rounds",
    "6",
  );
  expect(text).toMatch(/The results agree\.\n(Inlined is \d|The difference is noise).* over 6 rounds/);
  expect(fs.readdirSync(project.path("node_modules")).sort()).toEqual(["ts-inlinable", "typescript"]);
});

test.each([
  [["--export", "ownSource"], /The results differ.*called: .*scale.*inlined: .*x \* 3/s],
  [["--export", "random"], /another result on each run/],
  [["--export", "fails"], /^error: 'fails' failed in the called build: RangeError: out of 3\n$/],
  [["--export", "sum"], /takes 1 argument/],
  [[], /with --export: .*sum/],
])("%j fails and says why", async (flags, message) => {
  const project = Project.with({ ...FILES, "package.json": { type: "commonjs" } });
  const { status, stderr } = await project.inlinable("bench", "src/main.ts", ...flags);
  expect(stderr).toMatch(message);
  expect(status).toBe(1);
});

test.each([
  [[40, 50, 50, 50, 50, 80], "Inlined is 2.00x faster (1.25x to 2.50x over 6 rounds)."],
  [[110, 150, 150, 150, 150, 200], "Inlined is 1.50x slower (1.10x to 2.00x over 6 rounds)."],
  [[50, 50, 50, 50, 50, 125], "The difference is noise: inlined ran at 0.80x to 2.00x the speed over 6 rounds."],
])("the verdict on %j against 100", (times, verdict) => {
  const rounds = times.map((inlined) => ({ called: 100, inlined, hasResult: true }));
  expect(describeRounds(rounds).split("\n").at(-1)).toBe(verdict);
});

// Every conformance program that builds, through each host, against what that host makes of it without us.
import fs from "node:fs";
import path from "node:path";
import { beforeAll, expect, test } from "vitest";
import { addConformancePrograms } from "../hosts/support/conformance";
import { checkout, Project, tsconfig } from "../hosts/support/project";
import { dropExtensions, HOSTS, projectFor } from "./support/hosts";
import { switchOff } from "./support/installed";

const programs = Project.with({ "tsconfig.json": tsconfig({ lib: ["es2023", "dom"], noCheck: true }) });
let byTsc: string;

beforeAll(async () => {
  const names = Object.keys(await addConformancePrograms(programs));
  programs.write({
    "src/main.ts": `/* @inline always */
function marked(x: number) { return x * 7001; }
const probe = (x: number) => marked(x);
const programs = { ${names.map((name) => `"${name}": () => import("./${name}.js")`).join(",\n")} };
export const done = (async () => {
  console.log(String(probe).includes("7001") ? "inlined" : "plain");
  for (const [name, load] of Object.entries(programs)) {
    console.log("# " + name);
    await load().catch((error) => console.log("threw " + error));
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
})();
`,
  });
  await programs.node(path.join(checkout, "node_modules/typescript/bin/tsc"), "--outDir", "plain");
  byTsc = await programs.node("plain/main.js");
  expect(byTsc.match(/^# .*\n[^#]/gm)?.length).toBeGreaterThan(80);
});

function byProgram(output: string): Record<string, string> {
  return Object.fromEntries(
    output
      .split(/^# /m)
      .map((part) => [part.split("\n")[0], part])
      .slice(1),
  );
}

test.each(HOSTS)("$name", async (host) => {
  const [ours, theirs] = [projectFor(host, {}), projectFor(host, {})];
  for (const project of [ours, theirs]) {
    fs.cpSync(programs.path("src"), project.path("src"), { recursive: true });
    for (const name of host.cannotCompile ?? []) project.write({ [`src/${name}.ts`]: "export {};" });
    if (host.needsBareImports) dropExtensions(project);
  }
  switchOff(theirs);
  const [expected, actual] = [host.isCompiler ? byTsc : await host.run(theirs), await host.run(ours)];
  expect([expected.split("\n")[0], actual.split("\n")[0]]).toEqual(["plain", "inlined"]);
  const [plain, inlined, right] = [expected, actual, byTsc].map(byProgram);
  for (const name of host.loadsLazily ?? [])
    for (const results of [plain, inlined]) results[name] = results[name].split("\n").sort().join("\n");
  expect(Object.keys(plain)).toEqual(Object.keys(right));
  // A host may get a program wrong that comes out right once inlined: esbuild renames functions, for one.
  const corrected = Object.entries(right).filter(([name, printed]) => inlined[name] === printed);
  expect(inlined).toEqual({ ...plain, ...Object.fromEntries(corrected) });
});

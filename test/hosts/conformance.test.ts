// Every conformance program that builds, through each bundler in one build, against what tsc alone makes of it.
import path from "node:path";
import { beforeAll, expect, test } from "vitest";
import { isLong } from "../support/long";
import { BUNDLERS } from "./support/bundlers";
import { addConformancePrograms } from "./support/conformance";
import { checkout, COMMAND, Project, tsconfig } from "./support/project";

interface Call {
  file: string;
  callee: string;
  outcome: string;
}

// One process for all programs. Each starts when the one before has nothing left to wait for.
const RUNNER = `
import { format } from "node:util";
const [folder, ...names] = process.argv.slice(2);
const printed = {};
process.on("beforeExit", async () => {
  const name = names.shift();
  if (!name) return process.stdout.write(JSON.stringify(printed), () => process.exit());
  const lines = (printed[name] = []);
  console.log = (...values) => lines.push(format(...values));
  await import(\`./\${folder}/\${name}.js\`).catch((error) => lines.push(\`threw \${error}\`));
  setImmediate(() => {});
});
`;

const project = Project.with({
  "run.mjs": RUNNER,
  "tsconfig.json": tsconfig({ lib: ["es2023", "dom"], noCheck: true }),
});
let entries: Record<string, string>;
let expected: Record<string, string[]>;
let calls: Call[];

const SPECIALISED = 9900160;

// What a bundler changes with us or without.
const ALTERED_BY: Record<string, string[]> = {
  // It drops a sum that nothing reads, and with it the call of `valueOf`. It also drops a `new` that calls a setter.
  rollup: ["variables-reaching-writes", "fields-seen-before-assigned"],
  // `keepNames` makes a function depend on a helper outside it.
  esbuild: ["specialize-in-a-function-sent-as-text"],
};

async function resultsIn(folder: string): Promise<Record<string, string[]>> {
  return JSON.parse(await project.node("run.mjs", folder, ...Object.keys(entries)));
}

beforeAll(async () => {
  entries = await addConformancePrograms(project);
  await project.node(path.join(checkout, "node_modules/typescript/bin/tsc"), "--outDir", "plain");
  expected = await resultsIn("plain");
  expect(Object.values(expected).filter((lines) => lines.length > 0).length).toBeGreaterThan(80);
  await project.node(COMMAND, "build", "--report", "command.json");
  calls = JSON.parse(project.read("command.json")).calls;
});

/** The programs whose output still calls a function that the report says was inlined wherever it is called. */
function programsWithCallsLeft(folder: string): string[] {
  return Object.keys(entries).filter((name) => {
    // A specialised function still calls itself, in a bundle that keeps the original.
    const own = calls.filter(({ file, code }) => `src/${name}.ts` === file && code !== SPECIALISED);
    const code = project.read(`${folder}/${name}.js`).replace(/\/\/.*|\/\*.*?\*\//g, "");
    const isGone = (callee: string): boolean =>
      !new RegExp(`(?<![\\w.#]|function |get |static )${callee}\\((?!.*\\) \\{$)`, "m").test(code);
    const inlined = own.filter(({ callee }) =>
      own.every((call) => call.callee !== callee || call.outcome === "inlined"),
    );
    return inlined.length > 0 && !inlined.some(({ callee }) => isGone(callee));
  });
}

test("the command", async () => {
  expect(await resultsIn("dist")).toEqual(expected);
  expect(programsWithCallsLeft("plain").length).toBeGreaterThan(60);
  expect(programsWithCallsLeft("dist")).toEqual([]);
});

// Each build optimises every program again. The others get the same text from us as Vite, or as the command.
test.each(BUNDLERS.filter(({ name }) => isLong || name === "vite"))("$name", async ({ name, build }) => {
  // With us or without, esbuild would rename a class that names itself.
  const config = name === "esbuild" ? { keepNames: true } : {};
  await build(project, { entries, config, options: { report: `${name}.json` } });
  const comparable = (results: Record<string, string[]>) =>
    Object.entries(results).filter(([program]) => !ALTERED_BY[name]?.includes(program));
  expect(comparable(await resultsIn(name))).toEqual(comparable(expected));
  expect(JSON.parse(project.read(`${name}.json`)).calls).toEqual(calls);
  expect(programsWithCallsLeft(name)).toEqual([]);
});

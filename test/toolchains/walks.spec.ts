// Takes the walks of docs/tuning.md with the real tools, and with the files and commands that the page prints.
import fs from "node:fs";
import path from "node:path";
import { stripVTControlCharacters } from "node:util";
import zlib from "node:zlib";
import { expect, test, vi } from "vitest";
import { installedBrowser, launchBrowser } from "../hosts/support/browser";
import { checkout, COMMAND, PATIENTLY, tsconfig, type Files, type Project } from "../hosts/support/project";
import { hostNamed, METRO_PACKAGES } from "./support/hosts";
import { HERMES, projectWith } from "./support/installed";
import { recordTrace } from "./support/traces";

const LONG = 900_000;

/** The walk's files, and its blocks of commands. The packages are linked, so nothing is installed. */
function walk(heading: string): { files: Files; scripts: string[] } {
  const page = fs.readFileSync(path.join(checkout, "docs/tuning.md"), "utf8");
  const section = page.split(/^## /m).find((text) => text.startsWith(`${heading}\n`)) ?? "";
  const blocks = [...section.matchAll(/^```(\w+)\n(.*?)^```/gms)];
  const textsIn = (isShell: boolean): string[] =>
    blocks.filter(([, language]) => (language === "sh") === isShell).map(([, , text]) => text);
  return {
    files: Object.fromEntries(textsIn(false).map((text) => [text.slice("// ".length, text.indexOf("\n")), text])),
    scripts: textsIn(true).map((text) => text.replace(/^npm install .*\n/m, "")),
  };
}

const VECTOR = `export interface Vector { x: number; y: number }
export const vector = (x: number, y: number): Vector => ({ x, y });
export const add = (a: Vector, b: Vector): Vector => vector(a.x + b.x, a.y + b.y);
export const damp = (a: Vector): Vector => vector(a.x * 0.98765, a.y * 0.98765);
`;

const simulation = (steps: number, extension = ""): string => `import { add, damp, vector } from "./vector${extension}";
export function simulate(): number {
  let total = 0;
  for (let step = 0; step < ${steps}; step++) {
    const moved = damp(add(vector(step, total % 7), damp(vector(1, step))));
    total += moved.x - moved.y;
  }
  return total;
}
`;

/** V8 inlines much by itself, so a real gain would be lost in a busy machine's noise. This one cannot be. */
const BENCHMARK = `declare const setTimeout: (done: () => void, delay: number) => void;
async function benchmark(): Promise<number> {
  const isInlined = String(simulate).includes(".98765");
  await new Promise<void>((done) => setTimeout(done, isInlined ? 0 : DELAY));
  return simulate();
}`;

const BUNDLED = { module: "esnext", moduleResolution: "bundler", noEmit: true, outDir: undefined };

async function newProject(files: Files, packages: string[], commands: Record<string, string>): Promise<Project> {
  const project = projectWith({ "src/vector.ts": VECTOR, ...files }, packages);
  for (const [name, script] of Object.entries({ ...commands, "ts-inlinable": COMMAND })) {
    const link = `node_modules/.bin/${name}`;
    project.write({ [link]: `#!/bin/sh\nexec "${process.execPath}" "${path.resolve(project.root, script)}" "$@"\n` });
    fs.chmodSync(project.path(link), 0o755);
  }
  await shell(project, "git init -q && git config user.name test && git config user.email test@example.test");
  return project;
}

function shell(project: Project, ...scripts: string[]): Promise<string> {
  return project.succeed("sh", "-ec", scripts.join(""));
}

async function expectCommittedPlan(project: Project, jit = true): Promise<void> {
  const plan = JSON.parse(await project.succeed("git", "show", "HEAD:inlining.plan.json"));
  expect(plan.hot).toContain("src/simulation.ts#simulate");
  expect(plan.callees).toContain("src/vector.ts#damp");
  expect(plan.jit ?? true).toBe(jit);
}

/** The constant of `damp` stands in the loop of `simulate`, before that returns. */
const INLINED = /for ?\((?:(?!return)[^])*\.98765/;

test(
  "Node",
  async () => {
    const main = `import { simulate } from "./simulation.js";\n${BENCHMARK.replace("DELAY", "1500")}\nconsole.log(await benchmark());`;
    const project = await newProject({ "src/simulation.ts": simulation(3e6, ".js"), "src/main.ts": main }, [], {});
    expect(await shell(project, ...walk("Node").scripts)).toMatch(/times as fast/);
    await expectCommittedPlan(project);
    expect(project.read("dist/simulation.js")).toMatch(INLINED);
    expect(await project.node("dist/main.js")).toBe(await project.plainOutput());
  },
  LONG,
);

test(
  "a browser application",
  async () => {
    const { files, scripts } = walk("A browser application");
    const [buildAndServe, fromProfile, race] = scripts;
    const project = await newProject(
      {
        ...files,
        "tsconfig.json": tsconfig(BUNDLED),
        "index.html": '<script type="module" src="/src/main.ts"></script>',
        "src/simulation.ts": simulation(3e6),
        "src/main.ts": `import { simulate } from "./simulation";\n${BENCHMARK.replace("DELAY", "5000")}\nObject.assign(globalThis, { benchmark });`,
      },
      ["vite", "playwright-core"],
      { vite: "node_modules/vite/bin/vite.js" },
    );
    const bundle = (): string => {
      const name = fs.readdirSync(project.path("dist/assets")).find((each) => each.endsWith(".js"));
      return project.read(`dist/assets/${name}`).replace(/^.*?function \w+\(\)\{let \w+=0;/s, "");
    };

    // `exec`, so that ending the shell ends the server.
    const server = project.start(
      "sh",
      "-ec",
      buildAndServe.replace("npx vite preview", "exec node_modules/.bin/vite preview"),
    );
    const address = /http:\/\/localhost:\d+/;
    const said = (): string => stripVTControlCharacters(server.output.stdout + server.output.stderr);
    await expect.poll(said, PATIENTLY).toMatch(address);
    const browser = await launchBrowser();
    const { trace, result } = await recordTrace(browser, address.exec(said())?.[0] as string, "benchmark()").finally(
      () => browser.close(),
    );
    server.child.kill();
    fs.writeFileSync(project.path("trace.json.gz"), zlib.gzipSync(trace));
    expect(bundle()).not.toMatch(INLINED);

    await shell(project, fromProfile);
    expect(JSON.parse(project.read("inlining.plan.json")).hot).toContain("src/simulation.ts#simulate");
    vi.stubEnv("CHROME_PATH", installedBrowser());
    expect(await shell(project, race)).toMatch(/times as fast/);
    await expectCommittedPlan(project);
    await shell(project, "npx vite build");
    expect(bundle()).toMatch(INLINED);
    expect(await project.node("bench.mjs")).toBe(`${result}\n`);
  },
  LONG,
);

// With no JIT, pasting these calls and removing their objects makes the loop several times as fast.
test(
  "React Native",
  async () => {
    const { files, scripts } = walk("React Native");
    const project = await newProject(
      {
        ...files,
        "recipe.cjs": files["metro.config.cjs"],
        "metro.config.cjs": (hostNamed("Metro").files["test.config.cjs"] as string).replace(
          "./metro.config.cjs",
          "./recipe.cjs",
        ),
        "tsconfig.json": tsconfig(BUNDLED),
        "src/simulation.ts": simulation(1e6),
      },
      [...METRO_PACKAGES, "hermes-engine-cli"],
      { metro: "node_modules/metro/src/cli.js" },
    );
    const [profile, race] = scripts.map((text) => text.replace("linux64-bin", path.basename(path.dirname(HERMES))));
    const said = await shell(project, profile, "cp bench/main.js plain.js\n", race, 'sh -c "$BUILD"');
    expect(said).toMatch(/times as fast/);
    await expectCommittedPlan(project, false);
    expect([project.read("plain.js"), project.read("bench/main.js")].map((text) => INLINED.test(text))).toEqual([
      false,
      true,
    ]);
    expect(await project.succeed(HERMES, "-w", "bench/main.js")).toBe(await project.succeed(HERMES, "-w", "plain.js"));
  },
  LONG,
);

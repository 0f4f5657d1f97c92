// Profiles that the real engines write, of a program that is busy in each kind of function.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { createServer, preview, build } from "vite";
import { expect, onTestFinished, test } from "vitest";
import { launchBrowser } from "../hosts/support/browser";
import { readerFor, type Shares } from "../hosts/support/heat";
import { tsconfig, type Project } from "../hosts/support/project";
import { hostNamed, METRO_BUILD, projectFor } from "./support/hosts";
import { HERMES, projectWith } from "./support/installed";
import { recordTrace } from "./support/traces";

/** A loop on one line, which ends by the clock, so that every engine gives each function about the same time. */
const SPIN = "for (const end = Date.now() + 400; Date.now() < end; ) for (let i = 0; i < 1e4; i++) sum += Math.sin(i);";
const BODY = `{\n  let sum = 0;\n  ${SPIN}\n  return sum;\n}`;

const SOURCES = {
  "src/world.ts": `export class Camera {\nupdate(): number { return 1; }\n}
export class World {\nupdate(): number ${BODY}\nget size(): number ${BODY}\n}\n`,
  "src/main.ts": `import { Camera, World } from "./world";
export const arrow = (): number => ${BODY};
export function declared(): number ${BODY}
const table = { method(): number ${BODY} };
const calls = [arrow, declared, table.method, () => new World().update() + new World().size + new Camera().update()];
for (const call of calls) call();\n`,
  "index.html": '<script type="module" src="/src/main.ts"></script>',
  "tsconfig.json": tsconfig({ module: "esnext", moduleResolution: "bundler" }),
};
const BUSY = [
  "main.ts#arrow",
  "main.ts#declared",
  "main.ts#table.method",
  "world.ts#World.size",
  "world.ts#World.update",
];
const BUSY_LINES = Object.entries(SOURCES).flatMap(([name, text]) =>
  String(text)
    .split("\n")
    .flatMap((line, index) => (line.includes(SPIN) ? [`${path.basename(name)}:${index + 1}`] : [])),
);

/** Those with a twentieth or more of the project's time. */
function foremost(shares: Record<string, number>): string[] {
  const total = Object.values(shares).reduce((sum, share) => sum + share, 0);
  return Object.keys(shares)
    .filter((name) => shares[name] >= total / 20)
    .sort();
}

function expectBusy({ own, lines }: Shares, hasLines: boolean): void {
  expect(foremost(own)).toEqual(BUSY.map((entry) => `src/${entry}`));
  expect(foremost(lines)).toEqual(hasLines ? BUSY_LINES.sort() : []);
}

async function serve(project: Project, kind: "a minified build" | "the dev server"): Promise<string> {
  const config = { root: project.root, configFile: false, logLevel: "silent" } as const;
  const address = { host: "127.0.0.1", port: 0 };
  if (kind === "a minified build") await build({ ...config, build: { sourcemap: true } });
  const server =
    kind === "a minified build"
      ? await preview({ ...config, preview: address })
      : await (await createServer({ ...config, server: address })).listen();
  onTestFinished(() => server.close());
  return server.resolvedUrls?.local[0] as string;
}

test.each(["a minified build", "the dev server"] as const)("Chromium's trace of %s", async (kind) => {
  const project = projectWith(SOURCES, []);
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const { trace } = await recordTrace(browser, await serve(project, kind), "0", kind === "the dev server");
  fs.writeFileSync(project.path("trace.json"), trace);
  expectBusy(readerFor(project)("trace.json"), true);
});

const FIREFOX = ["firefox-esr", "firefox"].find((name) => spawnSync(name, ["--version"]).status === 0);

test.skipIf(!FIREFOX)("Firefox's profile, where Firefox is installed", async () => {
  // With no name to look up, Firefox reaches nothing but the page.
  const project = projectWith({ ...SOURCES, "firefox/user.js": 'user_pref("network.dns.disabled", true);' }, []);
  const variables = [
    "STARTUP=1",
    "STARTUP_FEATURES=js",
    "STARTUP_FILTERS=GeckoMain",
    `SHUTDOWN=${project.path("firefox.json")}`,
  ];
  const flags = ["--headless", "--profile", project.path("firefox"), "--screenshot", project.path("page.png")];
  const url = await serve(project, "a minified build");
  await project.succeed("env", ...variables.map((each) => `MOZ_PROFILER_${each}`), FIREFOX as string, ...flags, url);
  expectBusy(readerFor(project)("firefox.json"), true);
});

test("Hermes's profiles of a minified bundle, and of its bytecode", async () => {
  const project = projectFor(hostNamed("Metro"), SOURCES);
  await project.node(...METRO_BUILD, "--platform", "android", "--minify", "true", "--source-map");
  await project.succeed(
    `${HERMES}c`,
    "-w",
    "-O",
    "-emit-binary",
    "-output-source-map",
    "-out",
    "dist/app.hbc",
    "dist/main.js",
  );
  const sharesIn = readerFor(project);
  for (const program of ["dist/main.js", "dist/app.hbc"]) {
    project.write({ "run.cpuprofile": (await project.run(HERMES, "-sample-profiling", program)).stderr });
    expectBusy(sharesIn("run.cpuprofile"), false);
  }
});

test.each(["module", "commonjs"])("Node's profile of a %s under ts-inlinable/register", async (type) => {
  const project = projectWith({ ...SOURCES, "package.json": { type } }, []);
  await project.node("--cpu-prof", "--cpu-prof-dir=profiles", "--import", "ts-inlinable/register", "src/main.ts");
  // The hooks have a thread, and so a profile, of their own.
  const [main] = fs.readdirSync(project.path("profiles")).filter((name) => /\.0\.\d+\.cpuprofile$/.test(name));
  expectBusy(readerFor(project)(`profiles/${main}`), true);
});

test("Node's profile of a call that V8 inlines from another file", async () => {
  // The busy line of `blend` is line 3 of its script, as is the test for a negative `n` in `kernel`.
  const project = projectWith(
    {
      "tsconfig.json": tsconfig({ sourceMap: true }),
      "src/math.ts": `export function blend(a: number, b: number): number {
        const c = a % 7;
        return Math.sin(c) * Math.cos(b) + Math.sqrt(b) / (c + 9);\n}`,
      "src/main.ts": `import { blend } from "./math.js";
        function kernel(n: number): number { if (n < 0) { // Never.
          throw new Error("negative"); }
          let sum = 0;
          for (let i = 0; i < n; i++) sum += blend(i, n - i);
          return sum;
        }
        for (let turn = 0; turn < 2e4; turn++) kernel(1e3);`,
    },
    [],
  );
  await project.inlinable("build");
  await project.node("--cpu-prof", "--cpu-prof-name=run.cpuprofile", "dist/main.js");
  const { nodes } = JSON.parse(project.read("run.cpuprofile"));
  const ticks = nodes
    .filter(({ callFrame }) => callFrame.functionName === "kernel")
    .flatMap((node) => node.positionTicks ?? []);
  expect(ticks.map(({ line }) => line)).toContain(3);
  const { own, lines } = readerFor(project)("run.cpuprofile");
  expect(Object.keys(own)).toContain("src/main.ts#kernel");
  expect(Object.keys(lines).filter((line) => lines[line] > 2 && /main.ts:[23]$/.test(line))).toEqual([]);
});

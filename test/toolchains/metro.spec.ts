import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { expect, test } from "vitest";
import { PATIENTLY } from "../hosts/support/project";
import { hostNamed, METRO_BUILD, projectFor } from "./support/hosts";
import { HERMES } from "./support/installed";

const scale = (factor: number): string => `const table = [${factor}];
/* @inline always */
export function scale(x: number): number { return x * table[0] + ${factor}; }
`;
const CALL = /\.scale\)\(/;

test("each platform gets its own file's body, Hermes runs it, and the map leads to the author's lines", async () => {
  const project = projectFor(hostNamed("Metro"), {
    "src/math.ts": scale(1),
    "src/math.ios.ts": scale(20),
    "src/math.android.ts": scale(300),
    "src/main.ts": `import { scale } from "./math";\ndeclare const print: (value: number) => void;\n\nconst size = scale(2);\nprint(size);\n`,
  });
  for (const [platform, printed] of Object.entries({ ios: "60\n", android: "900\n" })) {
    await project.node(...METRO_BUILD, "--platform", platform, "--minify", "false", "--source-map");
    expect(await project.succeed(HERMES, "-w", "dist/main.js")).toBe(printed);
    expect(project.read("dist/main.js")).not.toMatch(CALL);
  }
  const lines = project.read("dist/main.js").split("\n");
  const line = lines.findIndex((text) => text.includes("print(size)"));
  const map = new TraceMap(project.read("dist/main.map"));
  const place = originalPositionFor(map, { line: line + 1, column: lines[line].indexOf("print") });
  expect(place).toMatchObject({ source: project.path("src/main.ts"), line: 5, column: 0 });
  expect(map.sourcesContent).toContain(project.read("src/main.ts"));
});

test("the live server refreshes a caller when its callee is edited", async () => {
  const project = projectFor(hostNamed("Metro"), {
    "src/math.ts": scale(1),
    "src/index.ts": `export * from "./math";`,
    "src/main.ts": `import { scale } from "./index";\nconsole.log(scale(2));\n`,
    "serve.cjs": `const Metro = require("metro");
Metro.loadConfig({ config: __dirname + "/test.config.cjs" }).then(async (config) => {
  const { httpServer } = await Metro.runServer({ ...config, server: { ...config.server, port: 0 } }, { host: "127.0.0.1" });
  console.log("port " + httpServer.address().port + ".");
});`,
  });
  const { output } = project.start(process.execPath, "serve.cjs");
  await expect.poll(() => output.stdout + output.stderr, PATIENTLY).toMatch(/port \d+\./);
  const url = `http://127.0.0.1:${/port (\d+)/.exec(output.stdout)?.[1]}/src/main.bundle?platform=ios&dev=true`;
  const served = async (): Promise<[string, boolean]> => {
    const bundle = await (await fetch(url)).text();
    project.write({ "dist/served.js": bundle });
    return [(await project.run(process.execPath, "dist/served.js")).stdout || bundle.slice(0, 500), CALL.test(bundle)];
  };
  expect(await served()).toEqual(["3\n", false]);
  project.write({ "src/math.ts": scale(20) });
  await expect.poll(served, PATIENTLY).toEqual(["60\n", false]);
  project.write({ "src/math.ts": "/* @inline always */ export function* scale(x: number) { yield x; }" });
  await expect.poll(async () => (await served())[0], PATIENTLY).toContain("Cannot inline 'scale'");
  project.write({ "src/math.ts": scale(300) });
  await expect.poll(served, PATIENTLY).toEqual(["900\n", false]);
});

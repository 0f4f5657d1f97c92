// The commands here do not time real work: each sleeps for longer when its own build still holds the slow call.
import fs from "node:fs";
import { describe, expect, it, vi } from "vitest";
import { COMMAND, Project, tsconfig } from "./support/project";

const PLAN = "inlining.plan.json";

const library = `
const SCALE = [3];
export class Vec {
  constructor(public x: number) {}
  scaled(): number { return this.x * SCALE[0]; }
}
export function mix(a: number, b: number): number { return (a * 31 + b + SCALE[0]) | 0; }
`;

function program(extra = "") {
  return Project.with({
    "src/lib.ts": library,
    "src/main.ts": `
      import { mix, Vec } from "./lib.js";
      declare const process: { env: Record<string, string> };
      export function kernel(points: Vec[], rounds: number): number {
        let sum = 0;
        for (let i = 0; i < rounds; i++) sum = mix(sum, points[i & 1].scaled());
        return sum;
      }
      export function cold(n: number): number { return mix(n, 1); }
      const points = [new Vec(1), new Vec(2)];
      ${extra}
      if (process.env.TS_INLINABLE_PROFILES) kernel(points, 3e6);
      console.log(kernel(points, 10), cold(2));
      const slowCalls = String(kernel).match(/mix\\(|\\.scaled\\(/g)?.length ?? 0;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, slowCalls * 150);`,
  });
}

const plan = (parts) => ({
  version: 1,
  hot: ["src/main.ts#kernel"],
  callees: ["src/lib.ts#mix", "src/lib.ts#Vec.scaled"],
  ...parts,
});
const kernelOf = (project) => /function kernel[^]*?return sum/.exec(project.read("dist/main.js"))[0];

describe.concurrent("tune", () => {
  it("writes a plan of what it measured, lists the promises, and leaves the tuned build", async () => {
    const project = program();
    const { status, stdout } = await project.inlinable("tune", "--", "node", "dist/main.js");
    expect(status, stdout).toBe(0);
    expect(JSON.parse(project.read(PLAN))).toMatchObject({
      version: 1,
      hot: ["src/main.ts#kernel"],
      promises: { frozen: ["./src/lib.ts#Vec"] },
    });
    expect(stdout).toMatch(/times as fast[^]*adds[^]*you promise[^]*lib.ts#Vec[^]*remaining costs/);
    expect(kernelOf(project)).not.toMatch(/mix\(|scaled\(/);
    expect(project.read("dist/main.js")).toContain("mix(n, 1)");
    expect(project.has("dist/main.js.map")).toBe(false);
    expect(await project.node("dist/main.js")).toBe(await project.plainOutput());
  }, 240_000);

  it("leaves out a promise that the command breaks", async () => {
    const project = program(`Object.defineProperty(points[1], ["sca", "led"].join(""), { value: () => 7 });`);
    const { status, stdout } = await project.inlinable("tune", "--", "node", "dist/main.js");
    expect(status, stdout).toBe(0);
    expect(stdout).toMatch(/broken: .*Vec.scaled/);
    expect(JSON.parse(project.read(PLAN)).promises.frozen).toBeUndefined();
    expect(await project.node("dist/main.js")).toBe(await project.plainOutput());
  }, 240_000);

  it.each([
    ["fails", `if (!String(kernel).includes("mix(")) throw new Error("Boom");`, /failed on a build on trial[^]*Boom/],
    ["prints something else", `console.log(String(kernel).length);`, /output on a build on trial differs/],
  ])("keeps the old plan and output when the command %s", async (_name, extra, message) => {
    const project = program(extra);
    project.write({ [PLAN]: '{ "version": 1 }', "dist/main.js": "old" });
    const { status, stderr } = await project.inlinable("tune", "--no-promises", "--", "node", "dist/main.js");
    expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
    expect([project.read(PLAN), project.read("dist/main.js")]).toEqual(['{ "version": 1 }', "old"]);
    expect(fs.readdirSync(project.path("dist"))).toEqual(["main.js"]);
  });

  it("keeps everything as it was when it is interrupted", async () => {
    const project = program();
    const { child, output } = project.start(
      process.execPath,
      COMMAND,
      "tune",
      "--",
      "node",
      "-e",
      "setInterval(() => {}, 99)",
    );
    await vi.waitFor(() => expect(output.stdout).toContain("profiling"), { timeout: 60_000 });
    child.kill("SIGINT");
    expect(await new Promise((resolve) => child.on("close", resolve))).toBe(130);
    expect([project.has(PLAN), project.has("dist")]).toEqual([false, false]);
  });

  it("works from a browser's profile, through a source map that it finds by name", async () => {
    const project = program();
    project.write({ "tsconfig.json": tsconfig({ sourceMap: true }) });
    await project.inlinable("build");
    const lines = project.read("dist/main.js").split("\n");
    const lineNumber = lines.findIndex((line) => line.includes("function kernel"));
    const url = "https://example.test/assets/main.js?v=2";
    const callFrame = { functionName: "k", url, lineNumber, columnNumber: lines[lineNumber].indexOf("(") };
    project.write({ "run.cpuprofile": { nodes: [{ id: 1, callFrame }], samples: [1, 1] }, "bad.cpuprofile": "{}" });
    expect((await project.inlinable("tune", "--profile", "bad.cpuprofile")).stderr).toMatch(/^error: .*no .cpuprofile/);
    expect((await project.inlinable("tune", "--profile", "run.cpuprofile", "--jitless")).status).toBe(0);
    expect(JSON.parse(project.read(PLAN))).toEqual(plan({ jit: false, callees: ["src/lib.ts#mix"], promises: {} }));
  });
});

describe.concurrent("a plan", () => {
  const promises = { trust: "types", frozen: ["./src/lib.ts#Vec"] };
  const edit = (name, from, to) => (project) => project.write({ [name]: project.read(name).replaceAll(from, to) });
  const damage = (text) => (project) => project.write({ [PLAN]: text });
  const subclass = "class Odd extends Vec { scaled() { return -1; } }\nconst points = [new Odd(1),";

  it.each([
    ["a hot function is renamed", edit("src/main.ts", "kernel", "core"), /"src\/main.ts#kernel" no longer applies/],
    [
      "a callee is deleted",
      edit("src/lib.ts", /export function mix.*/g, "export const mix = Math.imul;"),
      /#mix" no longer applies/,
    ],
    ["a callee is rewritten", edit("src/lib.ts", "a * 31 + b", "a * 7 - b + SCALE.push(1)"), /^$/],
    [
      "a frozen class gains an override",
      edit("src/main.ts", "const points = [new Vec(1),", subclass),
      /#Vec" no longer applies: src\/main.ts:\d+ replaces/,
    ],
    ["it is cut short", damage('{ "version": 1, "hot": ["src/'), /plan is ignored: it is not JSON/],
    [
      "it is nested too deeply",
      damage(`{ "version": 1, "hot": ${"[".repeat(20_000)}${"]".repeat(20_000)} }`),
      /plan is ignored: it is nested more than 100 levels deep/,
    ],
    ["it is from a later release", damage({ version: 2, hot: 5 }), /has version 2/],
    [
      "its entries are damaged",
      damage(
        plan({
          hot: [7, "src/main.ts#kernel", "gone.ts#f"],
          callees: null,
          promises: { frozen: ["./x.ts#Y"], packages: ["nothing"], trust: 1 },
        }),
      ),
      /7 is ignored[^]*"trust" is ignored|"trust" is ignored[^]*7 is ignored[^]*gone.ts#f[^]*x.ts#Y[^]*"nothing"/,
    ],
  ])("builds the right program, and says what no longer applies, when %s", async (_name, change, message) => {
    const project = program();
    project.write({ [PLAN]: plan({ promises }) });
    change(project);
    const { status, stdout } = await project.inlinable("build", "--report", "report.json");
    expect([status, stdout]).toEqual([0, expect.stringMatching(message)]);
    const stale = (JSON.parse(project.read("report.json")).remarks ?? []).filter(({ code }) => code === 9900191);
    expect(stale.length).toBe(stdout.match(/warning TS9900191/g)?.length ?? 0);
    expect(await project.node("dist/main.js")).toBe(await project.plainOutput());
  });

  it("can name the loops of a file's top level", async () => {
    const project = program("for (const n of [5]) console.log(mix(n, n), mix(1, 2));");
    project.write({ [PLAN]: plan({ hot: ["src/main.ts#(top level)"] }) });
    expect(await project.inlinable("build")).toMatchObject({ status: 0, stdout: "" });
    expect(project.read("dist/main.js").match(/mix\(\w+/g)).toEqual(["mix(sum", "mix(n"]);
    expect(await project.node("dist/main.js")).toBe(await project.plainOutput());
  });

  it("reaches an incremental build when it comes, moves and goes", async () => {
    const project = program();
    project.write({ "tsconfig.json": tsconfig({ incremental: true }) });
    const isTuned = async (...flags) => {
      expect(await project.inlinable("build", ...flags)).toMatchObject({ status: 0, stdout: "" });
      return !kernelOf(project).includes("mix(");
    };
    expect(await isTuned()).toBe(false);
    project.write({ [PLAN]: plan({ promises }) });
    expect([await isTuned(), await isTuned("--no-plan")]).toEqual([true, false]);
    fs.renameSync(project.path(PLAN), project.path("other.json"));
    expect(await isTuned("--plan", "other.json")).toBe(true);
    expect((await project.inlinable("build", "--plan", "none.json")).stdout).toContain("Cannot find the plan");
  });
});

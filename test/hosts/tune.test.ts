// `tune` through its own command. test/hosts/tune-hosts.test.ts has it with `--build`.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { describe, expect, it, vi } from "vitest";
import { isLong } from "../support/long";
import { COMMAND, PATIENTLY, tsconfig } from "./support/project";
import { BREAKS_PROMISE, kernelOf, plainOutput, PLAN, plan, program } from "./support/tuning";

const MAIN = ["--", "node", "dist/main.js"];
const NO_EMIT = { "tsconfig.json": tsconfig({ noEmit: true }) };
const REGISTER = ["--", "node", "--import", "ts-inlinable/register", "src/main.ts"];
// Whether a helper of lib.ts is listed too depends on whether the profile caught it before the engine inlined it.
const hotIn = (project) => JSON.parse(project.read(PLAN)).hot.filter((entry) => !entry.startsWith("src/lib.ts#"));

describe.concurrent("tune", () => {
  it("writes a plan of what it measured, lists the promises, and leaves the tuned build", async () => {
    const project = program();
    const { status, stdout } = await project.inlinable("tune", ...MAIN);
    expect(status, stdout).toBe(0);
    expect(JSON.parse(project.read(PLAN))).toMatchObject({
      version: 1,
      promises: { frozen: ["./src/lib.ts#Vec"] },
    });
    expect(hotIn(project)).toEqual(["src/main.ts#kernel"]);
    expect(stdout).toMatch(/times as fast[^]*adds[^]*you promise[^]*lib.ts#Vec[^]*remaining costs/);
    expect(kernelOf(project)).not.toMatch(/mix\(|scaled\(/);
    expect(project.read("dist/main.js")).toContain("mix(n, 1)");
    expect(project.has("dist/main.js.map")).toBe(false);
    expect(await project.node("dist/main.js")).toBe(await plainOutput(project));
  });

  it.runIf(isLong)("leaves the plain build when it keeps no plan for the file that was named", async () => {
    const project = program("if (slowCalls < 2) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 700);");
    const { status, stdout, stderr } = await project.inlinable("tune", "--no-promises", "--plan", "new.json", ...MAIN);
    expect([status, stdout + stderr]).toEqual([0, expect.stringMatching(/The plan is as it was.\s*$/)]);
    expect(kernelOf(project)).toContain("mix(");
  });

  it.runIf(isLong)("leaves out a promise that the command breaks", async () => {
    const project = program(BREAKS_PROMISE);
    const { status, stdout } = await project.inlinable("tune", ...MAIN);
    expect(status, stdout).toBe(0);
    expect(stdout).toMatch(/broken: .*Vec.scaled/);
    expect(JSON.parse(project.read(PLAN)).promises.frozen).toBeUndefined();
    expect(await project.node("dist/main.js")).toBe(await plainOutput(project));
  });

  it.runIf(isLong)(
    "tunes a command that compiles the project itself",
    async () => {
      const project = program("if (slowCalls === 2) for (const end = Date.now() + 3000; Date.now() < end; );", NO_EMIT);
      const { status, stdout, stderr } = await project.inlinable("tune", "--no-promises", ...REGISTER);
      expect(status, stdout + stderr).toBe(0);
      expect(hotIn(project)).toContain("src/main.ts#kernel");
    },
    900_000,
  );

  it.runIf(isLong).each([
    ["a worker that is terminated", `new Worker("./work.cjs").on("message", function () { this.terminate(); });`],
    ["a child that is killed", `fork("./work.cjs").on("message", function () { this.kill("SIGKILL"); });`],
  ])("sees the hot code in %s", async (_name, start) => {
    const project = program("", {
      "run.cjs": `const { Worker } = require("node:worker_threads"), { fork } = require("node:child_process"); ${start}`,
      "work.cjs": `const { parentPort } = require("node:worker_threads");
        setInterval(() => {}, 1000);
        import("./dist/main.js").then(() => (parentPort ? parentPort.postMessage(0) : process.send(0)));`,
    });
    await project.inlinable("tune", "--no-promises", "--", "node", "run.cjs");
    expect(hotIn(project)).toEqual(["src/main.ts#kernel"]);
  });

  it.runIf(isLong)("works from a browser's profile, through a source map that it finds by name", async () => {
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

describe.concurrent("tune refuses", () => {
  // As tsx does.
  const STRIP = {
    "run.mjs": `import { buildSync } from "esbuild";
      buildSync({ entryPoints: ["src/main.ts"], bundle: true, sourcemap: true, outfile: "own/main.js" });
      await import("./own/main.js");`,
  };
  const BUILD_FIRST = `node "${COMMAND}" build && node run.mjs`;

  it.each([
    ["runs the source", {}, ["node", "run.mjs"], /ended as usual when that build did nothing but throw/],
    ...(isLong
      ? [
          ["has no build to run", NO_EMIT, ["node", "run.mjs"], /emits nothing.*--build/],
          ["builds, and then runs the source", {}, ["sh", "-c", BUILD_FIRST], /ended as usual/],
        ]
      : []),
  ])("a command that %s", async (_name, files, command, message) => {
    const project = program("", { ...STRIP, ...files }, "esbuild");
    const { status, stdout, stderr } = await project.inlinable("tune", "--", ...command);
    expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
    expect(stdout).not.toMatch(/verify|rounds/);
    expect(project.has(PLAN)).toBe(false);
  });

  it.each([
    [[], /Give a command/],
    [["--out", "dist", ...MAIN], /there is no --build/],
    [["--build", "make", "--profile", "run.cpuprofile"], /Give that command after --/],
    [["--build", "make", "--out", "src", ...MAIN], /'src' holds 'src.\w+\.ts'/],
  ])("%j", async (args, message) => {
    expect(await program().inlinable("tune", ...args)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(message),
    });
  });
});

describe.concurrent("tune loses nothing", () => {
  const FS = `const fs = process.getBuiltinModule("fs");`;
  const EARLIER = { [PLAN]: '{ "version": 1 }', "dist/main.js": "old", "dist/art/logo.svg": "<svg/>" };
  const expectEarlier = (project) => {
    for (const [name, text] of Object.entries(EARLIER)) expect(project.read(name)).toBe(text);
    expect(fs.readdirSync(project.path("dist"))).toEqual(["art", "main.js"]);
  };

  it.each([
    [
      "deletes the output",
      `${FS} fs.rmSync("dist", { recursive: true }); process.exit(3);`,
      /plain build, with status 3/,
    ],
    ...(isLong
      ? [
          ["prints something else", `console.log(slowCalls);`, /output on a build on trial differs/],
          ["fails", `if (slowCalls < 2) throw new Error("Boom");`, /failed on a build on trial[^]*Boom/],
          ["hangs", `while (slowCalls < 2);`, /failed on a build on trial, with no end after \d+ s/],
          [
            "needs WebAssembly",
            `new (globalThis as any).WebAssembly.Memory({ initial: 1 });`,
            /has no WebAssembly/,
            "--jitless",
          ],
        ]
      : []),
  ])("when the command %s", async (_name, extra, message, ...flags) => {
    const project = program(extra, EARLIER);
    const { status, stderr } = await project.inlinable("tune", "--no-promises", ...flags, ...MAIN);
    expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
    expectEarlier(project);
  });

  it.runIf(isLong)("when the command is flaky, and leaves a daemon that holds its output", async () => {
    const project = program(`${FS}
      fs.appendFileSync("runs", ".");
      const { size } = fs.statSync("runs");
      const daemon = "setInterval(() => require('fs').existsSync('runs') || process.exit(), 200)";
      const options = { detached: true, stdio: "inherit" };
      if (size === 1) process.getBuiltinModule("child_process").spawn(process.execPath, ["-e", daemon], options).unref();
      if (size % 6 === 2) process.exit(1);`);
    const { status, stdout } = await project.inlinable("tune", "--no-promises", ...MAIN);
    expect([status, stdout]).toEqual([0, expect.stringMatching(/flaky: \d+ runs/)]);
    expect(hotIn(project)).toEqual(["src/main.ts#kernel"]);
  });

  it.each(["SIGKILL", ...(isLong ? ["SIGINT"] : [])])("on %s, and ends the command", async (signal) => {
    const project = program("", {
      ...EARLIER,
      "src/main.ts": `declare const process: any; ${FS} fs.writeFileSync("pid", String(process.pid));
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 120_000);`,
      "tsconfig.tsbuildinfo": "up to date",
    });
    const { child } = project.start(process.execPath, COMMAND, "tune", ...MAIN);
    await vi.waitFor(() => expect(project.read("pid")).not.toBe(""), PATIENTLY);
    expect(project.has("tsconfig.tsbuildinfo")).toBe(false);
    child.kill(signal);
    expect(await new Promise((resolve) => child.on("close", resolve))).toBe(signal === "SIGINT" ? 130 : null);
    await vi.waitFor(() => expect(project.read("tsconfig.tsbuildinfo")).toBe("up to date"), PATIENTLY);
    expectEarlier(project);
    await vi.waitFor(() => expect(isRunning(project.read("pid"))).toBe(false), PATIENTLY);
  });
});

/** In a container, an orphan that has ended may stay listed for good. */
function isRunning(pid) {
  const { stdout } = spawnSync("ps", ["-o", "stat=", "-p", pid], { encoding: "utf8" });
  return /^\s*[^\sZ]/.test(stdout);
}

// How a build reads the plan that `tune` wrote.
import fs from "node:fs";
import { describe, expect, it } from "vitest";
import { isLong } from "../support/long";
import { tsconfig } from "./support/project";
import { kernelOf, plainOutput, PLAN, plan, program } from "./support/tuning";

describe.concurrent("a plan", () => {
  const promises = { trust: "types", frozen: ["./src/lib.ts#Vec"] };
  const edit = (name, from, to) => (project) => project.write({ [name]: project.read(name).replaceAll(from, to) });
  const damage = (text) => (project) => project.write({ [PLAN]: text });
  const subclass = "class Odd extends Vec { scaled() { return -1; } }\nconst points = [new Odd(1),";

  const MORE = [
    ["a hot function is renamed", edit("src/main.ts", "kernel", "core"), /"src\/main.ts#kernel" no longer applies/],
    [
      "a callee is deleted",
      edit("src/lib.ts", /export function mix.*/g, "export const mix = Math.imul;"),
      /#mix" no longer applies/,
    ],
    ["a callee is rewritten", edit("src/lib.ts", "a * 31 + b", "a * 7 - b + SCALE.push(1)"), /^$/],
    [
      "it is nested too deeply",
      damage(`{ "version": 1, "hot": ${"[".repeat(20_000)}${"]".repeat(20_000)} }`),
      /plan is ignored: it is nested more than 100 levels deep/,
    ],
    ["it is from a later release", damage({ version: 2, hot: 5 }), /has version 2/],
  ];

  it.each([
    [
      "a frozen class gains an override",
      edit("src/main.ts", "const points = [new Vec(1),", subclass),
      /#Vec" no longer applies: src\/main.ts:\d+ replaces/,
    ],
    ["it is cut short", damage('{ "version": 1, "hot": ["src/'), /plan is ignored: it is not JSON/],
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
    ...(isLong ? MORE : []),
  ])("builds the right program, and says what no longer applies, when %s", async (_name, change, message) => {
    const project = program();
    project.write({ [PLAN]: plan({ promises }) });
    change(project);
    const { status, stdout } = await project.inlinable("build", "--report", "report.json");
    expect([status, stdout]).toEqual([0, expect.stringMatching(message)]);
    const stale = (JSON.parse(project.read("report.json")).remarks ?? []).filter(({ code }) => code === 9900191);
    expect(stale.length).toBe(stdout.match(/warning TS9900191/g)?.length ?? 0);
    expect(await project.node("dist/main.js")).toBe(await plainOutput(project));
  });

  it("can name the loops of a file's top level", async () => {
    const project = program("for (const n of [5]) console.log(mix(n, n), mix(1, 2));");
    project.write({ [PLAN]: plan({ hot: ["src/main.ts#(top level)"] }) });
    expect(await project.inlinable("build")).toMatchObject({ status: 0, stdout: "" });
    expect(project.read("dist/main.js").match(/mix\(\w+/g)).toEqual(["mix(sum", "mix(n"]);
    expect(await project.node("dist/main.js")).toBe(await plainOutput(project));
  });

  it.runIf(isLong)("reaches an incremental build when it comes, moves and goes", async () => {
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

// The language service plugin, in a real tsserver.
import path from "node:path";
import readline from "node:readline";
import type { Readable } from "node:stream";
import { describe, expect, test } from "vitest";
import { isLong } from "../support/long";
import { checkout, Project, tsconfig } from "./support/project";
import { recipe } from "./support/recipes";
import { SOLUTION } from "./support/sample";

type Request = (command: string, args: object) => Promise<unknown>;

function startServer(project: Project, compiler: string): Request {
  const server = path.join(checkout, "node_modules", compiler, "lib/tsserver.js");
  const flags = ["--disableAutomaticTypingAcquisition", "--pluginProbeLocations", project.root];
  const { child } = project.start(process.execPath, server, ...flags);
  const waiting = new Map<number, (body: unknown) => void>();
  readline.createInterface(child.stdout as Readable).on("line", (line) => {
    const message = line.startsWith("{") ? JSON.parse(line) : {};
    if (message.type === "response") waiting.get(message.request_seq)?.(message.body ?? message.message);
  });
  return (command, args) =>
    new Promise((resolve) => {
      const seq = waiting.size;
      waiting.set(seq, resolve);
      child.stdin?.write(`${JSON.stringify({ seq, type: "request", command, arguments: args })}\n`);
    });
}

describe.each(isLong ? ["typescript", "typescript-5.9"] : ["typescript"])("%s", (compiler) => {
  test("errors come and go with unsaved edits, beside TypeScript's own", async () => {
    const project = Project.with({
      "base.json": tsconfig(),
      "tsconfig.json": recipe("The editor").replace("{", `{ "extends": "./base.json",`),
      "src/main.ts": `import { one } from "./one.js";\nexport const text: string = /* @inline always */ one();\n`,
      "src/one.ts": "export function one() { return 1; }\n",
    });
    const request = startServer(project, compiler);
    const [main, one] = [project.path("src/main.ts"), project.path("src/one.ts")];
    const errors = (): Promise<unknown> => request("semanticDiagnosticsSync", { file: main });
    const typeInCallee = (newText: string, length: number): Promise<unknown> => {
      const change = { start: { line: 1, offset: 16 }, end: { line: 1, offset: 16 + length }, newText };
      return request("updateOpen", { changedFiles: [{ fileName: one, textChanges: [change] }] });
    };

    await request("updateOpen", { openFiles: [{ file: main }, { file: one }] });
    expect(await errors()).toMatchObject([{ code: 2322 }]);
    await typeInCallee("*", 0);
    expect(await errors()).toMatchObject([
      { code: 2322 },
      {
        source: "ts-inlinable",
        code: 9900011,
        text: expect.stringContaining("Cannot inline 'one'"),
        start: { line: 2, offset: 50 },
        relatedInformation: [{ span: { file: one } }],
      },
    ]);
    await typeInCallee("", 1);
    expect(await errors()).toMatchObject([{ code: 2322 }]);
  });

  test("@noAllocation follows an unsaved edit of a callee, with a link to each step", async () => {
    const project = Project.with({
      "base.json": tsconfig(),
      "tsconfig.json": recipe("The editor").replace("{", `{ "extends": "./base.json",`),
      "src/main.ts": `import { outer } from "./steps.js";\n/* @noAllocation */ export const tick = () => outer();\n`,
      "src/steps.ts": "export const outer = () => inner();\nconst inner = () => 1;\n",
    });
    const request = startServer(project, compiler);
    const [main, steps] = [project.path("src/main.ts"), project.path("src/steps.ts")];
    await request("updateOpen", { openFiles: [{ file: main }, { file: steps }] });
    expect(await request("semanticDiagnosticsSync", { file: main })).toEqual([]);
    const change = { start: { line: 2, offset: 21 }, end: { line: 2, offset: 22 }, newText: "[1]" };
    await request("updateOpen", { changedFiles: [{ fileName: steps, textChanges: [change] }] });
    expect(await request("semanticDiagnosticsSync", { file: main })).toMatchObject([
      {
        code: 9900070,
        start: { line: 2, offset: 47 },
        relatedInformation: [
          { message: "'outer' calls 'inner'.", span: { file: steps, start: { line: 1 } } },
          { message: "'inner' makes an array.", span: { file: steps, start: { line: 2 } } },
        ],
      },
    ]);
  });

  test("a call into a referenced project that is not built yet is no error", async () => {
    const project = Project.with({
      ...SOLUTION,
      "app/src/main.ts": `${SOLUTION["app/src/main.ts"]}/* @inline alwyas */ scale(1);\n`,
    });
    const request = startServer(project, compiler);
    const file = project.path("app/src/main.ts");
    await request("updateOpen", { openFiles: [{ file }] });
    expect(await request("semanticDiagnosticsSync", { file })).toMatchObject([
      { code: 9900002, text: expect.stringContaining("alwyas") },
    ]);
  });
});

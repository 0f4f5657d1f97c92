import path from "node:path";
import { describe, expect, test } from "vitest";
import { PATIENTLY } from "../hosts/support/project";
import { REFUSED } from "../hosts/support/sample";
import { APPLICATION, hasCall, placeOfPrinting, PRINTING, printingIn, run, scale, sourcesIn } from "./support/bundles";
import { HERMES } from "./support/installed";
import { BARE_METROS, EXPOS, release, serve } from "./support/metros";
import { onTerminal } from "./support/terminal";

describe.each([...BARE_METROS, ...EXPOS])("$name", (metro) => {
  test("a release has its platform's body and the author's lines, and follows an edit with its cache warm", async () => {
    const project = metro.projectWith({ ...APPLICATION, "src/math.ios.ts": scale(20) });
    const first = await release(metro, project);
    expect([run(first.code), hasCall(first.code)]).toEqual(["60\n", false]);
    expect(placeOfPrinting(first)).toEqual(PRINTING);
    expect(sourcesIn(first)).toContain(APPLICATION["src/main.ts"]);

    // The cache must hold what Metro made, or these positions would be led back twice.
    expect(placeOfPrinting(await release(metro, project))).toEqual(PRINTING);

    project.write({ "src/math.ios.ts": scale(300) });
    expect(run((await release(metro, project)).code)).toBe("900\n");

    const minified = await release(metro, project, "android", true);
    expect([run(minified.code), hasCall(minified.code)]).toEqual(["3\n", false]);
    expect(placeOfPrinting(minified)).toEqual(PRINTING);
  });

  test("a call that cannot be inlined fails the build, with its place", async () => {
    const project = metro.projectWith({ "src/main.ts": REFUSED });
    await expect(release(metro, project)).rejects.toThrow(/src\/main\.ts:3:3[34].*Cannot inline 'walk'/s);
  });

  test("the dev server refreshes a caller when its callee is edited, and gives the author's lines", async () => {
    const project = metro.projectWith(APPLICATION);
    const origin = await serve(metro, project);
    const urlOf = (kind: string): string => `${origin}/src/main.${kind}?platform=ios&dev=true`;
    const get = async (kind: string): Promise<string> => (await fetch(urlOf(kind))).text();
    const served = async (): Promise<[string, boolean]> => {
      const code = await get("bundle");
      return [run(code), hasCall(code)];
    };
    expect(await served()).toEqual(["3\n", false]);
    project.write({ "src/math.ts": scale(20) });
    await expect.poll(served, PATIENTLY).toEqual(["60\n", false]);
    project.write({ "src/math.ts": "/* @inline always */ export function* scale(x: number) { yield x; }" });
    await expect.poll(() => get("bundle"), PATIENTLY).toContain("Cannot inline 'scale'");
    project.write({ "src/math.ts": scale(300) });
    await expect.poll(served, PATIENTLY).toEqual(["900\n", false]);

    // The call is replaced, so this edit leaves the text that Metro compiles as it was.
    project.write({ "src/main.ts": APPLICATION["src/main.ts"].replace("scale(x)", "scale(\nx)") });
    const bundle = async () => ({ code: await get("bundle"), map: await get("map") });
    await expect.poll(async () => placeOfPrinting(await bundle()), PATIENTLY).toEqual({ ...PRINTING, line: 8 });

    // This is how a device asks for the stack that it shows.
    const { line, column } = printingIn(await get("bundle"));
    const body = JSON.stringify({ stack: [{ file: urlOf("bundle"), lineNumber: line, column, methodName: "?" }] });
    const [frame] = (await (await fetch(`${origin}/symbolicate`, { method: "POST", body })).json()).stack;
    expect([path.basename(frame.file), frame.lineNumber, frame.methodName]).toEqual(["main.ts", 8, "show"]);
  });

  test.skipIf(process.platform === "win32")("a release on a terminal ends with one line", async () => {
    const printed = await onTerminal(metro.projectWith(APPLICATION), [metro.node, ...metro.release("ios")]);
    expect(printed.slice(printed.indexOf("ts-inlinable: "))).toBe(
      "ts-inlinable: inlined 1 call and removed 0 objects in 1 file.\n",
    );
  });

  test("warns when its input is JavaScript that no tsconfig lists", async () => {
    const project = metro.projectWith({
      ...APPLICATION,
      "built.js": "f();",
      "package.json": { main: "built.js", dependencies: { expo: "*" } },
    });
    project.write({ "tsconfig.json": { include: ["src"] } });
    const args = metro.release("ios").map((word) => word.replace("src/main.ts", "built.js"));
    const { status, stderr } = await project.run(metro.node, ...args);
    expect([status, stderr.match(/TS9900007/g)?.length]).toEqual([0, 1]);
  });
});

describe.each(BARE_METROS)("$name", (metro) => {
  test("Hermes runs a release", async () => {
    const project = metro.projectWith(APPLICATION);
    project.write({ "hermes.js": `var console = { log: print };\n${(await release(metro, project)).code}` });
    expect(await project.succeed(HERMES, "-w", "hermes.js")).toBe("3\n");
  });

  test("Babel's error in a file that we changed has the author's line", async () => {
    const project = metro.projectWith({
      ...APPLICATION,
      "src/main.ts": `${APPLICATION["src/main.ts"]}require(show.name);`,
    });
    await expect(release(metro, project)).rejects.toThrow(/Invalid call at line 10/);
  });

  test("a function that is inlined within its file keeps its name in the map", async () => {
    const main = `export function before(x: number) { show(x); }
/* @inline always */
export function show(size: number): void {
  console.log(size);
}
export function after(x: number) { show(x); }`;
    const bundle = await release(metro, metro.projectWith({ "src/main.ts": main }));
    expect(bundle.code.match(/console\.log\((x|size)\)/g)).toHaveLength(3);
    expect(placeOfPrinting(bundle)).toEqual({ ...PRINTING, line: 4 });
  });
});

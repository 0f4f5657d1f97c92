import fs from "node:fs";
import { pathToFileURL } from "node:url";
import type { Locator } from "playwright-core";
import { expect, test } from "vitest";
import { launchBrowser } from "./support/browser";
import { COMMAND, Project, tsconfig } from "./support/project";
import { REFUSED } from "./support/sample";

const MARKUP = `</script></pre><img src=x onerror=alert(1)> &amp; <!--`;
const MAIN = `/* @inline always */
const label = (text: string) => text + "${MARKUP}";
export function show(name: string) {
  console.log(label(name));
  console.log(/* @inline never */ label(name));
}
`;
const project = Project.with({
  "src/main.ts": MAIN,
  "src/other&.ts": "const one = () => 1;\nexport const two = /* @inline always */ one() + 1;\n",
});

test("prints each call with its reason and the code that it became", async () => {
  const text = await project.node(COMMAND, "explain");
  expect(text).toMatch(/^src\/main\.ts:4:15 inlined label: .*always.*\n {4}console\.log\(name \+ "/m);
  expect(text).toMatch(/^src\/main\.ts:5:35 kept label: .*never/m);
  expect(text).toContain("3 calls: 2 inlined, 1 kept.");
});

test("--json for one line", async () => {
  const { calls } = JSON.parse(await project.node(COMMAND, "explain", "src/main.ts:4", "--json"));
  const became = `console.log(name + "${MARKUP}");`;
  expect(calls).toMatchObject([{ file: "src/main.ts", line: 4, callee: "label", outcome: "inlined", became }]);
});

test("a flag with an optional value leaves the file that follows it", async () => {
  const unmarked = Project.with({
    "src/main.ts": "const one = () => 1;\nexport const two = () => one() + 1;\n",
    "src/other.ts": "const three = () => 3;\nexport const four = () => three() + 1;\n",
  });
  for (const flags of [["--auto"], ["--auto", "all"]])
    expect(await unmarked.node(COMMAND, "explain", ...flags, "src/main.ts:2")).toContain("1 call: 1 inlined");
  await unmarked.node(COMMAND, "explain", "--auto", "--html", "src/other.ts");
  expect(unmarked.read("inlining.html")).toContain("src/other.ts");
  expect(unmarked.read("inlining.html")).not.toContain("src/main.ts");
});

test("a misplaced @frozen is a remark here and in the report, and the build succeeds", async () => {
  const odd = Project.with({ "src/main.ts": "/** @frozen */\nexport const table = Object.freeze([1]);\n" });
  expect(await odd.node(COMMAND, "explain")).toContain("src/main.ts:1:5 remark: '@frozen' is ignored here");
  await odd.node(COMMAND, "build", "--report", "report.json");
  expect(JSON.parse(odd.read("report.json")).remarks).toMatchObject([{ file: "src/main.ts", line: 1, code: 9900190 }]);
});

test("--frozen, --trust and --verify reach the build", async () => {
  const shapes = Project.with({
    "src/shapes.ts": "export class A { one() { return 1; } }\nexport class B { two() { return 2; } }\n",
    "src/main.ts": `import { A, B } from "./shapes.js";
      export const sum = (a: A, b: B) => a.one() + b.two();
      console.log(sum(new A(), new B()));`,
  });
  const promises = [
    "--frozen",
    "./src/shapes.ts#A",
    "--frozen",
    "./src/shapes.ts#A,./src/shapes.ts#B",
    "--trust",
    "types",
  ];
  expect(await shapes.node(COMMAND, "explain", ...promises, "src/main.ts:2")).toContain("2 calls: 2 inlined");
  await shapes.node(COMMAND, "build", ...promises, "--verify");
  expect(await shapes.node("dist/main.js")).toBe("3\n");
  // A solution takes its options from each tsconfig, and names the one that it was given.
  for (const flags of [["--verify"], ["--trust", "types"]])
    expect((await shapes.inlinable("build", "--build", ...flags)).stderr).toContain(`'${flags[0]}' cannot be used`);
  expect((await shapes.inlinable("check", "--frozen", "A")).stderr).toContain("must name a class");
});

test("--json stays JSON when a call is refused", async () => {
  const { status, stdout, stderr } = await Project.with({ "src/main.ts": REFUSED }).inlinable("explain", "--json");
  expect(JSON.parse(stdout).calls).toMatchObject([{ callee: "walk", outcome: "kept" }]);
  expect(stderr).toContain("TS9900011: Cannot inline 'walk'");
  expect(status).toBe(2);
});

test("refuses a file that is not there, and never writes the page over a source file", async () => {
  expect((await project.inlinable("explain", "src/absent.ts:1")).stderr).toBe("error: Cannot find 'src/absent.ts'.\n");
  expect((await project.inlinable("explain", "--html=src/main.ts")).stderr).toContain("must end in .html");
  expect(project.read("src/main.ts")).toBe(MAIN);
});

const filler = (name: string): string =>
  Array.from({ length: 60 }, (_, index) => `export const ${name}${index} = (n: number) => spread(n) + ${index};`).join(
    "\n",
  );
const HOT = `/* @inline always */
function spread(n: number) {
  console.log(n);
  console.log(n / 2, /"[/*]/.source, \`a\${n}
b\`);
  return n;
}
${filler("above")}
export function hottest(n: number) {
  const made = [n, n];
  return made;
}
${filler("below")}
export const shapes = { ${JSON.stringify(MARKUP)}(n: number) { return n + 1; } };
`;
const HOTTEST_LINE = HOT.split("\n").indexOf("export function hottest(n: number) {") + 1;

/** A project that is built with source maps, and a profile of that build in which the shares are known. */
async function profiled(): Promise<Project> {
  const hot = Project.with({ "tsconfig.json": tsconfig({ sourceMap: true }), "src/hot.ts": HOT, "src/main.ts": MAIN });
  await hot.node(COMMAND, "build", "--auto");
  const lines = hot.read("dist/hot.js").split("\n");
  const nodeOf = (id: number, text: string, hitCount: number) => {
    const lineNumber = lines.findIndex((line) => line.includes(text));
    const url = pathToFileURL(hot.path("dist/hot.js")).href;
    const callFrame = { functionName: "f", url, lineNumber, columnNumber: lines[lineNumber].indexOf(text) };
    return { id, callFrame, hitCount, positionTicks: [{ line: lineNumber + 2, ticks: hitCount }] };
  };
  const collector = { id: 3, callFrame: { functionName: "(garbage collector)", url: "" }, hitCount: 30 };
  hot.write({
    "run.cpuprofile": { nodes: [nodeOf(1, "(n) { return n + 1", 10), nodeOf(2, "hottest(n)", 60), collector] },
  });
  return hot;
}
const hot = await profiled();

test("lists the objects that are left, and ranks functions by a profile", async () => {
  const flags = ["explain", "--auto", "--profile", "run.cpuprofile", `src/hot.ts:${HOTTEST_LINE + 1}`];
  const text = await hot.node(COMMAND, ...flags);
  expect(text).toContain(
    `src/hot.ts:${HOTTEST_LINE + 1}:16 allocates an array in hottest: it is returned\n` +
      `  escapes at: src/hot.ts:${HOTTEST_LINE + 2}:3\n  help: Inline the calls of 'hottest'`,
  );
  expect(text).toContain(` 60.0%  hottest  src/hot.ts:${HOTTEST_LINE}\n`);
  const { objects, profile } = JSON.parse(await hot.node(COMMAND, ...flags, "--json"));
  expect(objects).toMatchObject([{ kind: "array", function: "hottest", escape: { line: HOTTEST_LINE + 2 } }]);
  expect(profile).toMatchObject({
    functions: [{ name: "hottest", share: 0.6 }, { share: 0.1 }],
    elsewhere: [{ share: 0.3 }],
  });
});

test("refuses a profile that is none, or is of other code, and writes no page", async () => {
  project.write({ "other.cpuprofile": { nodes: [{ id: 1, callFrame: { functionName: "x", url: "" }, hitCount: 1 }] } });
  const errorOf = async (name: string) =>
    (await project.inlinable("explain", "--html", "no.html", "--profile", name)).stderr;
  expect(await errorOf("package.json")).toContain("it is no .cpuprofile");
  expect(await errorOf("other.cpuprofile")).toContain("No function of the project is in the profile");
  expect(fs.existsSync(project.path("no.html"))).toBe(false);
});

test("--html in a browser: ranking, heat, remarks, colours, panes that scroll together, and markup as text", async () => {
  await hot.node(COMMAND, "explain", "--auto", "--html", "--profile", "run.cpuprofile");
  const browser = await launchBrowser();
  try {
    const page = await browser.newPage();
    const [requested, errors]: string[][] = [[], []];
    page.on("request", (request) => requested.push(request.url()));
    page.on("pageerror", ({ message }) => errors.push(message));
    const url = pathToFileURL(hot.path("inlining.html")).href;
    await page.goto(url);

    const [source, output] = [page.locator(".source:visible"), page.locator(".output:visible")];
    const textOf = async (pane: Locator) => `${(await pane.locator("code").allTextContents()).join("\n")}\n`;
    const builtText = (name: string): string => hot.read(name).replace(/\/\/# sourceMappingURL=.*$/, "");
    expect(await textOf(source)).toBe(HOT);
    expect(await textOf(output)).toBe(builtText("dist/hot.js"));
    expect(await page.locator("#functions > :not(h2)").allTextContents()).toEqual([
      "60.0%hottest0 calls kept, 1 allocation",
      "30.0%the garbage collector",
      `10.0%shapes.${MARKUP}0 calls kept, 0 allocations`,
    ]);

    const lineWith = (pane: Locator, text: string): Locator => pane.locator(".line", { hasText: text }).first();
    const styleOf = (node: Locator, name: string) =>
      node.evaluate((element, key) => getComputedStyle(element).getPropertyValue(key), name);
    const made = lineWith(source, "const made");
    expect(await made.getAttribute("data-share")).toBe("60.0%");
    expect(await styleOf(made, "background-color")).not.toBe(
      await styleOf(lineWith(source, "return made"), "background-color"),
    );
    expect(await made.locator(".note").textContent()).toContain("allocates an array: it is returned.");
    expect(await styleOf(made.locator(".keyword"), "color")).not.toBe(await styleOf(made, "color"));
    expect(await lineWith(source, "n / 2").locator(".string").allTextContents()).toEqual([`/"[/*]/`, "`a${", "}"]);

    /** How far apart the two panes show a line, and whether the first has it in view. */
    const levelOf = async (text: string) => {
      const [left, right] = [await lineWith(source, text).boundingBox(), await lineWith(output, text).boundingBox()];
      return {
        isLevel: Math.abs(left!.y - right!.y) < 25,
        isInView: left!.y > 0 && left!.y < page.viewportSize()!.height,
      };
    };
    expect(await levelOf("function hottest")).toEqual({ isLevel: true, isInView: true });
    for (const [pane, text] of [
      [source, "below30 ="],
      [output, "above20 ="],
    ] as const) {
      await lineWith(pane, text).evaluate((line: HTMLElement) => {
        line.parentElement!.scrollTop = line.offsetTop - line.parentElement!.clientHeight / 3 + 1;
      });
      await expect.poll(() => levelOf(text)).toEqual({ isLevel: true, isInView: true });
    }
    await lineWith(source, "above20 =").click();
    expect((await output.locator(".current").allTextContents()).join("")).toMatch(
      /^export const above20.*n \/ 2.*n \+ 20;[ };]*$/,
    );

    await page.locator("#files a", { hasText: "src/main.ts" }).click();
    await expect.poll(() => textOf(source)).toBe(MAIN);
    expect(await textOf(output)).toBe(builtText("dist/main.js"));
    const shown = (): Promise<string[]> => page.locator(".note:visible b").allTextContents();
    expect(await shown()).toEqual(["inlined label", "kept label"]);
    await page.getByLabel("Inlined").uncheck();
    expect(await shown()).toEqual(["kept label"]);

    expect([await page.locator("img").count(), await page.locator("script").count()]).toEqual([0, 1]);
    expect({ requested, errors }).toEqual({ requested: [url], errors: [] });
  } finally {
    await browser.close();
  }
});

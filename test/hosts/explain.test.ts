import fs from "node:fs";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import type { Browser, Locator, Page } from "playwright-core";
import { beforeAll, beforeEach, describe, expect, test } from "vitest";
import { build } from "esbuild";
import { isLong } from "../support/long";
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
  "src/odd.ts": "/** @frozen */\nexport const table = Object.freeze([1]);\n",
});

test("prints each call with its reason and the code that it became, and a misplaced marker as a remark", async () => {
  const text = await project.node(COMMAND, "explain");
  expect(text).toMatch(/^src\/main\.ts:4:15 inlined label: .*always.*\n {4}console\.log\(name \+ "/m);
  expect(text).toMatch(/^src\/main\.ts:5:35 kept label: .*never/m);
  expect(text).toContain("src/odd.ts:1:5 remark: '@frozen' is ignored here");
  expect(text).toContain("3 calls: 2 inlined, 1 kept.");
});

test("a flag with an optional value leaves the file that follows it", async () => {
  const unmarked = Project.with({
    "src/main.ts": "const one = () => 1;\nexport const two = () => one() + 1;\n",
    "src/other.ts": "const three = () => 3;\nexport const four = () => three() + 1;\n",
  });
  expect(await unmarked.node(COMMAND, "explain", "--auto", "src/main.ts:2")).toContain("1 call: 1 inlined");
  await unmarked.node(COMMAND, "explain", "--auto", "all", "--html", "src/other.ts");
  expect(unmarked.read("inlining.html")).toContain("src/other.ts");
  expect(unmarked.read("inlining.html")).not.toContain("src/main.ts");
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
  for (const flags of [["--verify"], ...(isLong ? [["--trust", "types"]] : [])])
    expect((await shapes.inlinable("build", "--build", ...flags)).stderr).toContain(`'${flags[0]}' cannot be used`);
  expect((await shapes.inlinable("check", "--frozen", "A")).stderr).toContain("must name a class");
});

test("--json stays JSON when a call is refused", async () => {
  const refused = Project.with({ "src/main.ts": REFUSED, "src/show.ts": MAIN });
  const { status, stdout, stderr } = await refused.inlinable("explain", "--json");
  const became = `console.log(name + "${MARKUP}");`;
  expect(JSON.parse(stdout).calls).toMatchObject([
    { callee: "walk", outcome: "kept" },
    { file: "src/show.ts", line: 4, callee: "label", outcome: "inlined", became },
    { outcome: "kept" },
  ]);
  expect(stderr).toContain("TS9900011: Cannot inline 'walk'");
  expect(status).toBe(2);
});

test("refuses a file that is not there, and never writes the page over a source file", async () => {
  expect((await project.inlinable("explain", "src/absent.ts:1")).stderr).toBe("error: Cannot find 'src/absent.ts'.\n");
  expect((await project.inlinable("explain", "--html=src/main.ts")).stderr).toContain("must end in .html");
  expect(project.read("src/main.ts")).toBe(MAIN);
});

const filler = (name: string): string =>
  Array.from({ length: 32 }, (_, index) => `export const ${name}${index} = (n: number) => spread(n) + ${index};`).join(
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
export function hottest(n: number, cell: Cell) {
  const first = n + 1;
  const made = [first, cell.get()];
  return made;
}
export class Cell {
  value = 1;
  get() { return this.value; }
  /* @inline always */
  bump(by: number) {
    this.value += by;
    if (by > 9) {
      console.log("large step");
    }
    return this.value;
  }
  twice() {
    const sum =
      1 +
      this.bump(this.value);
    return sum;
  }
}
${filler("below")}
export const shapes = { ${JSON.stringify(MARKUP)}(n: number) { return n + 1; } };
export function rare(n: number) { return n - 1; }
`;
const COLD = `export class Box { size() { return 1; } }
export const sizes = (box: Box) => box.size() + box.size() + box.size();
`;
const lineOf = (text: string): number => HOT.split("\n").findIndex((line) => line.includes(text)) + 1;
const [HOTTEST, MADE] = [lineOf("function hottest"), lineOf("const made")];

/** A project that is built with source maps, and a profile of that build in which the shares are known. */
async function profiled(): Promise<Project> {
  const sources = { "src/hot.ts": HOT, "src/main.ts": MAIN, "src/a cold #1.ts": COLD };
  const hot = Project.with({ "tsconfig.json": tsconfig({ sourceMap: true }), ...sources });
  await hot.node(COMMAND, "build", "--auto");
  const lines = hot.read("dist/hot.js").split("\n");
  const nodeOf = (id: number, text: string, hitCount: number, below = 0) => {
    const lineNumber = lines.findIndex((line) => line.includes(text));
    const url = pathToFileURL(hot.path("dist/hot.js")).href;
    const callFrame = { functionName: "f", url, lineNumber, columnNumber: lines[lineNumber].indexOf(text) };
    return { id, callFrame, hitCount, positionTicks: [{ line: lineNumber + 1 + below, ticks: hitCount }] };
  };
  const collector = { id: 4, callFrame: { functionName: "(garbage collector)", url: "" }, hitCount: 2999 };
  const functions = [
    nodeOf(1, "(n) { return n + 1", 1000),
    nodeOf(2, "(n, cell)", 6000, 2),
    nodeOf(3, "(n) { return n - 1", 1),
  ];
  hot.write({ "run.cpuprofile": { nodes: [...functions, collector] } });
  return hot;
}
const hot = await profiled();

test("leads with what would help most by the profile, lists the objects that are left, and ranks functions", async () => {
  const flags = ["explain", "--auto", "--profile", "run.cpuprofile"];
  const text = await hot.node(COMMAND, ...flags);
  expect(text.split("\n").slice(0, 5)).toEqual([
    "What would help most:",
    `1. Mark class 'Cell' /* @frozen */, or add "./src/hot.ts#Cell" to 'frozen'.`,
    "   Removes 1 call in 1 file, from functions with 60.0% of the profile.",
    `2. Mark class 'Box' /* @frozen */, or add "./src/a cold #1.ts#Box" to 'frozen'.`,
    "   Removes 3 calls in 1 file.",
  ]);
  expect(text).toContain(
    `src/hot.ts:${MADE}:16 allocates an array in hottest: it is returned\n  escapes at: src/hot.ts:${MADE + 1}:3\n`,
  );
  expect(text).toContain(` 60.0%  hottest  src/hot.ts:${HOTTEST}\n`);
  expect(text).not.toContain(" 0.0%");

  const json = JSON.parse(await hot.node(COMMAND, ...flags, `src/hot.ts:${MADE}`, "--json", "--no-trials"));
  expect(json.calls).toMatchObject([{ callee: "get", fix: { frozen: ["./src/hot.ts#Cell"] } }]);
  expect(json.calls[0]).not.toHaveProperty("isTried");
  expect(json.objects).toMatchObject([{ kind: "array", function: "hottest", escape: { line: MADE + 1 } }]);
  expect(json.profile).toMatchObject({
    functions: [{ name: "hottest", share: 0.6, hottestLine: MADE }, { share: 0.1 }, { name: "rare" }],
    elsewhere: [{ share: 0.2999 }],
  });
});

test("refuses a profile that is none, or is of other code, and writes no page", async () => {
  project.write({ "other.cpuprofile": { nodes: [{ id: 1, callFrame: { functionName: "x", url: "" }, hitCount: 1 }] } });
  const errorOf = async (name: string) =>
    (await project.inlinable("explain", "--html", "no.html", "--profile", name)).stderr;
  expect(await errorOf("package.json")).toContain("Cannot read the profile");
  expect(await errorOf("other.cpuprofile")).toContain("No function of the project is in the profile");
  expect(fs.existsSync(project.path("no.html"))).toBe(false);
});

test("--report shows what a bundler did under its own options, and leaves out a file that was edited since", async () => {
  const app = Project.with({ "src/main.ts": `${COLD}const one = () => 1;\nconsole.log(one());`, "src/show.ts": MAIN });
  const plugin = createRequire(import.meta.url)("ts-inlinable/esbuild")({ auto: true, report: "report.json" });
  await build({ absWorkingDir: app.root, entryPoints: ["src/main.ts"], bundle: true, write: false, plugins: [plugin] });
  // The rows are the report's, and no build of our own could give this reason.
  app.write({ "report.json": app.read("report.json").replaceAll("nodes are within", "nodes were within") });
  app.write({ "src/show.ts": `\n${MAIN}` });
  const { stdout, stderr } = await app.inlinable("explain", "--report", "report.json");
  expect(stdout).toMatch(/^What would help most:\n1\. Mark class 'Box'.*\n {3}Removes 3 calls in 1 file\.\n/);
  expect(stdout).toMatch(/^src\/main\.ts:4:13 inlined one: its \d+ nodes were within/m);
  expect(stdout).not.toContain("show.ts");
  expect(stderr).toContain("1 file changed after the report was written (src/show.ts)");
});

test("--report opens the report of an earlier release, and says what is wrong with any other file", async () => {
  const call = {
    file: "src/main.ts",
    line: 4,
    column: 15,
    callee: "label",
    outcome: "kept",
    reason: "so",
    code: 9900113,
  };
  project.write({
    "old.json": { version: 1, calls: [{ ...call, help: "Reuse it." }] },
    "new.json": { version: 2 },
    "odd.json": { version: 1, calls: [{ ...call, line: "<b>" }] },
  });
  const { stderr } = await project.inlinable("explain", "--report", "old.json", "--html", "old.html");
  expect(stderr).toContain("of an earlier release");
  expect(project.read("old.html")).toMatch(/From old\.json\. 1 call: 0 inlined[^]*<b>kept label<\/b>: so\.<\/p>/);
  const errorOf = async (...args: string[]) => (await project.inlinable("explain", "--report", ...args)).stderr;
  expect(await errorOf("new.json")).toContain("it has version 2, and this release reads 1");
  expect(await errorOf("odd.json")).toContain("'calls' is not as a build writes it");
  expect(await errorOf("old.json", "--auto")).toContain("cannot be used with");
});

describe("--html in a browser", () => {
  let browser: Browser;
  const url = pathToFileURL(hot.path("inlining.html")).href;
  beforeAll(async () => {
    await hot.node(COMMAND, "explain", "--auto", "--html", "--profile", "run.cpuprofile");
    browser = await launchBrowser();
    page = await browser.newPage();
    page.on("request", (request) => requested.add(request.url()));
    page.on("pageerror", ({ message }) => errors.push(message));
    [source, output] = [page.locator(".source:visible"), page.locator(".output:visible")];
    return () => browser.close();
  });
  let [page, source, output] = [] as unknown as [Page, Locator, Locator];
  const [requested, errors] = [new Set<string>(), [] as string[]];
  beforeEach(async () => {
    await page.goto(url);
    return () => expect({ requested: [...requested], errors }).toEqual({ requested: [url], errors: [] });
  });

  const textOf = async (pane: Locator) => `${(await pane.locator("code").allTextContents()).join("\n")}\n`;
  const builtText = (name: string): string => hot.read(name).replace(/\/\/# sourceMappingURL=.*$/, "");
  const lineWith = (pane: Locator, text: string): Locator => pane.locator(".line", { hasText: text }).first();
  const markedIn = async (pane: Locator) =>
    (await pane.locator(".current code").allTextContents()).map((line) => line.trim()).join(" ");
  const hash = (): string => new URL(page.url()).hash;
  const isInView = (line: Locator): Promise<boolean> =>
    line.evaluate((element) => {
      const [own, pane] = [element, element.parentElement!].map((each) => each.getBoundingClientRect());
      return own.top >= pane.top - 1 && own.bottom <= pane.bottom + 1;
    });

  test("suggestions, ranking, heat, remarks, colours, and markup as text", async () => {
    expect(await textOf(source)).toBe(HOT);
    expect(await textOf(output)).toBe(builtText("dist/hot.js"));
    expect(await page.locator("#suggestions li").first().textContent()).toMatch(/^Mark class 'Cell'.* 60\.0% of the/);
    expect(await page.locator("#functions > :not(h2)").allTextContents()).toEqual([
      "60.0%hottest1 call kept, 1 allocation",
      "30.0%the garbage collector",
      `10.0%shapes.${MARKUP}0 calls kept, 0 allocations`,
    ]);
    expect(
      await page.locator("#files a").evaluateAll((links: HTMLElement[]) => links.map(({ title }) => title)),
    ).toEqual(["src/hot.ts", "src/a cold #1.ts", "src/main.ts"]);
    expect(hot.read("inlining.html")).not.toMatch(/\b0\.0%/);

    const styleOf = (node: Locator, name: string) =>
      node.evaluate((element, key) => getComputedStyle(element).getPropertyValue(key), name);
    const made = lineWith(source, "const made");
    expect(await markedIn(source)).toBe("const made = [first, cell.get()];");
    expect([await made.getAttribute("data-share"), await isInView(made)]).toEqual(["60.0%", true]);
    expect(await styleOf(made, "background-color")).not.toBe(
      await styleOf(lineWith(source, "return made"), "background-color"),
    );
    expect(await made.locator(".note.object").textContent()).toContain("allocates an array: it is returned.");
    expect(await styleOf(made.locator(".keyword"), "color")).not.toBe(await styleOf(made, "color"));
    expect(await lineWith(source, "n / 2").locator(".string").allTextContents()).toEqual([`/"[/*]/`, "`a${", "}"]);
    expect([await page.locator("img").count(), await page.locator("script").count()]).toEqual([0, 1]);
  });

  test("the panes scroll together, and a line's counterpart is marked and in view", async () => {
    const distanceAt = async (text: string) => {
      const [left, right] = [await lineWith(source, text).boundingBox(), await lineWith(output, text).boundingBox()];
      return Math.abs(left!.y - right!.y);
    };
    expect(await distanceAt("const made")).toBeLessThan(25);
    for (const [pane, text] of [
      [source, "below30 ="],
      [output, "above20 ="],
    ] as const) {
      await lineWith(pane, text).evaluate((line: HTMLElement) => {
        line.parentElement!.scrollTop = line.offsetTop - line.parentElement!.clientHeight / 3 + 1;
      });
      await expect.poll(() => distanceAt(text)).toBeLessThan(25);
    }
    await lineWith(source, "above20 =").click();
    expect(await markedIn(output)).toMatch(/^export const above20.*n \/ 2.*n \+ 20;[ };]*$/);

    // The copy of `bump` belongs to the call, although the method stands in the same class.
    await lineWith(source, "this.bump(").locator("code").click();
    expect(await markedIn(output)).toMatch(/const by = this\.value;.*"large step"\); } const sum = 1 \+ this\.value;$/);
    for (const line of await output.locator(".current").all()) expect(await isInView(line)).toBe(true);
    const steps = output.locator(".line", { hasText: "large step" });
    await steps.first().click();
    expect(await markedIn(source)).toBe(`console.log("large step");`);
    await steps.last().click();
    expect(await markedIn(source)).toBe("const sum = this.bump(this.value);");
    expect(await isInView(lineWith(source, "this.bump("))).toBe(true);
  });

  test("the address holds the file, the line and the filters, through Back and a reload", async () => {
    await page.locator("#files a", { hasText: "src/main.ts" }).click();
    expect([await textOf(source), await textOf(output)]).toEqual([MAIN, builtText("dist/main.js")]);
    const shown = (): Promise<string[]> => page.locator(".note:visible b").allTextContents();
    expect(await shown()).toEqual(["inlined label", "kept label"]);
    await lineWith(source, "function show").click();
    await page.getByLabel("Filter files").fill("MAIN");
    await page.getByLabel("Inlined").uncheck();
    expect(hash()).toBe("#file=src/main.ts&line=3&hide=inlined&filter=MAIN");

    await page.reload();
    expect([await shown(), await markedIn(source)]).toEqual([["kept label"], "export function show(name: string) {"]);
    expect(await page.locator("nav a:visible").allTextContents()).toEqual([expect.stringContaining("src/main.ts")]);
    await page.goBack();
    await expect.poll(shown).toEqual(["inlined label", "kept label"]);
    await page.goBack();
    await page.goBack();
    await expect.poll(() => markedIn(source)).toContain("const made");
    expect(await page.getByLabel("Filter files").inputValue()).toBe("");
  });

  test("the keyboard starts in the code, and reaches a file and a remark in a few keys", async () => {
    const isInCode = (): Promise<boolean> => source.evaluate((pane) => pane === document.activeElement);
    expect(await isInCode()).toBe(true);
    await page.keyboard.press("j");
    expect(await markedIn(source)).toBe("return made;");
    await page.keyboard.type("/cold\nn");
    expect([hash(), await isInCode()]).toEqual(["#file=src/a+cold+%231.ts&line=2&filter=cold", true]);
    await page.locator("#skip").press("Enter");
    expect(await isInCode()).toBe(true);
  });
});

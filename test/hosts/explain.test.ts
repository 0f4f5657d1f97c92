import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { launchBrowser } from "./support/browser";
import { COMMAND, Project } from "./support/project";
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
  const promises = ["--frozen", "./src/shapes.ts#A", "--frozen", "./src/shapes.ts#B", "--trust", "types"];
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

test("--html in a browser: source beside output, markup as text, and a filter", async () => {
  await project.node(COMMAND, "explain", "--html");
  await project.node(COMMAND, "build");
  const browser = await launchBrowser();
  try {
    const page = await browser.newPage();
    const requested: string[] = [];
    page.on("request", (request) => requested.push(request.url()));
    const url = pathToFileURL(project.path("inlining.html")).href;
    await page.goto(url);

    const [source, output] = [page.locator(".source").first(), page.locator(".output").first()];
    expect(await source.textContent()).toBe(MAIN);
    expect(await output.textContent()).toBe(project.read("dist/main.js"));
    expect(await page.locator("img, script").count()).toBe(0);
    expect(requested).toEqual([url]);
    const [left, right] = [await source.boundingBox(), await output.boundingBox()];
    expect(right?.y).toBe(left?.y);
    expect(right?.x).toBeGreaterThan(left?.width ?? Infinity);

    const shown = (): Promise<string[]> => page.locator("h2:visible, .outcome:visible").allTextContents();
    await page.getByLabel("Kept").check();
    expect(await shown()).toEqual(["src/main.ts", "kept"]);
    await page.getByLabel("Inlined").check();
    expect(await shown()).toEqual(["src/main.ts", "inlined", "src/other&.ts", "inlined"]);
    await page.getByLabel("All").check();
    expect(await shown()).toHaveLength(5);
  } finally {
    await browser.close();
  }
});

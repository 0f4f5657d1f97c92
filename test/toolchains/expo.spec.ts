// What Expo has beyond Metro. metro.spec.ts covers `expo export` and the dev server.
import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { checkout } from "../hosts/support/project";
import { recipe } from "../hosts/support/recipes";
import { APPLICATION, hasCall, placeOfPrinting, PRINTING, run } from "./support/bundles";
import { EXPO, EXPOS, NEW_NODE, release } from "./support/metros";

describe.each(EXPOS)("$name", (expo) => {
  test("the bundle of a native build is inlined, by several workers", async () => {
    const project = expo.projectWith(APPLICATION);
    const input = [
      "--entry-file",
      project.path("src/main.ts"),
      "--platform",
      "ios",
      "--dev",
      "false",
      "--minify",
      "false",
    ];
    const output = ["--bundle-output", "main.js", "--sourcemap-output", "main.map", "--max-workers", "2"];
    await project.succeed(expo.node, ...EXPO, "export:embed", ...input, ...output);
    const bundle = { code: project.read("main.js"), map: project.read("main.map") };
    expect([run(bundle.code), hasCall(bundle.code)]).toEqual(["3\n", false]);
    expect(placeOfPrinting(bundle)).toEqual(PRINTING);
  });

  test("tree shaking drops the inlined function, and keeps the author's lines", async () => {
    const project = expo.projectWith(APPLICATION);
    const shaking = "EXPO_UNSTABLE_METRO_OPTIMIZE_GRAPH=1\nEXPO_UNSTABLE_TREE_SHAKING=1";
    project.write({ ".env": `${project.read(".env")}\n${shaking}` });
    const bundle = await release(expo, project);
    expect([run(bundle.code), bundle.code.includes("exports.scale")]).toEqual(["3\n", false]);
    expect(placeOfPrinting(bundle)).toEqual(PRINTING);
  });

  test("a config that undoes withInlinable fails the build", async () => {
    const undone = `${recipe("Expo")}module.exports.transformer.getTransformOptions = async () => ({});`;
    const project = expo.projectWith({ ...APPLICATION, "recipe.cjs": undone });
    await expect(release(expo, project)).rejects.toThrow("Call withInlinable last");
  });
});

test("the example has the same components, worklets and results both ways", { timeout: 900_000 }, () => {
  const output = execFileSync(NEW_NODE, ["examples/expo/run.mjs", "1"], { cwd: checkout, encoding: "utf8" });
  expect(output).toMatch(/the same in both: usePhase .* Bead .* App .*same worklets: App.*the same place/s);
  const [plain, inlined] = ["plain", "inlined"].map(
    (build) => output.match(new RegExp(`${build}: +\\(function App.*`))?.[0],
  );
  expect([plain, inlined]).toEqual([expect.stringContaining("flutter("), expect.stringContaining("Math.sin(")]);
});

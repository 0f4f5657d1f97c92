// What the plugin adds to vitest's transform when 800 files call through a barrel of 800.
import { expect, test } from "vitest";
import { tsconfig } from "../../hosts/support/project";
import { recipeFile } from "../../hosts/support/recipes";
import { projectWith, switchOff } from "../support/installed";
import { median } from "./median";

const FILES = 800;
const ROUNDS = 3;
const each = <Item>(make: (index: number) => Item): Item[] => Array.from({ length: FILES }, (_, index) => make(index));

const files = {
  ...recipeFile("Vite"),
  "tsconfig.json": tsconfig({ module: "preserve" }),
  "src/index.ts": each((i) => `export * from "./helper${i}";`).join("\n"),
  ...Object.fromEntries(
    each((i) => [`src/helper${i}.ts`, `/* @inline always */\nexport function h${i}(x: number) { return x + ${i}; }`]),
  ),
  ...Object.fromEntries(
    each((i) => [`src/caller${i}.ts`, `import { h${i} } from "./index";\nexport const f = (x: number) => h${i}(x);`]),
  ),
  "src/all.test.ts": `${each((i) => `import { f as f${i} } from "./caller${i}";`).join("\n")}
const all = [${each((i) => `f${i}`).join(", ")}];
test("all", () => console.log("sum", all.reduce((sum, f) => sum + f(1), 0), "calls", all.filter((f) => /h\\d/.test(String(f))).length));`,
};

test("vitest over a barrel", async () => {
  const [plain, inlined] = [projectWith(files, ["vitest"]), projectWith(files, ["vitest"])];
  switchOff(plain);
  const seconds = async (project: typeof plain, calls: number): Promise<number> => {
    const log = await project.node(
      "node_modules/vitest/vitest.mjs",
      "run",
      "--globals",
      "--no-color",
      "--reporter",
      "verbose",
    );
    expect(log).toContain(`sum ${(FILES * (FILES + 1)) / 2} calls ${calls}`);
    const [, amount, unit] = /transform ([\d.]+)(m?s)/.exec(log) ?? [];
    return Number(amount) / (unit === "ms" ? 1000 : 1);
  };
  const rounds: number[][] = [];
  for (let round = 0; round < ROUNDS; round++) rounds.push([await seconds(plain, FILES), await seconds(inlined, 0)]);
  const ratio = median(rounds.map(([without, withUs]) => withUs / without));
  console.log(`transform, in seconds without and with: ${rounds.join("; ")}. Median ratio ${ratio.toFixed(2)}`);
});

// What the plugin adds to vitest's transform when 800 files call through a barrel of 800.
import { expect, test } from "vitest";
import { tsconfig } from "../../hosts/support/project";
import { recipe } from "../../hosts/support/recipes";
import { projectWith, switchOff } from "../support/installed";
import { median } from "./median";

const FILES = 800;
const ROUNDS = 3;
const each = <Item>(make: (index: number) => Item): Item[] => Array.from({ length: FILES }, (_, index) => make(index));

const files = {
  // Files are transformed in vitest's main process, so its CPU time from here on is nearly all theirs.
  "vite.config.mjs": `${recipe("Vite")}
const start = process.cpuUsage();
process.once("exit", () => console.log("cpu " + Object.values(process.cpuUsage(start)).reduce((a, b) => a + b) / 1e6));`,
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
  const seconds = async (project: typeof plain, calls: number): Promise<Record<string, number>> => {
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
    return { transform: Number(amount) / (unit === "ms" ? 1000 : 1), cpu: Number(/cpu ([\d.]+)/.exec(log)?.[1]) };
  };
  const rounds: Record<string, number>[][] = [];
  for (let round = 0; round < ROUNDS; round++) rounds.push([await seconds(plain, FILES), await seconds(inlined, 0)]);
  for (const kind of ["transform", "cpu"]) {
    const pairs = rounds.map((pair) => pair.map((times) => times[kind]));
    const ratio = median(pairs.map(([without, withUs]) => withUs / without));
    console.log(`${kind}, in seconds without and with: ${pairs.join("; ")}. Median ratio ${ratio.toFixed(2)}`);
  }
});

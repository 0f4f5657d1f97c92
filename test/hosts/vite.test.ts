import fs from "node:fs";
import { createServer, isRunnableDevEnvironment, type HotPayload } from "vite";
import { expect, test } from "vitest";
import { BUNDLERS, viteConfig } from "./support/bundlers";
import { PATIENTLY, Project, tsconfig } from "./support/project";
import { recipeFile } from "./support/recipes";
import { CALL_OF_SCALE, SAMPLE } from "./support/sample";

const callee = (factor: number): Record<string, string> => ({
  "src/math.ts": `/* @inline always */ export const scale = (x: number): number => x * ${factor};\n`,
});

test("the dev server sends a hot update for the caller when its callee is edited, and for no other file", async () => {
  const project = Project.with({
    ...callee(3),
    "src/view.ts": `import { scale } from "./math.js";
export const size = (input: number) => scale(input);
import.meta.hot?.accept();
`,
    "src/main.ts": `export { size } from "./view.js";\nconsole.log("started");\n`,
  });
  const server = await createServer({ ...viteConfig(project), server: { middlewareMode: true, ws: false } });
  try {
    const { client, ssr } = server.environments;
    const sent: HotPayload[] = [];
    client.hot.send = (payload: unknown) => void sent.push(payload as HotPayload);
    const served = async (url: string): Promise<string | undefined> => (await client.transformRequest(url))?.code;
    const sizeOfTwo = async (): Promise<unknown> =>
      isRunnableDevEnvironment(ssr) && (await ssr.runner.import("/src/view.ts")).size(2);

    await served("/src/main.ts");
    expect(await served("/src/view.ts")).toContain("input * 3");
    expect(await sizeOfTwo()).toBe(6);
    await expect.poll(() => server.watcher.getWatched()[project.path("src")], PATIENTLY).toContain("math.ts");

    project.write(callee(40));
    await expect.poll(() => sent.length, PATIENTLY).toBeGreaterThan(0);
    expect(sent[0]).toMatchObject({ type: "update", updates: [{ path: "/src/view.ts" }] });
    expect(await served("/src/view.ts")).toContain("input * 40");
    await expect.poll(sizeOfTwo, PATIENTLY).toBe(80);

    project.write({ "src/math.ts": "/* @inline always */ export function* scale(x: number) { yield x; }\n" });
    const failure = (): Promise<unknown> => served("/src/view.ts").catch((error: unknown) => error);
    await expect.poll(failure, PATIENTLY).toMatchObject({
      message: expect.stringContaining("TS9900011"),
      loc: { file: project.path("src/view.ts"), line: 2, column: 39 },
    });
    project.write(callee(500));
    await expect.poll(() => served("/src/view.ts"), PATIENTLY).toContain("input * 500");
  } finally {
    await server.close();
  }
});

test("vitest inlines into tests that the tsconfig leaves out, and runs them again when a callee is edited", async () => {
  const project = Project.with(
    {
      ...recipeFile("Vite"),
      ...callee(3),
      "test/scale.test.ts": `import { test } from "vitest";
import { scale } from "../src/math.js";
const size = (input: number) => scale(input);
test("size", () => console.log(size(2) + " from " + size));
`,
    },
    "vitest",
  );
  const { output } = project.start(
    process.execPath,
    "node_modules/vitest/vitest.mjs",
    "--watch",
    "--no-color",
    "--pool=threads",
  );
  await expect.poll(() => output.stdout + output.stderr, PATIENTLY).toMatch(/6 from \(input\) => input \* 3.*Waiting/s);
  project.write(callee(40));
  await expect.poll(() => output.stdout, PATIENTLY).toContain("80 from (input) => input * 40");
});

test("no label has the name of an import, which some versions of the server would rewrite", async () => {
  const project = Project.with({
    "src/find.ts": `export function find(rows: number[][], wanted: number): number {
  for (const row of rows) for (const cell of row) if (cell === wanted) return row.length;
  return -1;
}`,
    "src/main.ts": `import { find } from "./find.js";
export const sizeAround = (wanted: number) => /* @inline always */ find([[1], [2, 3]], wanted) * 2;
export const kept = [find];`,
  });
  const server = await createServer({ ...viteConfig(project), server: { middlewareMode: true, ws: false } });
  try {
    const { sizeAround } = await server.ssrLoadModule("/src/main.ts");
    expect([sizeAround(3), sizeAround(4)]).toEqual([4, -2]);
    expect(String(sizeAround)).toMatch(/break (?!find\b)\w+/);
  } finally {
    await server.close();
  }
});

test("a tsconfig that only references others, as in Vite's templates", async () => {
  const project = Project.with({
    ...SAMPLE,
    "tsconfig.json": { files: [], references: [{ path: "./tsconfig.app.json" }] },
    "tsconfig.app.json": tsconfig({
      module: "esnext",
      moduleResolution: "bundler",
      noEmit: true,
      allowImportingTsExtensions: true,
      verbatimModuleSyntax: true,
      jsx: "react",
      jsxFactory: "element",
      paths: { "~/*": ["./src/*"] },
    }),
    "src/main.ts": `import "./view.tsx";\n`,
    "src/view.tsx": `import { scale } from "~/math.ts";
const element = (tag: string, { width }: { width: number }) => [tag, { width }];
console.log(JSON.stringify(<hr width={scale(2)} />));
`,
  });
  await BUNDLERS[0].build(project);
  expect(await project.node("vite/main.js")).toBe('["hr",{"width":6}]\n');
  expect(project.read("vite/main.js")).not.toMatch(CALL_OF_SCALE);
});

async function serving<Result>(
  project: Project,
  server: object,
  use: (serve: (url: string) => Promise<string>) => Promise<Result>,
): Promise<Result> {
  const started = await createServer({
    ...viteConfig(project),
    server: { middlewareMode: true, ws: false, watch: null, preTransformRequests: false, ...server },
  });
  try {
    return await use(async (url) => (await started.environments.client.transformRequest(url))?.code ?? "");
  } finally {
    await started.close();
  }
}

test("the dev server serves neither a file that `server.fs.deny` forbids nor a copy of its code", async () => {
  const project = Project.with({ ...callee(7001), "src/main.ts": `import { scale } from "./math.js";\nscale(1);` });
  await serving(project, { fs: { deny: ["math.ts"] } }, async (serve) => {
    await expect(serve("/src/math.ts")).rejects.toThrow("Failed to load");
    await expect(serve("/src/main.ts")).rejects.toThrow("Cannot inline 'scale': Vite's 'server.fs.deny' forbids");
  });
});

test("a linked package gives the same output whichever file is asked for first", async () => {
  const project = Project.with({
    "util/package.json": { name: "util-ws", type: "module", exports: "./index.ts" },
    "util/index.ts": SAMPLE["src/math.ts"],
    "src/main.ts": SAMPLE["src/main.ts"].replace("./math.js", "util-ws"),
  });
  project.link("util-ws", project.path("util"));
  const inOrder = (...urls: string[]): Promise<object> =>
    serving(project, {}, async (serve) => {
      const served: Record<string, string> = {};
      for (const url of urls) served[url] = await serve(url);
      return served;
    });
  const served = await inOrder("/src/main.ts", "/util/index.ts");
  expect(await inOrder("/util/index.ts", "/src/main.ts")).toEqual(served);
  expect(served["/src/main.ts"]).not.toMatch(CALL_OF_SCALE);
});

test("a worker is inlined, in a build and in the dev server, and `?raw` is left alone", async () => {
  const worker = `import { scale } from "./math.js";\nconsole.log([2].map((input) => scale(input))[0]);`;
  const project = Project.with({
    ...callee(7001),
    "src/job.ts": worker,
    "src/main.ts": `new Worker(new URL("./job.ts", import.meta.url), { type: "module" });`,
  });
  await BUNDLERS[0].build(project);
  const built = `vite/assets/${fs.readdirSync(project.path("vite/assets")).find((name) => name.endsWith(".js"))}`;
  expect(project.read(built)).toContain("input * 7001");
  expect(await project.node(built)).toBe("14002\n");
  await serving(project, {}, async (serve) => {
    expect(await serve("/src/job.ts?worker_file&type=module")).toContain("input * 7001");
    expect(await serve("/src/job.ts?raw")).toContain(JSON.stringify(worker));
  });
});

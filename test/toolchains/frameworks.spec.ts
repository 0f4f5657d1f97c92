// Tools that give a file's syntax or its exports a meaning of their own.
import { expect, test } from "vitest";
import { PATIENTLY, tsconfig, type Files, type Project } from "../hosts/support/project";
import { hostNamed, projectFor } from "./support/hosts";
import { projectWith, switchOff } from "./support/installed";

const ALWAYS = "/* @inline always */";
const BUNDLED = { module: "esnext", moduleResolution: "bundler", lib: ["es2023", "dom"] };
const TOTAL = `const weights = [1, 1, 1];
${ALWAYS}
export function total(prices: number[]): number {
  let value = 0;
  for (let index = 0; index < prices.length; index++) value += prices[index] * weights[index];
  return value;
}
`;
const CALL_OF_TOTAL = /(?<!function )\btotal\(/;

function viteProject(plugin: string, packages: string[], files: Files): Project {
  const config = `import inlinable from "ts-inlinable/vite";\n${plugin}
export default { plugins: [theirs(), inlinable()], build: { minify: false, modulePreload: false, rollupOptions: { input: "src/main.ts", output: { entryFileNames: "main.js" } } } };`;
  return projectWith({ "tsconfig.json": tsconfig(BUNDLED), "vite.config.mjs": config, ...files }, [
    "vite",
    ...packages,
  ]);
}

/** Builds with us and then without, expects the same output, and gives it with our bundle and our build's log. */
async function builtBothWays(project: Project, ...flags: string[]): Promise<[string, string, string]> {
  const build = async (): Promise<string> => {
    const { status, stdout, stderr } = await project.run(
      process.execPath,
      "node_modules/vite/bin/vite.js",
      "build",
      ...flags,
    );
    expect(status, stdout + stderr).toBe(0);
    return stdout + stderr;
  };
  const log = await build();
  const [printed, bundle] = [await project.node("dist/main.js"), project.read("dist/main.js")];
  switchOff(project);
  await build();
  expect(printed).toBe(await project.node("dist/main.js"));
  expect(project.read("dist/main.js")).toMatch(CALL_OF_TOTAL);
  return [printed, bundle, log];
}

const VUE = `import theirs from "@vitejs/plugin-vue";`;
const SVELTE = `import { svelte as theirs } from "@sveltejs/vite-plugin-svelte";`;

const VUE_FILES = {
  "src/math.ts": TOTAL,
  "src/Cart.vue": `<!-- <script>not this</script> -->
<script lang="ts">
const index = "from the other script";
</script>
<script setup lang="ts" generic="T extends Array<number>">
import { computed } from "vue";
import { total } from "./math";
const props = defineProps<{ prices: number[]; value: string }>();
${ALWAYS}
const twice = (n: number) => n * 2;
const LIMIT = 4;
const sum = total(props.prices);
const doubled = computed(() => twice(total(props.prices)) + LIMIT);
</script>
<template><p>{{ value }} {{ index }} {{ sum }} {{ doubled }} {{ twice(LIMIT) }}</p></template>
`,
  "src/main.ts": `import { createSSRApp } from "vue";
import { renderToString } from "vue/server-renderer";
import Cart from "./Cart.vue";
export const render = () => renderToString(createSSRApp(Cart, { prices: [1, 2], value: "prop" }));
console.log(await render());`,
};

test("Vue: a script is inlined, and its template still finds every name", async () => {
  const [printed, bundle] = await builtBothWays(viteProject(VUE, ["vue", "@vitejs/plugin-vue"], VUE_FILES), "--ssr");
  expect(printed).toBe("<p>prop from the other script 3 10 8</p>\n");
  expect(bundle).not.toMatch(CALL_OF_TOTAL);
});

test("Vue: the dev server refreshes a component when its callee is edited", async () => {
  const project = viteProject(VUE, ["vue", "@vitejs/plugin-vue"], {
    ...VUE_FILES,
    "serve.mjs": `import { createServer } from "vite";
const server = await createServer({ server: { middlewareMode: true, ws: false } });
for (;;) {
  await server.ssrLoadModule("/src/main.ts");
  await new Promise((resolve) => setTimeout(resolve, 200));
}`,
  });
  const { output } = project.start(process.execPath, "serve.mjs");
  await expect.poll(() => output.stdout + output.stderr, PATIENTLY).toContain("script 3 10 8");
  project.write({ "src/math.ts": TOTAL.replace("value = 0", "value = 100") });
  await expect.poll(() => output.stdout + output.stderr, PATIENTLY).toContain("script 103 210 8");
});

test("Svelte: a component's script is inlined", async () => {
  const project = viteProject(SVELTE, ["svelte", "@sveltejs/vite-plugin-svelte"], {
    "src/math.ts": TOTAL,
    "src/Cart.svelte": `<script lang="ts">
  import { total } from "./math";
  let { prices, value = "none" }: { prices: number[]; value?: string } = $props();
  const sum = $derived(total(prices));
  const fixed = total([5, 6]);
</script>
<p>{value} {sum} {fixed}</p>`,
    "src/main.ts": `import { render } from "svelte/server";\nimport Cart from "./Cart.svelte";\nconsole.log(render(Cart, { props: { prices: [1, 2] } }).body);`,
  });
  const [printed, bundle] = await builtBothWays(project, "--ssr");
  expect(printed).toContain("<p>none 3 11</p>");
  expect(bundle).not.toMatch(CALL_OF_TOTAL);
});

test("Svelte: runes stay reactive, and a function that declares one stays a call", async () => {
  const project = viteProject(SVELTE, ["svelte", "@sveltejs/vite-plugin-svelte"], {
    "src/math.ts": TOTAL,
    "src/store.svelte.ts": `import { total } from "./math";
let first = $state(1);
const sum = $derived(total([first, 2]));
export function bump() { first++; }
${ALWAYS}
export function describe() { return first + ":" + sum; }
${ALWAYS}
function changeOf(before: number) { bump(); return sum - before; }
export const change = () => changeOf(sum);
${ALWAYS}
export function counter() { let count = $state(0); return { bump() { count++; }, get value() { return count; } }; }`,
    "src/main.ts": `import { bump, change, counter, describe } from "./store.svelte";
const made = counter();
made.bump();
bump();
console.log(describe(), change(), describe(), made.value);`,
  });
  const [printed, bundle, log] = await builtBothWays(project);
  expect(printed).toBe("2:4 1 3:5 1\n");
  expect(bundle).not.toMatch(CALL_OF_TOTAL);
  expect(log).toMatch(/TS9900029: Cannot inline 'counter'/);
});

test("React: under `auto`, a file of components can still be refreshed in place", async () => {
  const project = viteProject(
    `import theirs from "@vitejs/plugin-react";`,
    ["react", "react-dom", "@vitejs/plugin-react"],
    {
      "tsconfig.json": tsconfig({ ...BUNDLED, jsx: "react-jsx", plugins: [{ name: "ts-inlinable", auto: "all" }] }),
      "src/math.ts": TOTAL,
      "src/Cart.tsx": `import { total } from "./math";
const labels = ["empty"];
export function Label() { return labels[0]; }
export function Cart({ prices }: { prices: number[] }) { return <p>{total(prices)}<Label /></p>; }`,
      "check.mjs": `import fs from "node:fs";
import { createServer } from "vite";
const server = await createServer({ logLevel: "silent", server: { middlewareMode: true, ws: false, watch: null }, optimizeDeps: { noDiscovery: true } });
const { code } = await server.environments.client.transformRequest("/src/Cart.tsx");
fs.writeFileSync("served.js", code);
fs.copyFileSync("node_modules/@vitejs/plugin-react/dist/refresh-runtime.js", "refresh.mjs");
globalThis.window = globalThis;
const { validateRefreshBoundaryAndEnqueueUpdate: validate } = await import("./refresh.mjs");
const before = await server.ssrLoadModule("/src/Cart.tsx");
server.environments.ssr.moduleGraph.invalidateAll();
console.log(validate("Cart", before, await server.ssrLoadModule("/src/Cart.tsx")) ?? "in place");
process.exit();`,
    },
  );
  expect(await project.node("check.mjs")).toBe("in place\n");
  expect(project.read("served.js")).toContain("import.meta.hot.accept");
  expect(project.read("served.js")).not.toMatch(CALL_OF_TOTAL);
});

test("Next: under `auto`, routes build, the browser gets its own body, and server code stays out of it", async () => {
  const where = (place: string): string => `${ALWAYS}\nexport function where() { return "on the ${place}"; }\n`;
  const next = hostNamed("Next");
  const project = projectFor(next, {
    "package.json": {
      type: "module",
      imports: { "#platform": { browser: "./src/browser.ts", default: "./src/server.ts" } },
    },
    "tsconfig.json": tsconfig(
      { ...BUNDLED, jsx: "react-jsx", rootDir: ".", plugins: [{ name: "ts-inlinable", auto: "all" }] },
      { include: ["src", "app", "pages"] },
    ),
    "src/browser.ts": where("browser"),
    "src/server.ts": where("server"),
    "src/main.ts": `import { where } from "#platform";\nconsole.log(where());`,
    "src/actions.ts": `"use server";\nconst saved: string[] = [];\nexport async function save() { saved.push("x"); }`,
    "app/layout.tsx": `export default function Layout({ children }: any) { return <html><body>{children}</body></html>; }`,
    "app/page.tsx": `"use client";\nimport { where } from "#platform";\nimport { save } from "../src/actions";\nexport default function Page() { const place = "[" + where() + "]"; return <form action={save}>{place}</form>; }`,
    "pages/old.tsx": `const secrets = ["not for the browser"];
export function getServerSideProps() { return { props: { size: secrets.length } }; }
export default function Old({ size }: any) { return <p>{size}</p>; }`,
  });
  expect(await next.run(project)).toBe("on the server\n");
  const forBrowser = await project.node(
    "-e",
    `for (const name of fs.readdirSync(".next/static", { recursive: true }))
    if (name.endsWith(".js")) console.log(fs.readFileSync(".next/static/" + name, "utf8").match(/.?on the (browser|server)[\\]"]|not for the browser/g)?.join("\\n") ?? "")`,
  );
  expect(forBrowser.trim()).toBe("[on the browser]");
});

test("typia finds its calls around and inside an expansion, under ts-patch", async () => {
  const project = projectWith(
    {
      "tsconfig.json": tsconfig({ plugins: [{ transform: "ts-inlinable" }, { transform: "typia/lib/transform" }] }),
      "src/math.ts": TOTAL,
      "src/main.ts": `import typia from "typia";
import { total } from "./math.js";
${ALWAYS}
function isText(value: unknown) { return typia.is<string>(value); }
console.log(typia.is<number>(total([1])), typia.is<string>(total([1])), isText("a"), isText(1));`,
    },
    ["typia", "ts-patch", "typescript"],
  );
  await project.node("node_modules/ts-patch/bin/tspc.js");
  expect(await project.node("dist/main.js")).toBe("true false true false\n");
  expect(project.read("dist/main.js")).not.toMatch(/total\(|isText/);
});

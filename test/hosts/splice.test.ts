// The text that a host gets back.
import { createRequire } from "node:module";
import * as esbuild from "esbuild";
import { expect, test } from "vitest";
import { Project, tsconfig, type Files } from "./support/project";

const { Workspace } = createRequire(import.meta.url)("../../dist/hosts/workspace/workspace.js");
const ALWAYS = "/* @inline always */";
const SUM = `${ALWAYS}\nfunction sum(list: number[]) { let total = 0; for (const item of list) total += item; return total; }\n`;

function spliced(files: Files, options = {}) {
  const project = Project.with({ "tsconfig.json": tsconfig({ module: "preserve" }), ...files });
  const workspace = new Workspace({ root: project.root, skipping: "none" }, options);
  const host = { resolve: (specifier: string, importer: string) => workspace.resolveSource(specifier, importer) };
  return (name: string): string | undefined => {
    const { output, errors } = workspace.transformSync(project.path(name), project.read(name), host);
    expect(errors).toEqual([]);
    return output?.code;
  };
}

/** What the text logs once esbuild has compiled it. */
function run(text: string, options: esbuild.TransformOptions = {}): unknown[] {
  const logged: unknown[] = [];
  const { code } = esbuild.transformSync(text, { loader: "ts", format: "cjs", ...options });
  new Function("console", "module", code)({ log: (...values: unknown[]) => logged.push(...values) }, {});
  return logged;
}

test("only the changed code differs, and a file with nothing to inline is not touched", () => {
  const around = (call: string, helper: string): string => `// A heading.
import type { Size }   from './size'
${ALWAYS}
${helper}
export   class Box<T> {
\t@sealed declare readonly tag : T   // odd spacing
\tarea<U>(this: Box<T>, side: Size) : number {
\t\tconst  doubled: Size = ${call};
\t\treturn <number>doubled   /* kept */
\t}
}
`;
  const outputOf = spliced({
    "src/size.ts": "export type Size = number;",
    "src/main.ts": around("twice(side)", "const twice = (n: number) => n * 2;"),
  });
  expect(outputOf("src/main.ts")).toBe(around("side * 2", ";"));
  expect(outputOf("src/size.ts")).toBeUndefined();
});

test("code without semicolons, overloads and comparisons mean what they did", () => {
  const text = `${ALWAYS}
function swap(pair: number[]) { [pair[0], pair[1]] = [pair[1], pair[0]] }
function above(a: string, b: number): boolean
function above(a: number, b: number): boolean
${ALWAYS}
function above(a: any, b: number) { return a > (b | 0) }
export function main(pair: number[], a: number, b: number) {
  const keep = () => pair
  swap(pair)
  if (a) console.log(keep() + "")
  swap(pair)
  console.log(a && a < b, above(a, b), pair + "")
}
main([1, 2], 3, 4)
`;
  const output = spliced({ "src/main.ts": text })("src/main.ts") as string;
  expect(output).not.toMatch(/swap|above/);
  expect(run(output)).toEqual(run(text));
});

test("a label that a bundler may drop stays around exactly its own code", () => {
  const text = `${SUM}${ALWAYS}
function checked(x: number) { let factor = 1; DEV: { factor = sum([x, 1]); console.log("checked"); } return x * factor; }
export function main(x: number) {
  let shown = 0;
  DEV: shown = sum([x, x]);
  console.log(shown, x > 0 && checked(x));
}
main(2);
`;
  const output = spliced({ "src/main.ts": text })("src/main.ts") as string;
  expect(output).not.toMatch(/(sum|checked)\(/);
  expect([run(output), run(output, { dropLabels: ["DEV"] })]).toEqual([
    ["checked", 4, 6],
    [0, 2],
  ]);
});

test("worker URLs and dynamic imports keep their shape and their comments", () => {
  const output = spliced({
    "src/main.ts": `${SUM}${ALWAYS}
function open(url: string) { return import(/* webpackIgnore: true */ url); }
export const start = (list: number[]) => new Worker(new URL("./job.ts", import.meta.url), { type: "module", name: "n" + sum(list) });
export const page = (list: number[]) => import(/* webpackChunkName: "page" */ \`./pages/\${sum(list)}.js\`);
export const remote = () => open("./elsewhere.js");
`,
  })("src/main.ts");
  expect(output).not.toMatch(/(sum|open)\(/);
  expect(output).toContain(`new Worker(new URL("./job.ts", import.meta.url), { type: "module", name: "n" + (() => {`);
  expect(output).toContain('import(/* webpackChunkName: "page" */ `./pages/${(() => {');
  expect(output).toContain(`import(/* webpackIgnore: true */ ["./elsewhere.js"][0])`);
});

test("`auto` adds no export to a file of components or to a route", () => {
  const exporting = (name: string): string =>
    `const secret = [1];\nexport function ${name}(i: number) { return secret[i]; }\n`;
  const names = { "helper.ts": "helper", "Badge.ts": "Badge", "view.tsx": "view", "route.ts": "loader" };
  const outputOf = spliced(
    {
      ...Object.fromEntries(Object.entries(names).map(([file, name]) => [`src/${file}`, exporting(name)])),
      "src/main.ts": Object.entries(names)
        .map(([file, name]) => `import { ${name} } from "./${file}";\nconsole.log(${name}(0));`)
        .join("\n"),
    },
    { auto: "all" },
  );
  expect(Object.keys(names).filter((file) => outputOf(`src/${file}`))).toEqual(["helper.ts"]);
  expect(outputOf("src/main.ts")?.match(/(?<=log\()\w+\(/g)).toEqual(["Badge(", "view(", "loader("]);
});

test("a top-level snapshot of an import does not look like an alias, which Metro would read again", () => {
  const outputOf = spliced({
    "src/count.ts": `export let count = 0;\nexport function bump() { count++; }`,
    "src/main.ts": `import { bump, count } from "./count";
declare const require: any;
${ALWAYS} const now = () => count;
${ALWAYS} const loaded = () => require("./count").count;
const alias = count;
const before = now();
const early = loaded();
bump();
console.log(alias, before, early);`,
  });
  expect(outputOf("src/main.ts")).toContain(`const alias = count;
const before = (void 0, count);
const early = (void 0, require("./count").count);`);
});

// Our output, read by the real compilers that match it by shape. webpack runs us and then Babel.
import { createRequire } from "node:module";
import path from "node:path";
import * as esbuild from "esbuild";
import { describe, expect, test } from "vitest";
import { bundlerNamed } from "../hosts/support/bundlers";
import { Project, tsconfig, type Files } from "../hosts/support/project";

const INSTALLED = path.join(import.meta.dirname, "installs/babel-plugins");
const require = createRequire(`${INSTALLED}/package.json`);
const babel = require("@babel/core");
const ALWAYS = "/* @inline always */";
const TOTAL = `${ALWAYS} function total(list: number[]) { let sum = 0; for (const n of list) sum += n; return sum; }`;

function projectOf(files: Files, ...packages: string[]): Project {
  const project = Project.with({ "tsconfig.json": tsconfig({ module: "preserve", jsx: "preserve" }), ...files });
  for (const name of packages) project.link(name, path.join(INSTALLED, "node_modules", name));
  return project;
}

/** Gives the text that Babel was handed for main.tsx, and what it made of it. */
async function build(project: Project, options: object | false, { plugins = [], presets = [] }) {
  const seen = { given: "", made: "" };
  const transform = (given: string, filename: string) => {
    const settings = { filename, cwd: INSTALLED, babelrc: false, configFile: false, plugins };
    const made = babel.transformSync(given, { ...settings, presets: [...presets, "@babel/preset-typescript"] }).code;
    if (filename.endsWith("main.tsx")) Object.assign(seen, { given, made });
    return esbuild.transformSync(made, { loader: "jsx" }).code;
  };
  project.write({
    "babel.cjs": "module.exports = function (text) { return this.query.transform(text, this.resourcePath); };",
  });
  const loader = { loader: project.path("babel.cjs"), options: { transform } };
  const config = {
    target: "node",
    resolve: { conditionNames: ["browser", "import"] },
    externals: [/^react/],
    output: { filename: "main.cjs" },
  };
  await bundlerNamed("webpack").build(project, { entries: { main: "src/main.tsx" }, options, loader, config });
  return seen;
}

/** Runs both builds, requires the same output, and gives it with what `build` does. */
async function compare(project: Project, options: object, tools: object) {
  const plain = await build(project, false, tools);
  const output = await project.node("webpack/main.cjs");
  const ours = await build(project, options, tools);
  expect(await project.node("webpack/main.cjs")).toBe(output);
  return { ...ours, plain, output };
}

describe("React Compiler", () => {
  async function compiledIn(project: Project, options: object | false) {
    const compiled: string[] = [];
    const logger = { logEvent: (_, event) => event.kind === "CompileSuccess" && compiled.push(event.fnName) };
    const { given } = await build(project, options, { plugins: [["babel-plugin-react-compiler", { logger }]] });
    return { compiled, given };
  }

  const SUPPORTED = {
    loop: "let sum = 0; for (const n of list) sum += n; return sum;",
    counted:
      "let sum = 0; for (let i = 0; i < list.length; i++) { if (list[i] < 0) continue; sum += list[i]; } return sum;",
    search: "for (const n of list) if (n > 2) return n; return -1;",
    halving: "let n = list.length, steps = 0; while (n > 1) { n >>= 1; steps++; } return steps;",
    choice: "switch (list.length) { case 0: return 0; case 1: return list[0]; default: return list[1]; }",
    record:
      "const range = { low: 0, high: 0 }; for (const n of list) range.high = Math.max(range.high, n); return range.high;",
    pattern: "const [first = 0, second = first] = list; return first + second;",
    failure: "if (list.length > 9) throw new Error('long'); return list.at(0) ?? 0;",
    callback: "return list.map((n) => n * 2).length;",
  };
  const PLACES = [
    "const value = CALL; return <b>{value}</b>;",
    "return <b title={`${CALL}`}>{open && CALL}</b>;",
    "const value = open && CALL > 1; return <b>{value}</b>;",
    "let turns = 0; while (turns < CALL) turns++; return <b>{turns}</b>;",
    "let turns = 0; for (let i = 0; i < CALL; i++) turns += i; return <b>{turns}</b>;",
    "return <b onClick={() => show(CALL)} />;",
    "const value = useMemo(() => CALL, [list]); return <b>{value}</b>;",
    "const value = names.slice(1).indexOf(CALL); return <b>{value}</b>;",
    "const style = useAnimatedStyle(() => ({ width: CALL })); return <b style={style} />;",
  ];

  test("compiles each component after a marked call in it is expanded", async () => {
    const helpers = Object.entries(SUPPORTED).map(([name, body]) => `${ALWAYS} function ${name}(list) { ${body} }`);
    const components = Object.keys(SUPPORTED).flatMap((name) =>
      PLACES.map(
        (place, index) =>
          `export function A${name}${index}({ list, open, show, names }) { ${place.replaceAll("CALL", `${name}(list)`)} }`,
      ),
    );
    const imports = `import { useMemo } from "react"; import { useAnimatedStyle } from "react-native-reanimated";`;
    const project = projectOf({ "src/main.tsx": [imports, ...helpers, ...components].join("\n") });
    const [plain, ours] = [await compiledIn(project, false), await compiledIn(project, { auto: true })];
    expect(plain.compiled).toHaveLength(components.length);
    expect(ours.compiled).toEqual(plain.compiled);
    expect(ours.given).not.toMatch(new RegExp(`\\b(${Object.keys(SUPPORTED).join("|")})\\(list\\)`));
  });

  test("compiles the same functions under auto, and a marker that would stop it fails the build", async () => {
    const source = (marker: string): string => `
      import { memo, useRef } from "react";
      let presses = 0;
      ${marker} function countPress() { presses++; }
      const latest = (ref) => ref.current;
      const row = (n) => <li>{n}</li>;
      export function Toolbar() { return <b onClick={() => countPress()} />; }
      export const Panel = memo(function Panel() { const ref = useRef(0); return <b>{latest([ref][0]).length}</b>; });
      export function NoComponent({ n }) { return row(n); }
      export const count = () => { for (let i = 0; i < 9; i++) countPress(); return presses; };`;
    const project = projectOf({ "src/main.tsx": source("") }, "babel-plugin-react-compiler");
    const [plain, ours] = [await compiledIn(project, false), await compiledIn(project, { auto: "all" })];
    expect(plain.compiled).toContain("Toolbar");
    expect(ours.compiled).toEqual(plain.compiled);
    expect(ours.given).toMatch(/i\+\+\)[\s{]*presses\+\+/);
    project.write({ "src/main.tsx": source(ALWAYS) });
    await expect(compiledIn(project, {})).rejects.toThrow(/TS9900028[^]*changes what it did not make/);
  });
});

test("the worklets plugin makes the same worklets, and each runs from its text and what it captured", async () => {
  const project = projectOf({
    "src/ui.js": `
      import vm from "node:vm";
      const send = (value) => {
        if (Array.isArray(value)) return value.map(send);
        if (typeof value !== "function")
          return value && typeof value === "object" ? Object.fromEntries(Object.entries(value).map(([key, each]) => [key, send(each)])) : value;
        if (!value.__workletHash) return () => console.log("no worklet");
        return vm.runInNewContext("(" + value.__initData.code + ")", { console }).bind({ __closure: send(value.__closure) });
      };
      export const runOnUI = (worklet) => send(worklet);
      export const withTiming = (to, { easing }, done) => send(done)(send(easing)(to));
      export const Gesture = { Pan: () => ({ minDistance() { return this; }, onUpdate(worklet) { send(worklet)(7); } }) };`,
    "src/maths.ts": `
      const STEP = 5;
      function clamp(n: number) { "worklet"; return Math.min(n, 40); }
      export function snap(n: number) { "worklet"; return clamp(Math.round(n / STEP) * STEP); }
      let gain = 1;
      export function amplified(n: number) { "worklet"; return n * gain; }
      gain = 2;`,
    "src/main.tsx": `
      import { amplified, snap } from "./maths";
      import { Gesture, runOnUI, withTiming } from "./ui.js";
      ${TOTAL}
      ${ALWAYS} function origin() { return { x: 0 }; }
      const pan = () => Gesture.Pan();
      const later = (job: () => void) => runOnUI(job)();
      const report = (n: number) => { "worklet"; console.log("done", n); };
      function run(steps: number[]) {
        const drag = origin();
        const move = (dx: number) => { drag.x += snap(dx); console.log(drag.x, amplified(dx)); };
        drag.x = 100;
        runOnUI(move)(steps[0]);
        withTiming(total(steps), { easing: (n: number) => snap(n) }, total(steps) > 0 ? report : report);
        Gesture.Pan().minDistance(total(steps)).onUpdate((x: number) => console.log(snap(x)));
        pan().onUpdate(() => console.log("a worklet"));
        later(() => console.log("a worklet"));
        console.log(amplified(1));
      }
      for (const steps of [[12, 3]]) run(steps);`,
  });
  const tools = { plugins: [["react-native-worklets/plugin", { disableSourceMaps: true }]] };

  const plain = await build(project, false, tools);
  const output = await project.node("webpack/main.cjs");
  expect(output).toBe("110 12\ndone 15\n5\nno worklet\nno worklet\n1\n");
  for (const options of [{ auto: "all" }, { auto: true, trust: "types", verify: true }]) {
    const ours = await build(project, options, tools);
    expect(await project.node("webpack/main.cjs")).toBe(output);
    expect(ours.made.split("__workletHash =").length).toBe(plain.made.split("__workletHash =").length);
    expect(ours.given).not.toContain("snap(");
  }
});

test("Solid reads each expression as often as it did, and assigns to a ref", async () => {
  const project = projectOf(
    {
      "src/main.tsx": `
        import { createRenderEffect, createRoot, createSignal } from "solid-js";
        ${TOTAL}
        let clicks = 0;
        ${ALWAYS} const next = () => clicks + 1;
        ${ALWAYS} const twice = (n: number) => n * 2;
        ${ALWAYS} const label = (n: number) => <Show value={n} />;
        ${ALWAYS} const point = (x: number) => ({ x });
        const [list, setList] = createSignal([1, 2]);
        const Show = (props) => { props.ref?.("element"); createRenderEffect(() => (list(), console.log(props.value))); return null; };
        function Page() {
          let element;
          const at = point(1);
          const parts = [
            <Show value={total(list())} ref={element} />,
            <Show value={next()} />,
            <Show value={twice(list()[0])} />,
            <Show value={at.x} />,
            <Show {...{ value: total(list()) }} />,
            label(list()[1]),
          ];
          at.x = twice(4);
          console.log(element);
          return parts;
        }
        createRoot(() => <Page />);
        clicks = 5;
        setList([10, 20]);`,
    },
    "solid-js",
  );
  const { output, given } = await compare(project, { auto: "all" }, { presets: ["babel-preset-solid"] });
  expect(output.trim().split("\n").sort()).toEqual("1 1 2 2 2 20 3 3 30 30 6 8 element".split(" "));
  expect(given).not.toMatch(/\b(total|next|twice|label|point)\(/);
});

test("Vue's v-model assigns to its variable, and a slot is read when it is rendered", async () => {
  const project = projectOf(
    {
      "src/main.tsx": `
        ${TOTAL}
        function render(list: number[]) {
          let text = "before";
          const field = <Field v-model={text}>{total(list)}</Field>;
          field.props["onUpdate:modelValue"]("after");
          list.push(total(list));
          return [text, field.children.default()];
        }
        const Field = {};
        console.log(JSON.stringify(render([1, 2])));`,
    },
    "vue",
  );
  const tools = { plugins: [["@vue/babel-plugin-jsx", { enableObjectSlots: false }]] };
  const { output, given } = await compare(project, {}, tools);
  expect(output).toBe(`["after",[6]]\n`);
  expect(given).not.toContain("total(");
});

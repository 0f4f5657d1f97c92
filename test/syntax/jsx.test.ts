// JSX is compiled after us: it calls a factory that it never names, and may evaluate `key` out of order.
import { describe, expect, it } from "vitest";
import { Project } from "../support/build";
import { itRunsTheSame } from "../support/programs";

const COMMON = `let n = 0;
  const next = () => ++n;
  /* @inline always */ function sum(xs) { let s = 0; for (const x of xs) s += x; return s; }
  /* @inline always */ function handler() { return () => 1; }
  export {};`;
const withCommon = (programs) =>
  Object.fromEntries(Object.entries(programs).map(([name, text]) => [name, `${text.replace("COMMON", COMMON)}`]));

const FACTORY = "function h(tag, props, ...children) { return { tag, props, children }; }";

describe("with a factory", () => {
  itRunsTheSame(
    withCommon({
      "a copied parameter has its name": `COMMON ${FACTORY}
        /* @inline always */ function area(w, h, Frag) { return w * h + h + Frag + Frag; }
        const Frag = "fragment";
        function View() { const a = area(2, next(), next()); return <><div a={a} /></>; }
        console.log(View());`,
      "the caller's variable has its name": `COMMON ${FACTORY}
        /* @inline always */ function row(id) { return <li id={id} />; }
        function View(h) { return [row(h), h]; }
        console.log(View(3));`,
      "its only other use is expanded": `COMMON /* @inline always */ ${FACTORY} console.log(h("a", {}), <b x="1" />);`,
      "it is imported, and a pragma names it": `/** @jsx make */ import { make } from "./factory"; COMMON
        console.log(make("a"), <b x={sum([1])} />);`,
      "it is a local constant": `COMMON
        function View(make) { const h = make; /* @inline always */ const row = (id) => <li id={id} />; return row(sum([1])); }
        console.log(View((tag, props) => [tag, props]));`,
      "it is the body's parameter": `// refused: TS9900020
        COMMON /* @inline always */ function render(h) { return <b />; }
        console.log(render((tag) => tag), render((tag) => [tag]));`,
      "the caller has a factory of its own": `// refused: TS9900020
        COMMON ${FACTORY}
        /* @inline always */ function row() { return <li />; }
        function View(h) { return [row(), <ul />]; }
        console.log(View((tag) => "own " + tag));`,
      "key is evaluated in its place": `COMMON ${FACTORY}
        console.log(<li key={next()} id={sum([next()])} />);`,
      "functions are named by their attributes": `COMMON ${FACTORY}
        console.log(<a own={() => 1} made={handler()} n={sum([1])}>{() => 2}</a>);`,
      "a literal with a getter is spread": `COMMON ${FACTORY}
        const { props } = <a {...{ get id() { return next(); } }} made={handler()} />;
        console.log(n, props.id, props.id);`,
      "a callback lands beside a function of its name": `// refused: TS9900020
        import { around } from "./factory"; COMMON ${FACTORY}
        console.log(around(() => <b />));`,
      "a tag is a getter, a receiver or an odd name": `COMMON ${FACTORY}
        /* @inline always */ function show(_item) { return <_item />; }
        class Menu {
          /* @inline always */ get parts() { return { Item: <a /> }; }
          /* @inline always */ whole() { return <this />; }
          open() { return [<this.parts />, <this.parts.Item></this.parts.Item>]; }
        }
        console.log(show(next()), new Menu().open(), new Menu().whole());`,
      "a spread becomes a literal with a getter": `COMMON ${FACTORY}
        /* @inline always */ function counted() { return { get id() { return next(); } }; }
        const { props } = <a {...counted()} />;
        console.log(props.id, props.id);`,
    }),
    {
      extension: "tsx",
      shared: {
        "factory.ts": `/* @inline always */ export function make(tag, props) { return [tag, props]; }
        /* @inline always */ export function around(visit) { { function h() {} return [visit(), h]; } }`,
      },
      compilerOptions: { jsx: "react", jsxFactory: "h", jsxFragmentFactory: "Frag" },
    },
  );
});

describe("with a factory, for a target with no object spread", () => {
  itRunsTheSame(
    withCommon({
      "a literal that is spread needs no Object": `COMMON ${FACTORY}
        function view() { var Object = <a {...{ id: next() }} n={sum([1])} />; return Object; }
        console.log(view());`,
    }),
    { extension: "tsx", compilerOptions: { target: "ES2016", jsx: "react", jsxFactory: "h" } },
  );
});

describe("with the automatic runtime", () => {
  itRunsTheSame(
    withCommon({
      "arguments run before a key that comes first": `COMMON
        /* @inline always */ function row(key, id) { return <li key={key} id={id} />; }
        console.log(row(next(), next()));`,
      "key runs after an expansion among the children": `COMMON
        console.log(<li key={next()} id={next()}>{sum([next()])}</li>, <li key={sum([next()])} id={next()} />);`,
      "key runs in its place after a spread": `COMMON
        /* @inline always */ function props(a) { return { a }; }
        console.log(<li {...props(next())} key={next()} id={next()} />, <li {...props(0)} key={next()} id={sum([next()])} />);`,
      "key follows the spread of a literal": `COMMON
        /* @inline always */ function twice(x) { return x + x; }
        console.log(<li {...{ a: next() }} key={next()} id={twice(next())} b={next()} />);`,
      "a literal that is spread before key stays one": `COMMON
        console.log(<li {...{ a: next() }} key={sum([next()])} />, <li {...{ a: 1 }} key="k">{sum([next()])}</li>);
        console.log(<li {...{ a: sum([next()]) }} key="k" />);`,
      "a literal that holds a spread stays a spread": `COMMON
        /* @inline always */ function props(a) { return { a }; }
        console.log(<li {...{ ...props(1), b: 2 }} key="k" />);`,
      "an only child is named children": `COMMON
        console.log(<a>{handler()}</a>, <a key={sum([1])}> {() => 1} </a>, <a key={sum([1])}>{() => 1}</a>);`,
    }),
    {
      extension: "tsx",
      modules: {
        "react/jsx-runtime": "exports.jsx = exports.jsxs = (tag, props, key) => ({ tag, ...props, key });",
        react: "exports.createElement = (tag, props) => ({ classic: tag, ...props });",
      },
      compilerOptions: { jsx: "react-jsx" },
    },
  );
});

it("keeps an import that TypeScript puts in the place of an element with its name", () => {
  const files = {
    "links.ts": `/* @inline always */ export function link() { return "called"; }`,
    "main.tsx": `import { link } from "./links.js"; console.log(link(), <link />);`,
  };
  const compilerOptions = { jsx: "preserve", noCheck: true, lib: ["ES5"] };
  const project = new Project(files, { type: "commonjs", compilerOptions });
  const [plain, inlined] = [project.build("plain"), project.build("inlined", {})].map(({ emitted }) => {
    const options = { fileName: "main.tsx", compilerOptions: { jsx: project.ts.JsxEmit.React } };
    const run = new Function(
      "exports",
      "require",
      "React",
      "console",
      project.ts.transpileModule(emitted["main.jsx"], options).outputText,
    );
    let printed;
    run(
      {},
      () => ({ link: () => "called" }),
      { createElement: (tag) => typeof tag },
      { log: (...all) => (printed = all) },
    );
    return printed;
  });
  expect(inlined).toEqual(plain);
});

it("keeps the order of JSX that another compiler may read either way", () => {
  const source = `${COMMON}
    /* @inline always */ function row(key, id) { return <li key={key} id={id} />; }
    /* @inline always */ function twice(x) { return x + x; }
    console.log(JSON.stringify([row(next(), next()), <li key={next()} id={twice(next())} />]));`;
  const compilerOptions = { jsx: "preserve", noCheck: true, lib: ["ES5"] };
  const project = new Project({ "main.tsx": source }, { type: "commonjs", compilerOptions });
  const [plain, inlined] = [project.build("plain"), project.build("inlined", {})];
  expect(inlined.errors).toEqual([]);
  expect(inlined.emitted["main.jsx"]).not.toMatch(/row\(|twice\(/);

  const { ts } = project;
  const make = (tag, props, key) => ({ key, ...props });
  for (const jsx of [ts.JsxEmit.React, ts.JsxEmit.ReactJSX]) {
    const [expected, actual] = [plain, inlined].map(({ emitted }) => {
      const { outputText } = ts.transpileModule(emitted["main.jsx"], {
        fileName: "main.tsx",
        compilerOptions: { jsx, module: ts.ModuleKind.CommonJS, moduleDetection: ts.ModuleDetectionKind.Force },
      });
      let printed;
      const names = {
        exports: {},
        require: () => ({ jsx: make }),
        React: { createElement: make },
        console: { log: (text) => (printed = text) },
      };
      new Function(...Object.keys(names), outputText)(...Object.values(names));
      return printed;
    });
    expect(expected).toContain("key");
    expect(actual).toBe(expected);
  }
});

describe("for a target with no spread", () => {
  itRunsTheSame(
    withCommon({
      "a spread literal with a computed key needs no `Object`": `COMMON ${FACTORY}
        /* @inline always */ const doubled = (x) => x + x;
        function View(key) {
          function Object() {}
          return [<a {...{ [key]: 1 }} size={doubled(next())} />, Object.name];
        }
        console.log(View("id"));`,
    }),
    { extension: "tsx", compilerOptions: { target: "ES2015", jsx: "react", jsxFactory: "h" } },
  );
});

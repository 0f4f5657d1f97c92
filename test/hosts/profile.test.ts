// Profiles with known shares, written here in each tool's format. test/toolchains/profiles.spec.ts has the tools' own.
import fs from "node:fs";
import { pathToFileURL } from "node:url";
import zlib from "node:zlib";
import { buildSync } from "esbuild";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { isLong } from "../support/long";
import { readerFor } from "./support/heat";
import { Project, tsconfig, type Files } from "./support/project";

const MATH = `export interface Unused {
  count: number;
}
export function blend(a: number, b: number): number {
  const sum = a * 31 + b;
  return sum | 0;
}
export class Camera {
  update(n: number) {
    return n;
  }
}
export class World {
  update(n: number) {
    while (n > 1) n /= 3;
    return n;
  }
}
`;
const MAIN = `import { blend, Camera, World } from "./math.js";
export function kernel(n: number): number {
  let sum = 0;
  sum += 1;
  sum += 2;
  for (let i = 0; i < n; i++) sum = blend(sum, i);
  return sum;
}
export const tick = () => new World().update(9) + new Camera().update(1);
`;
const [KERNEL, BLEND, UPDATE] = ["src/main.ts#kernel", "src/math.ts#blend", "src/math.ts#World.update"];
const ENGINE = "loading, the engine, and code outside functions";

/** A package with its source, and what tsc makes of it. */
function packageAt(folder: string, name: string, sources = { main: MAIN, math: MATH }): Files {
  const files: Files = {
    "package.json": { name, type: "module" },
    "tsconfig.json": tsconfig({ noLib: true, lib: undefined }),
  };
  for (const [stem, text] of Object.entries(sources)) {
    const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ESNext, sourceMap: true };
    const { outputText, sourceMapText } = ts.transpileModule(text, { fileName: `${stem}.ts`, compilerOptions });
    files[`src/${stem}.ts`] = text;
    files[`dist/${stem}.js`] = outputText;
    files[`dist/${stem}.js.map`] = { ...JSON.parse(sourceMapText as string), sources: [`../src/${stem}.ts`] };
  }
  return Object.fromEntries(Object.entries(files).map(([file, content]) => [`${folder}/${file}`, content]));
}

const project = new Project({ ...packageAt("app", "app"), ...packageAt("lib", "lib"), ...packageAt("clone", "app") });
const sharesIn = readerFor(project, "app");
const [mainJs, mathJs] = ["main", "math"].map((stem) => project.read(`app/dist/${stem}.js`));
const urlOf = (name: string): string => pathToFileURL(project.path(name)).href;

let count = 0;
/** Each profile has a folder of its own, outside the project. */
function read(profile: object | string | Buffer, beside: Files = {}) {
  const folder = `profiles/${count++}`;
  project.write({ [`${folder}/profile`]: Buffer.isBuffer(profile) ? "" : profile });
  if (Buffer.isBuffer(profile)) fs.writeFileSync(project.path(folder, "profile"), profile);
  project.write(Object.fromEntries(Object.entries(beside).map(([name, content]) => [`${folder}/${name}`, content])));
  return sharesIn(`${folder}/profile`);
}

/** As V8 gives it: at the first parenthesis of the last match. */
function callFrame(url: string, code: string, functionName: string, head = `${functionName}(n) {`) {
  const lines = code.slice(0, code.lastIndexOf(head) + head.indexOf("(")).split("\n");
  expect(code).toContain(head);
  return { functionName, url, lineNumber: lines.length - 1, columnNumber: (lines.at(-1) as string).length };
}
const cpuProfile = (...frames: object[]) => ({
  nodes: frames.map((frame, index) => ({ id: index + 1, callFrame: frame, hitCount: 1 })),
});

describe("formats", () => {
  // In each, `kernel` has a quarter of the time and `blend`, which it calls, has the rest on its second line.
  const [mainUrl, mathUrl] = ["main", "math"].map((stem) => `https://example.test/${stem}.js`);
  const [outer, inner] = [callFrame(mainUrl, mainJs, "kernel"), callFrame(mathUrl, mathJs, "blend", "blend(a")];
  const fromOne = ({ lineNumber, columnNumber }: typeof outer) => ({ line: lineNumber + 1, column: columnNumber + 1 });
  const label = (frame: typeof outer): string => `${frame.url}:${Object.values(fromOne(frame)).join(":")}`;

  const chunk = (pid: number, ts: number, data: object) => ({
    name: "ProfileChunk",
    ph: "P",
    id: "0x1",
    pid,
    ts,
    args: { data },
  });
  const idle = { id: 3, callFrame: { functionName: "(idle)" } };
  const nodes = [{ id: 1, callFrame: outer }, { id: 2, parent: 1, callFrame: inner }, idle];
  const traceEvents = [
    chunk(7, 2, { cpuProfile: { samples: [2, 3] }, timeDeltas: [100, 300], lines: [2, 0], columns: [17, 0] }),
    chunk(8, 1, { cpuProfile: { nodes: [{ id: 1, callFrame: { functionName: "(program)" } }], samples: [1] } }),
    chunk(7, 1, { cpuProfile: { nodes, samples: [1] }, timeDeltas: [5000] }),
  ];
  const hermesFrame = (frame: typeof outer, parent: number) => ({
    name: `${frame.functionName}(${label(frame)})`,
    category: "JavaScript",
    funcLine: String(frame.lineNumber + 1),
    funcColumn: "8",
    parent,
  });
  const hermes = {
    traceEvents: [],
    samples: [1, 2, 3, 3, 4].map((sf) => ({ sf, weight: "1" })),
    stackFrames: {
      1: { name: "[root]", category: "root" },
      2: hermesFrame(outer, 1),
      3: hermesFrame(inner, 2),
      4: { name: "[Native] sin", category: "Native", parent: 3 },
    },
  };
  const geckoThread = {
    stringTable: [
      "(root)",
      `kernel (${label(outer)})[1]`,
      `blend (${label(inner)})[2]`,
      "tick (resource://gre/a.mjs:1:1)",
    ],
    frameTable: { schema: { location: 0, line: 1, column: 2 }, data: [[0], [1], [2, 2, 17], [3]] },
    stackTable: {
      schema: { prefix: 0, frame: 1 },
      data: [
        [null, 0],
        [0, 1],
        [1, 2],
        [0, 3],
      ],
    },
    samples: { schema: { stack: 0 }, data: [[0], [1], [2], [2], [2], [3]] },
  };
  const stringArray = ["kernel", "blend", mainUrl, mathUrl];
  const frameTable = { func: [0, 1], line: [null, 2], column: [null, 17] };
  const funcTable = {
    name: [0, 1],
    isJS: [true, true],
    lineNumber: [outer, inner].map((frame) => fromOne(frame).line),
    columnNumber: [outer, inner].map((frame) => fromOne(frame).column),
  };
  const samples = { stack: [0, 1, null], weight: [1, 3, 9] };
  const olderThread = {
    stringArray,
    frameTable,
    samples,
    funcTable: { ...funcTable, fileName: [2, 3] },
    stackTable: { frame: [0, 1], prefix: [null, 0] },
  };
  const shared = {
    stringArray,
    frameTable,
    funcTable: { ...funcTable, source: [0, 1] },
    sources: { filename: [2, 3] },
    stackTable: { frame: [0, 1], prefixOffset: [0, 1] },
  };
  const [safariOuter, safariInner] = [outer, inner].map((frame) => ({
    name: frame.functionName,
    url: frame.url,
    ...fromOne(frame),
  }));
  const stackTraces = [
    { stackFrames: [safariOuter] },
    { stackFrames: [{ ...safariInner, expressionLocation: { line: 2, column: 17 } }, safariOuter] },
  ];
  const durations = [0.001, 0.003];

  const PROFILES = {
    "a .cpuprofile": {
      nodes: [
        { ...nodes[0], children: [2] },
        { id: 2, callFrame: inner, positionTicks: [{ line: 2, ticks: 3 }] },
        idle,
      ],
      samples: [1, 2, 2, 2, 3],
    },
    "a trace, whose pieces are out of order": { traceEvents },
    "a trace as a bare list": traceEvents,
    Hermes: hermes,
    Firefox: { meta: {}, threads: [], processes: [{ threads: [geckoThread] }] },
    "the Firefox Profiler, version 55": { meta: {}, threads: [olderThread] },
    "the Firefox Profiler, version 70": { meta: {}, shared, threads: [{ samples }] },
    "Safari 13": { version: 1, recording: { sampleStackTraces: stackTraces, sampleDurations: durations } },
    "Safari with workers": { version: 1, recording: { samples: [{ stackTraces, durations }] } },
  };
  const own = { [KERNEL]: 25, [BLEND]: 75 };

  test.each(Object.entries(PROFILES))("%s", (name, profile) => {
    const lines = name === "Hermes" ? {} : { "math.ts:5": 75 };
    expect(read(profile)).toEqual({ own, withHelpers: { [KERNEL]: 100, [BLEND]: 75 }, lines, elsewhere: {} });
  });

  test.each([
    ["gzipped", zlib.gzipSync(JSON.stringify({ traceEvents }))],
    ["with a byte order mark", `\uFEFF${JSON.stringify({ traceEvents })}`],
    ["redirected by PowerShell", Buffer.from(`\uFEFF${JSON.stringify(hermes)}`, "utf16le")],
    ["after Hermes's warnings", `main.js:1:1: warning: { is odd\n${JSON.stringify(hermes)}`],
  ])("%s", (_name, profile) => expect(read(profile).own).toEqual(own));

  test.each([
    ["", "it is empty"],
    ["<html>", "it is not JSON"],
    [JSON.stringify(hermes).slice(0, 99), "its JSON is damaged or cut short"],
    [zlib.gzipSync(JSON.stringify(hermes)).subarray(0, 99), "it is cut short"],
    [Buffer.from([0x1f, 0x8b, 1, 2, 3, 4, 5, 6, 7, 8, 9]), "it is a damaged gzip file"],
    [{ snapshot: {}, nodes: [0, 1] }, "it is no .cpuprofile"],
    ["null", "it is no .cpuprofile"],
    [{ traceEvents: [{ name: "Layout", ph: "X" }] }, "it is a trace with no JavaScript samples"],
    [{ meta: {}, threads: [] }, "no page's JavaScript shows in it"],
  ])("error %#", (profile, why) => expect(() => read(profile)).toThrow(`profile': ${why}`));

  test("any field may be damaged", () => {
    const junk = [null, -1, 1e300, "file://%/\0", { toString: 0 }, [null], 2, 0.5];
    let turn = 0;
    for (const profile of Object.values(PROFILES)) {
      let fields = 0;
      JSON.stringify(profile, (_key, value) => (fields++, value));
      for (let target = 0; target < fields; target += isLong ? 1 : 9) {
        let index = 0;
        const replacement = junk[turn++ % junk.length];
        project.write({
          "damaged/profile": JSON.stringify(profile, (_key, value) => (index++ === target ? replacement : value)),
        });
        let shares: number[] = [];
        try {
          shares = Object.values(sharesIn("damaged/profile")).flatMap(Object.values);
        } catch (error) {
          expect(String((error as Error).stack)).toContain("Cannot read the profile");
        }
        expect(shares.filter((share) => !(share >= 0 && share <= 100))).toEqual([]);
      }
    }
  });
});

describe("maps", () => {
  const update = (url: string) => callFrame(url, mathJs, "update");

  test.each([
    "file:///C:/Users/Jo%20Doe/app/dist/math.js",
    "C:\\Users\\Jo Doe\\app\\dist\\math.js",
    "file://server/share/app/dist/math.js",
    "file:///srv/100%/dist/math.js",
    "/srv/deployed/dist/math.js",
    "https://cdn.example.test/v3/math.js?v=a/b#c",
    urlOf("clone/dist/math.js"),
  ])("are found for %s", (url) => expect(read(cpuProfile(update(url))).own).toEqual({ [UPDATE]: 100 }));

  test.each([
    ["a sibling package with the same files", urlOf("lib/dist/math.js"), ENGINE],
    ["an installed package", "file:///srv/app/node_modules/other/dist/math.js", "the package 'other'"],
    ["a package on Windows", "C:\\app\\node_modules\\@scope\\other\\dist\\math.js", "the package '@scope/other'"],
    ["a package under Vite", "http://localhost:5173/node_modules/.vite/deps/math.js?v=1", "the package 'math'"],
    ["an extension", "chrome-extension://abc/dist/math.js", ENGINE],
  ])("give no time to the project for %s", (_name, url, owner) => {
    expect(read(cpuProfile(update(url)))).toMatchObject({ elsewhere: { [owner]: 100 } });
  });

  test("tell the project from a sibling on another machine, and from a stranger's script", () => {
    const stranger = {
      functionName: "blend",
      url: "https://ads.example.test/main.js",
      lineNumber: 1,
      columnNumber: 22,
    };
    const loading = { functionName: "", url: "https://cdn.example.test/main.js", lineNumber: 0, columnNumber: 0 };
    const frames = [update("/srv/app/dist/math.js"), update("/srv/lib/dist/math.js"), stranger, loading];
    expect(read(cpuProfile(...frames)).own).toEqual({ [UPDATE]: 25 });
  });

  test("are not needed for a name that a bundle has once", () => {
    const url = "http://10.0.2.2:8081/node_modules/expo-router/entry.bundle//&platform=android&dev=true";
    const at = (functionName: string, lineNumber: number) => ({ functionName, url, lineNumber, columnNumber: 2 });
    const { own, withHelpers } = read(cpuProfile(at("kernel", 900), at("blend", 950), at("blend", 40_000)));
    expect([own, withHelpers]).toEqual([{ [KERNEL]: 33 }, { [KERNEL]: 33, [BLEND]: 67 }]);
  });

  test("of a later build are not used", () => {
    const moved = { ...callFrame(urlOf("app/dist/math.js"), mathJs, "update"), functionName: "blend" };
    expect(read(cpuProfile(moved)).own).toEqual({ [BLEND]: 100 });
  });

  const [map, bundle] = buildSync({
    stdin: {
      contents: 'import * as a from "./app/src/main"; import * as b from "./lib/src/main"; use(a, b);',
      resolveDir: project.root,
    },
    absWorkingDir: project.root,
    outfile: "bundle.js",
    sourcemap: "external",
    bundle: true,
    minify: true,
    write: false,
  }).outputFiles.map(({ text }) => text);
  const url = "http://localhost:3000/_next/static/1a2b.js";
  const [ours, theirs] = [...bundle.matchAll(/update\((\w)\)\{for/g)].map(({ index }) => ({
    ...update(url),
    lineNumber: 0,
    columnNumber: index + 6,
  }));
  const mapWith = (root: string, change: object = {}): object => {
    const parsed = JSON.parse(map);
    return {
      ...parsed,
      sources: parsed.sources.map((source: string) => root + source),
      sourcesContent: undefined,
      ...change,
    };
  };

  test.each(["D:\\ci\\", "webpack://site/./", "/home/ci/", "../../"])("may name their sources from %s", (root) => {
    const beside = { "1a2b.js.map": mapWith(root) };
    expect([ours, theirs].map((frame) => read(cpuProfile(frame), beside).own)).toEqual([{ [UPDATE]: 100 }, {}]);
  });

  test("may be named by the script, be in it, or be in the trace", () => {
    const inline = `${bundle}//# sourceMappingURL=data:application/json;base64,${btoa(JSON.stringify(mapWith("/")))}`;
    const data = { cpuProfile: { nodes: cpuProfile(ours).nodes, samples: [1] } };
    const samples = { name: "ProfileChunk", args: { data } };
    const script = (name: string, more: object) => ({ name, args: { data: { scriptId: 4, ...more } } });
    const halves = [inline.slice(0, 99), inline.slice(99)].map((sourceText, splitIndex) =>
      script("LargeScriptCatchup", { sourceText, splitIndex }),
    );
    for (const { own } of [
      read(cpuProfile(ours), {
        ".next/1a2b.js": `${bundle}//# sourceMappingURL=9f%208e.map`,
        ".next/9f 8e.map": mapWith("/"),
      }),
      read(cpuProfile(ours), { "1a2b.js": inline }),
      read({ traceEvents: [samples], metadata: { sourceMaps: [{ url, sourceMap: mapWith("/") }] } }),
      read({ traceEvents: [script("ScriptCatchup", { url }), ...halves.reverse(), samples] }),
    ])
      expect(own).toEqual({ [UPDATE]: 100 });
  });

  test("lead to the right function of a file that has been edited since, and to no line", () => {
    const earlier = packageAt("old", "app", { main: MAIN, math: `\n\n\n\n\n${MATH}` });
    const beside = {
      "old.js.map": { ...(earlier["old/dist/math.js.map"] as object), sourcesContent: [earlier["old/src/math.ts"]] },
    };
    const [node] = cpuProfile(update("https://example.test/old.js")).nodes;
    const profile = { nodes: [{ ...node, positionTicks: [{ line: node.callFrame.lineNumber + 2, ticks: 1 }] }] };
    const { own, lines } = read(profile, beside);
    expect([own, lines]).toEqual([{ [UPDATE]: 100 }, {}]);
  });

  test.each([["{"], [{ version: 3 }], [mapWith("/", { mappings: [[null]] })], [mapWith("/", { sources: [{}] })]])(
    "that are damaged count as none (%#), and namesakes are then not told apart",
    (damaged) => {
      const { own, withHelpers, elsewhere } = read(cpuProfile(ours), { "1a2b.js.map": damaged });
      expect([own, withHelpers]).toEqual([{}, { [UPDATE]: 100, "src/math.ts#Camera.update": 100 }]);
      expect(Object.keys(elsewhere)).toEqual([expect.stringMatching(/functions named 'update'/)]);
    },
  );

  test.each([
    ["compiled as it loads", mathJs],
    ["run with its types blanked", MATH],
  ])("are made again for a file that was %s", (_name, code) => {
    const frame = callFrame(urlOf("app/src/math.ts"), code, "update", "update(n");
    expect(read(cpuProfile(frame)).own).toEqual({ [UPDATE]: 100 });
  });

  test("leave a package's time with it when a bundle's top level is the caller", () => {
    // Its first module is the project's, and its second is a package.
    const map = {
      version: 3,
      sources: ["/ci/src/math.ts", "/ci/node_modules/other/index.js"],
      names: [],
      mappings: ";;;;AAAA;ACAA",
    };
    const at = (lineNumber: number, functionName = "") => ({
      functionName,
      url: urlOf("out/a.js"),
      lineNumber,
      columnNumber: 0,
    });
    project.write({ "out/a.js": "", "out/a.js.map": map });
    const nodes = [
      { id: 1, callFrame: at(0), hitCount: 1, children: [2] },
      { id: 2, callFrame: at(5, "setUp"), hitCount: 3 },
    ];
    const { own, elsewhere } = read({ nodes });
    expect([own, elsewhere]).toEqual([{ "src/math.ts#(top level)": 25 }, { "the package 'other'": 75 }]);
  });

  test("give a minified line's ticks to no line", () => {
    const profile = { nodes: [{ ...cpuProfile(ours).nodes[0], positionTicks: [{ line: 1, ticks: 1 }] }] };
    const { own, lines } = read(profile, { "1a2b.js.map": mapWith("/") });
    expect([own, lines]).toEqual([{ [UPDATE]: 100 }, {}]);
  });
});

test("a tick that V8 files under the caller goes to the line that ran, or to none", () => {
  // `kernel` is lines 2 to 9 of main.js, and `blend`, which was inlined and is in no frame, is lines 1 to 4 of math.js.
  const linesFor = (line: number) => {
    const [node] = cpuProfile(callFrame(urlOf("app/dist/main.js"), mainJs, "kernel")).nodes;
    return Object.keys(read({ nodes: [{ ...node, positionTicks: [{ line, ticks: 1 }] }] }).lines);
  };
  expect([1, 3, 6, 12].map(linesFor)).toEqual([["math.ts:4"], [], ["main.ts:6"], []]);
});

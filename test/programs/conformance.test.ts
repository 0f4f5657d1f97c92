// Every program in conformance/ holds one trap. Its `// expect:` line says which calls must go or stay, or the
// code that it is refused with. `either f; or TS9900019` allows both. `without objects, loops, callbacks` lists what
// must be gone. The search covers all of a program's files, unless its entry has a function named `subject`.
// `// options: {...}` adds options. Programs with the same options are built as one project, so one that casts doubt
// on every class says `// alone`.
import fs from "node:fs";
import path from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { compilers, Project } from "../support/build";
import { isLong } from "../support/long";

const folder = path.join(import.meta.dirname, "../conformance");
const names = fs.readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".ts"));
const files = Object.fromEntries(names.map((name) => [name, fs.readFileSync(path.join(folder, name), "utf8")]));
const cases = Object.entries(files).flatMap(([entry, text]) => {
  const clauses = /^\/\/ expect: (.*)$/m.exec(text)?.[1].split(";");
  if (!clauses) return [];
  const expected = Object.fromEntries(
    clauses.map((clause) => clause.trim().split(/[\s,]+/)).map(([verb, ...rest]) => [verb, rest]),
  );
  const options = /^\/\/ options: (.*)$/m.exec(text)?.[1] ?? "{}";
  // What goes without `always` goes only when optimising for speed.
  const needsSpeed = options !== "{}" || text.includes("@frozen") || !!expected.without;
  const name = entry.replace(/(\/main)?\.ts$/, "");
  const build = /^\/\/ alone$/m.test(text) ? name : options;
  return [{ name, output: entry.replace(/\.ts$/, ".js"), expected, options, build, needsSpeed }];
});

// One process for all programs would interleave their timers and promises, so each is imported and left to settle in turn.
const RUNNER = `
  import { format } from "node:util";
  const [folder, ...entries] = process.argv.slice(2);
  const [outputs, print] = [{}, console.log];
  for (const entry of entries) {
    const lines = (outputs[entry] = []);
    console.log = (...values) => lines.push(format(...values));
    await import("./" + folder + "/" + entry).catch((error) => lines.push("crashed: " + error));
    await new Promise((resolve) => setTimeout(resolve));
  }
  print(JSON.stringify(outputs));
`;

const isFileOf = (program, file) => file.replace(/\.[jt]s$/, "") === program || file.startsWith(`${program}/`);

/** What `subject` does, along with the bodies that it reaches among those named in `pasted`. */
function survey(emitted, program, entry, pasted = []) {
  const ts = compilers["6.0"];
  const found = { called: new Set(), read: new Set(), kinds: new Set(), wrappers: 0 };
  const inner = (node) =>
    ts.isParenthesizedExpression(node)
      ? inner(node.expression)
      : ts.isCommaListExpression(node) || node.operatorToken?.kind === ts.SyntaxKind.CommaToken
        ? inner(node.right)
        : node;
  const visit = (node) => {
    if (ts.isPropertyAccessExpression(node)) found.read.add(node.name.text);
    if (ts.isObjectLiteralExpression(node) || ts.isArrayLiteralExpression(node)) found.kinds.add("objects");
    if (ts.isIterationStatement(node, false)) found.kinds.add("loops");
    if (ts.isCallExpression(node) && node.arguments.some(ts.isFunctionLike)) found.kinds.add("callbacks");
    const callee = (ts.isCallExpression(node) || ts.isNewExpression(node)) && inner(node.expression);
    if (callee && ts.isFunctionLike(callee)) found.wrappers++;
    else if (callee) found.called.add(callee.name?.text ?? callee.text);
    ts.forEachChild(node, visit);
  };
  const parse = (file) => ts.createSourceFile(file, emitted[file], ts.ScriptTarget.Latest);
  const trees = Object.keys(emitted).flatMap((file) => (isFileOf(program, file) ? [parse(file)] : []));
  const isSubject = (node) => ts.isFunctionDeclaration(node) && node.name?.text === "subject";
  const subject = trees.find(({ fileName }) => fileName === entry).statements.find(isSubject);
  (subject ? [subject.body] : trees).forEach(visit);

  const followed = new Set();
  const isDue = (name) => !followed.has(name) && (found.called.has(name) || found.read.has(name));
  for (let name; subject && (name = pasted.find(isDue)); followed.add(name)) {
    const follow = (node) =>
      void (node.name?.text === name && !ts.isPropertyAccessExpression(node)
        ? visit(node)
        : ts.forEachChild(node, follow));
    trees.forEach(follow);
  }
  return found;
}

describe.each([
  { compiler: "6.0", type: "module", target: "ES2022", optimize: "speed" },
  ...(isLong ? [{ compiler: "6.0", type: "commonjs", target: "ESNext", optimize: "none" }] : []),
  { compiler: "5.9", type: "module", target: "ESNext", optimize: "size" },
  { compiler: "5.9", type: "commonjs", target: "ES2016", optimize: "speed" },
])("TypeScript $compiler, $type, $target, optimize $optimize", ({ compiler, type, target, optimize }) => {
  const builds = {};
  const chosen = cases.filter(({ build, options }) => build === options || target === "ES2022");
  beforeAll(() => {
    for (const build of new Set(chosen.map((each) => each.build))) {
      const group = chosen.filter((each) => each.build === build);
      const [{ options }] = group;
      const isInGroup = ([file]) => group.some(({ name }) => isFileOf(name, file));
      const sources = Object.fromEntries(Object.entries(files).filter(isInGroup));
      const project = new Project(sources, { compiler, type, compilerOptions: { target } });
      project.write("run.mjs", RUNNER);
      const [plain, inlined] = [["plain"], ["inlined", { ...JSON.parse(options), optimize }]].map(([name, given]) => ({
        ...project.build(name, given),
        outputs: JSON.parse(project.node(["run.mjs", name, ...group.map(({ output }) => output)]).stdout),
      }));
      builds[build] = { plain, inlined };
    }
  });

  it.each(chosen)("$name", ({ name, output, expected, build, needsSpeed }) => {
    const { plain, inlined } = builds[build];
    expect(plain.outputs[output].join("\n")).toMatch(/^(?![^]*crashed: )./);
    expect(inlined.outputs[output]).toEqual(plain.outputs[output]);

    const errors = inlined.errors.filter(({ code, at }) => code > 9900000 && new RegExp(`^${name}[./]`).test(at));
    const codes = [...new Set(errors.map(({ code }) => `TS${code}`))];
    if (expected.refused || (expected.or && errors.length > 0)) {
      expect(codes).not.toEqual([]);
      return expect(codes).toEqual(expected.refused ?? expected.or);
    }
    expect(errors).toEqual([]);
    if (needsSpeed && optimize !== "speed") return;
    const [before, after] = [plain, inlined].map(({ emitted }) => survey(emitted, name, output));
    const remains = (callee) => after.called.has(callee) || (!before.called.has(callee) && after.read.has(callee));
    const mustGo = [...(expected.inlined ?? []), ...(expected.either ?? [])];
    const reached = survey(plain.emitted, name, output, mustGo);
    const isAbsent = (callee) => !reached.called.has(callee) && !reached.read.has(callee);
    // The CommonJS builds rename imports, and the older of them private methods too.
    if (type === "module") expect(mustGo.filter(isAbsent), "calls that the plain build does not have").toEqual([]);
    expect(mustGo.filter(remains)).toEqual([]);
    expect((expected.kept ?? []).filter(remains)).toEqual(expected.kept ?? []);
    expect((expected.without ?? []).filter((kind) => after.kinds.has(kind))).toEqual([]);
    expect(after.wrappers).toBeLessThanOrEqual(before.wrappers);
  });
});

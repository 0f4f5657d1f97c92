// Operators on lists that take their data first or last, and a pipe that runs the lazy ones an item at a time.
import { call, callback, hereOrAtLoad, leaking, number, predicate, spoil, step } from "./values.mjs";

const listOperator = (lib, name, eager, lazy) =>
  [
    `const ${name}Now: any = ${eager};`,
    lazy ? `const ${name}Lazily: any = ${lazy};` : "",
    lib.define(name, "...given", `return ${lib.use("eitherWay")}(${name}Now, given${lazy ? `, ${name}Lazily` : ""});`),
  ].join("\n");

export const PARTS = {
  eitherWay: (lib) =>
    lib.define(
      "eitherWay",
      "f, given, lazy",
      `const missing = f.length - given.length; if (missing === 0) return f(...given); if (missing !== 1) throw new RangeError();
      const later: any = (data) => f(data, ...given); ${lib.dice.pick([
        "return lazy === undefined ? later : Object.assign(later, { lazy, inputs: given });",
        "if (lazy) { later.lazy = lazy; later.inputs = given; } return later;",
      ])}`,
    ),
  SKIP: () => "const SKIP: any = { isLast: false, has: false };",
  mapEach: (lib) =>
    listOperator(
      lib,
      "mapEach",
      "(data, f) => data.map(f)",
      "(f) => (item, index, past) => ({ isLast: false, has: true, item: f(item, index, past) })",
    ),
  keepIf: (lib) =>
    listOperator(
      lib,
      "keepIf",
      "(data, f) => data.filter(f)",
      `(f) => (item, index) => (f(item, index) ? { isLast: false, has: true, item } : ${lib.use("SKIP")})`,
    ),
  take: (lib) =>
    listOperator(
      lib,
      "take",
      "(data, count) => data.slice(0, count)",
      `(count) => { if (count <= 0) return () => ({ ...${lib.use("SKIP")}, isLast: true }); let left = count; return (item) => ({ isLast: --left <= 0, has: true, item }); }`,
    ),
  spreadEach: (lib) =>
    listOperator(
      lib,
      "spreadEach",
      "(data, f) => data.flatMap(f)",
      "(f) => (item) => { const out = f(item); return { isLast: false, has: true, isMany: Array.isArray(out), item: out }; }",
    ),
  sumBy: (lib) =>
    listOperator(
      lib,
      "sumBy",
      "(data, f) => { let sum: any = 0; for (const [index, item] of data.entries()) sum += f(item, index); return sum; }",
    ),
  prepare: (lib) =>
    lib.define(
      "prepare",
      "{ lazy, inputs }",
      lib.dice.pick([
        "return Object.assign(lazy(...inputs), { index: 0, past: [] });",
        "const run = lazy.apply(undefined, inputs); run.index = 0; run.past = []; return run;",
      ]),
    ),
  feed: (lib) =>
    lib.define(
      "feed",
      "item, out, stages",
      `let isLast: any = false;
      for (${lib.dice.pick(["const [k, stage] of stages.entries()) {", "let k = 0; k < stages.length; k++) { const stage = stages[k];"])}
        stage.past.push(item);
        const result = stage(item, stage.index, stage.past);
        stage.index += 1;
        isLast = isLast || result.isLast;
        if (!result.has) return isLast;
        if (result.isMany ?? false) { for (const each of result.item) if (feed(each, out, stages.slice(k + 1))) return true; return isLast; }
        item = result.item;
      }
      out.push(item); return isLast;`,
    ),
  lazyPipe: (lib) =>
    lib.define(
      "lazyPipe",
      "data, ...steps",
      `const prepared = steps.map((f) => ("lazy" in f ? ${lib.use("prepare")}(f) : undefined));
      let k = 0;
      while (k < steps.length) {
        if (prepared[k] === undefined${lib.dice.pick(["", ' || !(typeof data === "object" && data !== null && Symbol.iterator in data)'])}) { data = steps[k++](data); continue; }
        const stages: any = [], out: any = [];
        for (; prepared[k] !== undefined; k++) stages.push(prepared[k]);
        for (const item of data) if (${lib.use("feed")}(item, out, stages)) break;
        data = out;
      }
      return data;`,
    ),
};

function data(at) {
  const literal = (there) => `[${there.dice.several(0, 4, () => number(there))}]`;
  const odd = spoil(at, "[1, , 3]", "odds[3]", "new Set([1, 2])", '"12"');
  if (odd || at.dice.chance(0.5)) return odd ?? `opaque(${literal(at)})`;
  return hereOrAtLoad(
    at,
    literal,
    (name) => `${name}.length < 6 && ${name}.push(2)`,
    (name) => `${name}.pop()`,
  );
}

function link(at) {
  return at.dice.pick([
    () => ["mapEach", step(at)],
    () => ["mapEach", callback(at, ["x", "y"])],
    () => ["mapEach", `(x: any, _: any, past: any) => x + ${leaking(at, "past")}.length`],
    () => ["keepIf", predicate(at)],
    () => ["take", number(at, 0)],
    () => ["spreadEach", callback(at, ["x"], (inside) => (at.dice.chance(0.7) ? `[x, ${number(inside)}]` : "x"))],
  ])();
}

function summed(at) {
  const { dice } = at;
  if (dice.chance(0.2)) {
    const links = [...dice.several(0, 2, () => link(at)), ["sumBy", step(at)]];
    return links.reduce((list, [name, input]) => call(at, at.lib(name), [list, input]), data(at));
  }
  const stage = (there) => {
    const [name, input] = link(there);
    return `${there.lib(name)}(${input})`;
  };
  const stages = dice.several(
    1,
    3,
    () => spoil(at, "keep", "inspect") ?? hereOrAtLoad(at, stage, (name) => `delete ${name}.lazy`),
  );
  return call(at, at.lib(dice.pick(["lazyPipe", "lazyPipe", "pipe"])), [
    data(at),
    ...stages,
    `${at.lib("sumBy")}(${step(at)})`,
  ]);
}

export const USES = { summed: [4, summed] };

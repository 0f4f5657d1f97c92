// Runs one pass, by its name, on the body of a function. The body is JavaScript, with these additions:
//
//   $name                           a variable that an expansion introduced; `$result` holds its result
//   inlined(() => { return x; })    an expansion
//   pure(f(x))                      a call of a `readnone` function
//   check(body.move)                the check for a missing receiver
//   created(Point, { x })           an instance that is made without its constructor
//
// All of it counts as copied code. `a`, `b` and `list` are parameters, `list` is promised to be an array and the fields
// `x` and `y` to be data. `log` is a function that the passes cannot see, and `PRELUDE` has the module's own names.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { inspect } from "node:util";
import ts from "typescript";
import { Facts } from "../../dist/analysis/facts";
import { NO_PROMISES, type Surroundings } from "../../dist/analysis/surroundings";
import { call, inlined, literal, reference, resultOf, returning } from "../../dist/ir/build";
import type * as IR from "../../dist/ir/nodes";
import { mapChildren, staticKey, walk } from "../../dist/ir/traverse";
import { globalVariable, type Module, type Variable } from "../../dist/ir/variables";
import { verifyTree } from "../../dist/ir/verify";
import { liftModule } from "../../dist/lift/module";
import { Lowerer } from "../../dist/lower/lowerer";
import { chooseNames } from "../../dist/lower/names";
import { lowerStatements } from "../../dist/lower/statements";
import { readMarkers } from "../../dist/markers/read";
import type { Settings } from "../../dist/options";
import type { Pass } from "../../dist/simplify/pass";
import { useTypeScript } from "../../dist/typescript";

const ROOT = path.join(import.meta.dirname, "../..");
const require = createRequire(import.meta.url);

/** Every pass in the source, by name. */
export const PASSES = new Map<string, Pass>(
  fs.readdirSync(path.join(ROOT, "transformer/simplify")).flatMap((file) => {
    const source = fs.readFileSync(path.join(ROOT, "transformer/simplify", file), "utf8");
    const built = path.join(ROOT, "dist/simplify", file.replace(/ts$/, "js"));
    return [...source.matchAll(/export const (\w+): Pass\b/g)].map(([, name]) => [name, require(built)[name]] as const);
  }),
);

const SETTINGS = { optimize: "speed", auto: false, planned: { jit: false } } as Settings;
const TABLE = [10, 20];
const PRELUDE = `const TABLE = [${TABLE.join()}], _spot = { x: 1 }; class Point { move() {} } function square(n) { return n * n; }`;

function parse(body: string): ts.SourceFile {
  const text = `${PRELUDE} export function unit(a, b, list) { ${body}\n}`;
  return ts.createSourceFile("unit.js", text, ts.ScriptTarget.Latest, true);
}

export function lift(body: string): { module: Module; facts: Facts } {
  useTypeScript(ts);
  const file = parse(body);
  const module = liftModule(file, readMarkers(file), { isAlwaysStrict: true, importsBack: () => false }, false);
  const surroundings = surroundingsOf(module);
  const root = (module.root.body.at(-1) as IR.FunctionDeclaration).value;
  const visit = (node: IR.Node): IR.Node => (mapChildren(node, visit), fromNotation(node, surroundings));
  visit(root);
  const facts = new Facts(root, surroundings);
  for (const [variable, { declaration, isCaptured }] of facts.survey.usages) {
    if (declaration) variable.isCaptured = isCaptured;
    variable.isIntroduced = variable.name.startsWith("$");
    variable.isResult = variable.isAlwaysAssigned = variable.name === "$result";
  }
  return { module, facts };
}

function surroundingsOf(module: Module): Surroundings {
  const names = (node: IR.Node, name: string): boolean => node.kind === "Identifier" && node.variable.name === name;
  const variable = module.topLevel.get("Point") as Variable;
  const point = { name: "Point", variable, members: new Map([["move", {}]]) } as IR.KnownClass;
  const table = { length: TABLE.length, at: (key: string) => (key in TABLE ? literal(TABLE[+key]) : undefined) };
  return {
    constantOf: () => undefined,
    isStable: () => false,
    moduleObject: () => undefined,
    classOf: (node) => (names(node, "Point") ? point : undefined),
    shapeOfInstance: () => undefined,
    construct() {
      throw new Error("No instance has a shape here.");
    },
    tableOf: (node) => (names(node, "TABLE") ? table : undefined),
    obstacleToCopying: () => undefined,
    promises: {
      ...NO_PROMISES,
      isArray: (node) => names(node, "list"),
      dataAccess({ key }) {
        const field = staticKey(key);
        return field === "x" || field === "y" ? { field, isPresent: false } : undefined;
      },
    },
  };
}

function fromNotation(node: IR.Node, surroundings: Surroundings): IR.Node {
  if (node.kind !== "Call" || node.callee.kind !== "Identifier") return node;
  const [first, second] = node.args as IR.Expression[];
  switch (node.callee.variable.name) {
    case "inlined": {
      const { body } = first as IR.FunctionNode;
      return inlined(body.slice(0, -1), (body.at(-1) as IR.Return).value as IR.Expression);
    }
    case "pure": {
      const { callee, args } = first as IR.Call;
      const { variable } = callee as IR.Identifier;
      const inputs = args.map((input) => ({ ...input }) as IR.Expression);
      return { kind: "Pure", callee: variable, name: variable.name, isTotal: false, inputs, value: first };
    }
    case "check":
      return { ...(first as IR.Member), kind: "ReceiverCheck" };
    case "created":
      return { ...(second as IR.ObjectLiteral), maker: first, instanceOf: surroundings.classOf(first) };
    default:
      return node;
  }
}

function toNotation(node: IR.Node): IR.Node {
  const noted = (name: string, ...args: IR.Expression[]): IR.Node => call(reference(globalVariable(name)), args);
  if (node.kind === "Inlined") {
    const arrow = returning("arrow", [], resultOf(node).value);
    return noted("inlined", { ...arrow, body: [...node.body.slice(0, -1), ...arrow.body] });
  }
  if (node.kind === "Pure") return noted("pure", node.value);
  if (node.kind === "ReceiverCheck") return noted("check", { ...node, kind: "Member" });
  if (node.kind !== "Object" || !node.maker) return node;
  return noted("created", node.maker, { kind: "Object", properties: node.properties });
}

/** The body on one line, with any loop that is to be unrolled listed at the end. It spoils the tree. */
function print(module: Module): string {
  const unit = module.root.body.at(-1) as IR.FunctionDeclaration;
  let marks = "";
  walk(unit, (node) => void ("unroll" in node && node.unroll && (marks += " // unroll")));
  const visit = (node: IR.Node): IR.Node => (mapChildren(node, visit), toNotation(node));
  visit(unit);
  const lowerer = new Lowerer(module.root, chooseNames(module.root, module, []), module, { target: module.target });
  const printer = ts.createPrinter({ removeComments: true });
  const lines = lowerStatements(lowerer, unit.value.body).map((statement) =>
    printer.printNode(ts.EmitHint.Unspecified, statement, module.file),
  );
  return lines.join(" ").replace(/\s+/g, " ") + marks;
}

/** The body after the pass, and whether the pass said that it changed anything. Throws if the tree is malformed. */
export function runPass(name: string, body: string): { before: string; after: string; hasChanged: boolean } {
  const { module, facts } = lift(body);
  const free = verifyTree(facts.root, "lifting");
  const hasChanged = (PASSES.get(name) as Pass)(facts, SETTINGS);
  verifyTree(facts.root, name, free);
  return { before: print(lift(body).module), after: print(module), hasChanged };
}

const ARGUMENTS = ["0, 1", "1, 0", "2, 3", "{ x: 1, y: 2 }, { x: 3 }", "undefined, 1n"];
const NOTATION = `
  const inlined = (run) => run(), pure = (value) => value, check = pure;
  const created = (maker, fields) => Object.assign(Object.create(maker.prototype), fields);`;

/** What the body logs, and returns or throws, for several arguments. */
export function behaviourOf(body: string): string[] {
  return ARGUMENTS.map((args) => {
    const seen: unknown[] = [];
    const log = (...values: unknown[]): number => seen.push(inspect(values));
    const code = `"use strict"; ${NOTATION} ${PRELUDE} return ((a, b, list) => { ${body}\n})(${args}, [5, 6]);`;
    const run = new Function("log", code);
    try {
      seen.push(run(log));
    } catch (error) {
      seen.push({ threw: error instanceof Error ? error.name : error });
    }
    return inspect(seen, { depth: 4 });
  });
}

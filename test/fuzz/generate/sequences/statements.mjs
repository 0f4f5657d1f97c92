// The statements of generators, of their consumers and of callbacks.
import { braces, guarded } from "../syntax.mjs";
import { arrayChain, forEachCall, numberFromChain } from "./chains.mjs";
import { deeper, insideFunction, pickNames, withNumbers, withoutNames } from "./scope.mjs";
import { generatorCall, iterable, marker, number, test } from "./values.mjs";

/** A block, which may start by hiding a name. */
export function block(outer, first = []) {
  const scope = deeper(outer);
  const { dice } = scope;
  if (first.length > 0 || !dice.chance(0.25)) return braces([...first, ...statements(scope, 1, 3)]);
  const names = pickNames(scope, 1);
  const keyword = dice.pick(["const", "let"]);
  const declaration = `${keyword} ${names}: number = ${number(withoutNames(scope, names))};`;
  return braces([declaration, ...statements(withNumbers(scope, names, keyword === "let"), 1, 3)]);
}

function loop(scope, head, first) {
  const label = scope.dice.chance(0.3) ? [scope.nextName("outer")] : [];
  const body = block({ ...scope, isInLoop: true, labels: [...scope.labels, ...label] }, first);
  return `${label.map((name) => `${name}: `).join("")}for (${head}) ${body}`;
}

export function forOf(scope, given, first) {
  const { dice } = scope;
  const form = dice.pick(["const", "const", "const", "const", "let", "let", "var", "assigned"]);
  const names = form === "var" ? [scope.nextName("each")] : pickNames(scope, 1);
  const source = given ?? iterable(withoutNames(scope, names));
  if (form === "assigned")
    return loop(scope, `${dice.pick([...scope.assignable, "box.size"])} of ${source}`, first?.(scope));
  const inner = withNumbers(scope, names, form !== "const");
  const shown = dice.chance(0.5) ? [`console.log(${names});`] : [];
  return loop(inner, `${form} ${names} of ${source}`, first?.(inner) ?? shown);
}

export function countingLoop(scope, first) {
  const name = scope.nextName("turn");
  const inner = withNumbers(scope, [name]);
  return loop(inner, `let ${name} = 0; ${name} < ${scope.dice.between(1, 3)}; ${name}++`, first?.(inner));
}

function entriesLoop(scope) {
  const names = pickNames(scope, 2);
  return loop(
    withNumbers(scope, names),
    `const [${names.join(", ")}] of ${scope.dice.pick(scope.arrays).name}.entries()`,
  );
}

/** `zip` has one body for each of two, three and four lists, and another for anything else. */
function rowsLoop(scope) {
  const { dice } = scope;
  if (!scope.hasRuntime) return undefined;
  const isZip = dice.chance(0.75);
  const names = pickNames(scope, isZip ? dice.pick([1, 2, 2, 2, 3, 4, 5]) : 2);
  const source = () => (dice.chance(0.7) ? dice.pick(scope.arrays).name : iterable(deeper(withoutNames(scope, names))));
  const rows = isZip ? `zip(${names.map(source).join(", ")})` : `enumerated(${source()})`;
  const head = `const [${names.join(", ")}] of ${marker(scope)}${rows}`;
  return loop(withNumbers(scope, names), head, dice.chance(0.6) ? [`console.log(${names.join(", ")});`] : []);
}

function jump(scope) {
  const { dice, isInLoop, labels, returns } = scope;
  const jumps = [
    `throw ${number(deeper(scope))};`,
    ...(returns ? [`return ${number(deeper(scope))};`] : []),
    ...(isInLoop ? ["break;", "break;", "continue;"] : []),
    ...labels.flatMap((label) => [`break ${label};`, `continue ${label};`]),
  ];
  return `if (${test(scope)}) ${dice.pick(jumps)}`;
}

export function attempt(scope, body = block(scope)) {
  const { dice } = scope;
  const form = dice.pick(["catch", "finally", "finally", "both"]);
  const handler = form === "finally" ? "" : ` catch (error) ${block(scope, ['console.log("caught", error);'])}`;
  // Most must leave the generator fit to be fused.
  const closing = dice.chance(0.25) ? scope : insideFunction(scope, { mayAwait: scope.mayAwait });
  return `try ${body}${handler}${form === "catch" ? "" : ` finally ${block(closing, ['console.log("finally");'])}`}`;
}

function pattern(scope) {
  const { dice } = scope;
  const [first, second] = [scope.nextName("first"), scope.nextName("second")];
  const rest = dice.pick([second, `, ${second}`, `${second} = 7`, `${second} = note(8)`, `...${second}`]);
  // The generator may look at the first variable before the second has its value.
  const source = dice.chance(0.15) ? `peek((): number => ${first})` : iterable(scope);
  const keyword = dice.pick(["const", "const", "let", "var"]);
  return `${keyword} [${first}, ${rest}]: Iterable<number> = ${source};\nconsole.log(${first}, ${second});`;
}

/** A generator object that waits in a variable, and is then walked once, twice or by hand. */
function held(scope) {
  const { dice } = scope;
  const made = generatorCall(scope, true);
  if (!made) return undefined;
  const name = scope.nextName("held");
  const inner = { ...scope, iterables: [name] };
  const use = () =>
    dice.pick([
      () => forOf(scope, name),
      () => forOf(scope, name),
      () => block(inner),
      () => countingLoop(scope, (each) => [forOf(deeper(each), name)]),
      () => `console.log([...${name}]);`,
      () => `console.log(${name}.next(5), ${name}.${dice.pick(["next", "return", "throw"])}(6), ${name}.next(7));`,
    ])();
  const between = statements(deeper(scope), 0, 1);
  return [
    `${dice.pick(["const", "let", "var"])} ${name} = ${made};`,
    ...between,
    ...dice.several(1, dice.pick([1, 1, 2]), use),
  ].join("\n");
}

function closure(scope) {
  const body = `() => ${number(insideFunction(scope))}`;
  if (scope.dice.chance(0.6)) return `keep(${body});`;
  const name = scope.nextName("named");
  return `const ${name} = ${body};\nkeep(${name});`;
}

function resize({ dice, arrays, mayShrink, trusts }) {
  const { name } = dice.pick(arrays.filter(({ type }) => type === "number[]"));
  return dice.pick([
    `if (${name}.length < 6) ${name}.push(${dice.between(0, 9)});`,
    ...(mayShrink ? [`if (${name}.length > 2) ${name}.pop();`, `if (${name}.length > 2) ${name}.length = 2;`] : []),
    ...(trusts ? [] : [`delete ${name}[${dice.between(0, 2)}];`]),
  ]);
}

function hoisted(scope) {
  const name = scope.nextName("late");
  return `var ${name}: number | undefined;\nconsole.log(${name});\n${name} = ${number(scope)};`;
}

const SIMPLE = {
  log: [8, (scope) => `console.log(${number(scope)});`],
  assign: [
    4,
    (scope) =>
      `${scope.dice.pick([...scope.assignable, "box.size"])} ${scope.dice.pick(["=", "+="])} ${number(scope)};`,
  ],
  yield: [10, (scope) => (scope.mayYield ? `yield ${number(scope)};` : undefined)],
  await: [4, (scope) => (scope.mayAwait ? `await ${number(scope)};` : undefined)],
  jump: [6, jump],
  closure: [2, closure],
  resize: [2, resize],
  hoisted: [1, hoisted],
};

export const CONSUMERS = {
  forOf: [12, (scope) => forOf(scope)],
  entries: [1, entriesLoop],
  rows: [16, rowsLoop],
  spread: [2, (scope) => `console.log([${number(deeper(scope))}, ...${iterable(scope)}]);`],
  pattern: [2, pattern],
  held: [3, held],
  delegate: [12, (scope) => (scope.mayYield ? `yield* ${iterable(scope)};` : undefined)],
  delegateForValue: [1, (scope) => (scope.mayYield ? `console.log(yield* ${iterable(scope)});` : undefined)],
  array: [4, (scope) => `console.log(${arrayChain(scope).text});`],
  number: [5, (scope) => `console.log(${numberFromChain(scope)});`],
  forEach: [3, forEachCall],
};

const COMPOUND = {
  consumer: [6, (scope) => scope.dice.choose(CONSUMERS, scope)],
  counting: [2, (scope) => countingLoop(scope)],
  branch: [2, (scope) => `if (${test(scope)}) ${block(scope)}${scope.dice.chance(0.4) ? ` else ${block(scope)}` : ""}`],
  attempt: [3, (scope) => attempt(scope)],
  guarded: [1, (scope) => guarded(scope.dice.choose(CONSUMERS, deeper(scope)))],
  cases: [1, (scope) => `switch (${number(scope)} % 2) { case 0: ${block(scope)} default: ${block(scope)} }`],
};

export function statements(scope, least, most) {
  const { dice, depth } = scope;
  return dice.several(least, most, () => dice.choose(depth > 0 && dice.chance(0.3) ? COMPOUND : SIMPLE, scope));
}

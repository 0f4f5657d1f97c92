// Generator functions, generator methods and iterable classes.
import { ALWAYS, braces } from "../syntax.mjs";
import { deeper, insideFunction, pickNames, topLevel, withNumbers, withoutNames } from "./scope.mjs";
import { attempt, countingLoop, forOf, statements } from "./statements.mjs";
import { number } from "./values.mjs";

export const GENERATOR = "Generator<number, any, any>";

function declarationMarker({ dice, publishes }) {
  return `${publishes ? "/* @inlinable */ " : ""}${dice.pick([ALWAYS, ALWAYS, "/* @inline */ ", ""])}`;
}

/** A body that is sure to have a `yield`, or one of any shape. */
function body(scope, source) {
  const { dice } = scope;
  const give = (inner) => [`yield ${number(deeper(inner))};`];
  const loop = () => (source ? forOf(deeper(scope), source, give) : countingLoop(deeper(scope), give));
  const core = dice.pick([loop, loop, loop, () => (source ? `yield* ${source};` : give(scope)[0])])();
  const middle = dice.chance(0.05) ? [] : [dice.chance(0.4) ? attempt(deeper(scope), braces([core])) : core];
  return braces([...statements(deeper(scope), 0, 1), ...middle, ...statements(scope, 0, 1)]);
}

function signature(common, fields = []) {
  const { dice } = common;
  const outer = withNumbers(insideFunction(topLevel(common)), fields, true);
  const names = pickNames(outer, dice.between(0, 2));
  const parameters = names.map(() => ({ kind: "number", isOptional: dice.chance(0.3) }));
  const texts = names.map((name, index) =>
    parameters[index].isOptional
      ? `${name}: number = ${number(deeper(withoutNames(outer, names)))}`
      : `${name}: number`,
  );
  let scope = { ...withNumbers(outer, names, true), mayYield: true, returns: true };
  const source = dice.chance(0.45) ? "source" : undefined;
  if (source) {
    parameters.push({ kind: "iterable" });
    texts.push("source: Iterable<number>");
  }
  if (dice.chance(0.2)) {
    parameters.push({ kind: "callback" });
    texts.push("ask: () => number");
    scope = withNumbers(scope, ["ask()"]);
  }
  return { parameters, text: `(${texts.join(", ")}): ${GENERATOR} ${body(scope, source)}` };
}

export function generatorFunction(common) {
  const name = common.nextName("generate");
  const { parameters, text } = signature(common);
  common.generators.push({ parameters, write: (inputs, marker) => `${marker}${name}(${inputs})` });
  const declaration = common.dice.chance(0.2) ? `const ${name} = function* ${text};` : `function* ${name}${text}`;
  return { name, text: `${declarationMarker(common)}export ${declaration}` };
}

export function iterableClass(common) {
  const { dice } = common;
  const name = common.nextName("Walk");
  const scope = withNumbers(insideFunction(topLevel(common), { mayYield: true, returns: true }), ["this.at"], true);
  const iterator = `${declarationMarker(common)}*[Symbol.iterator](): ${GENERATOR} ${body(scope)}`;
  const { parameters, text } = signature(common, ["this.at"]);
  const members = [
    "at: number;",
    "constructor(at: number) { this.at = at; }",
    iterator,
    `${declarationMarker(common)}*steps${text}`,
  ];
  common.generators.push(
    { parameters: [{ kind: "number" }], isInstance: true, write: (inputs) => `new ${name}(${inputs})` },
    { parameters: [], isInstance: true, write: () => `${name}.shared` },
    { parameters, write: (inputs, marker) => `new ${name}(2).${marker}steps(${inputs})` },
    { parameters, write: (inputs, marker) => `${name}.shared.${marker}steps(${inputs})` },
  );
  const shared = `static shared: ${name} = new ${name}(1);`;
  return {
    name,
    text: `${dice.chance(0.5) ? "/* @frozen */ " : ""}export class ${name} ${braces([...members, shared])}`,
  };
}

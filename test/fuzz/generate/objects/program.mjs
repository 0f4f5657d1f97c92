// Programs that are dense in classes and records, and in the ways that an object can be shared or get out.
import { Dice } from "../dice.mjs";
import { pickTarget } from "../targets.mjs";
import { guarded, privatePrefix } from "../syntax.mjs";
import { argumentList } from "./calls.mjs";
import { classDeclaration, constructorFunction, mixinDeclaration, subclassDeclaration } from "./classes.mjs";
import {
  atTopLevel,
  closureFactory,
  functionDeclaration,
  objectOfFunctions,
  scratchObject,
  subject,
} from "./functions.mjs";
import { literal } from "./literals.mjs";
import { isObject, NUMBER, pickObjectType } from "./places.mjs";
import { nullableType, recordType, tupleType, typedArrayType, unionType } from "./shapes.mjs";

/** A variable of the module: state for hooks to change, or an object that comes from outside or is left there. */
function moduleVariable(module, type) {
  const { dice } = module;
  const text = module.nextName(type === NUMBER ? "total" : "shared");
  const isAssignable = type === NUMBER || dice.chance(0.6);
  const isExported = dice.chance(0.5);
  const initializer = literal(atTopLevel(module), type);
  module.variables.push({ text, type, isAssignable, isExported });
  return `${isExported ? module.exported(text) : module.hidden}${isAssignable ? "let" : "const"} ${text}: ${type.text} = ${initializer};`;
}

const TYPES = {
  class: [12, (module) => classDeclaration(module)],
  subclass: [10, subclassDeclaration],
  mixin: [2, mixinDeclaration],
  constructorFunction: [2, constructorFunction],
  record: [7, recordType],
  tuple: [2, tupleType],
  typedArray: [1, typedArrayType],
  union: [3, unionType],
  nullable: [4, nullableType],
};

const USES = {
  function: [10, functionDeclaration],
  closureFactory: [2, closureFactory],
  objectOfFunctions: [2, objectOfFunctions],
  scratchObject: [4, scratchObject],
  shared: [3, (module) => moduleVariable(module, pickObjectType(module))],
};

/** Starts a module that imports all that the earlier ones export. */
function openModule(common, name, earlier) {
  const inherited = earlier.at(-1)?.variables.filter(({ isExported }) => isExported) ?? [];
  const module = {
    ...common,
    name,
    isLibrary: name !== "main",
    variables: inherited.map((path) => ({ ...path, isAssignable: path.isAssignable && path.text.includes(".") })),
    lines: earlier.map(({ name, exports }) => `import { ${[...exports].join(", ")} } from "./${name}.js";`),
    exports: new Set(),
    hidden: name === "main" ? "" : privatePrefix(common),
    exported(binding) {
      module.exports.add(binding);
      return module.isLibrary ? "export " : "";
    },
  };
  if (earlier.length === 0) {
    module.lines.push(`${module.exported("kept")}const kept: unknown[] = [];`);
    module.lines.push(`${module.exported("later")}const later: (() => unknown)[] = [];`);
  }
  if (common.dice.chance(0.5)) module.lines.push(moduleVariable(module, NUMBER));
  return module;
}

/** Calls the subject so that different paths run. What it returns is written to, and what it kept is shown. */
function runs(module, { name, parameters, returns }) {
  const { dice } = module;
  const field = isObject(returns) && returns.fields.find((each) => each.name === "x" && !each.isReadonly);
  const rest = argumentList(atTopLevel(module), parameters.slice(1)).slice(1, -1);
  const first = dice.between(0, 3);
  const called = `const got = ${name}(${["turn", rest].filter(Boolean).join(", ")});`;
  const shown = returns.kind === "closure" ? "got(2)" : "got";
  return [
    `for (const turn of [${first}, ${first + 1}, ${first + 2}]) ${guarded(`${called} ${field ? "got.x += 100; " : ""}console.log(${shown});`)}`,
    "for (const each of kept) console.log(each);",
    `for (const each of later) ${guarded("console.log(each());")}`,
    `console.log(${module.variables.map(({ text }) => text).join(", ")});`,
  ];
}

function generate(random, without, choosePromises) {
  const dice = new Dice(random, without);
  const { year, ...targetOptions } = pickTarget(dice);
  const { chanceOfFrozen = 0, ...promises } = choosePromises?.(dice) ?? {};
  const names = dice.pick([[], [], [], ["lib0"], ["lib0"], ["lib0", "lib1"]]);
  let [rank, serial] = [0, 0];
  const common = {
    dice,
    year,
    chanceOfFrozen,
    mayLie: !choosePromises,
    trustsTypes: promises.trust === "types",
    publishes: names.length > 0 && dice.chance(0.3),
    busyness: dice.pick([0, 0, 0.04, 0.12]),
    dishonesty: dice.pick([0, 0, 0.01, 0.04]),
    rank: Infinity,
    types: [],
    functions: [],
    mustCall: [],
    frozen: [],
    nextRank: () => ++rank,
    nextName: (stem) => `${stem}${serial++}`,
  };
  const modules = [];
  for (const name of [...names, "main"]) {
    const module = openModule(common, name, modules);
    const add = (rules, least, most) => dice.several(least, most, () => module.lines.push(dice.choose(rules, module)));
    const isFirst = modules.length === 0;
    if (isFirst && dice.chance(0.5)) module.lines.push(classDeclaration(module));
    else add(TYPES, isFirst ? 1 : 0, isFirst ? 1 : 0);
    add(TYPES, 0, names.length === 0 ? 2 : 1);
    add(USES, isFirst ? 1 : 0, names.length === 0 ? 3 : isFirst ? 2 : 1);
    modules.push(module);
  }
  const main = modules.at(-1);
  const { callee, text } = subject(main);
  main.lines.push(text, ...runs(main, callee));
  return {
    options: {
      ...targetOptions,
      useDefineForClassFields: dice.chance(0.5),
      publishes: common.publishes,
      auto: dice.pick([false, true, true, "all", "all"]),
      ...promises,
      ...(common.frozen.length > 0 && { frozen: common.frozen }),
      ...(choosePromises && { wellTyped: true }),
    },
    files: Object.fromEntries(modules.map(({ name, lines }) => [`${name}.ts`, [...lines, "export {};"].join("\n")])),
  };
}

/** With no promise, so overrides, getters, proxies and `valueOf` may be anywhere. */
export function generateObjects(random, without) {
  return generate(random, without);
}

/** Well typed, and true to `@frozen`, `frozen` and `trust`, so that `verify` has nothing to throw. */
export function generatePromises(random, without) {
  return generate(random, without, (dice) => {
    const trusts = dice.chance(0.6);
    return {
      chanceOfFrozen: trusts ? dice.pick([0, 0.7, 1]) : dice.pick([0.7, 1]),
      ...(trusts && { trust: "types" }),
      verify: true,
    };
  });
}

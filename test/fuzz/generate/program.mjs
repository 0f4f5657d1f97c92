import { call } from "./calls.mjs";
import { seenFromOutside } from "./containers.mjs";
import { planDeclaration } from "./declarations.mjs";
import { Dice } from "./dice.mjs";
import { barrel, importLibrary } from "./imports.mjs";
import { factoryDeclaration } from "./jsx.mjs";
import { Scope } from "./scope.mjs";
import { observation, statement } from "./statements.mjs";
import { guarded, privatePrefix } from "./syntax.mjs";
import { pickTarget } from "./targets.mjs";
import { pickTheme } from "./themes.mjs";

const EXTRAS = {
  callee: [6, () => ["callee"]],
  variable: [2, () => ["destructuring"]],
  constant: [2, () => ["constant", "callee"]],
  closureFactory: [2, () => ["closureFactory"]],
  recordFactory: [2, () => ["recordFactory", "variable"]],
  pure: [4, () => ["pure"]],
  class: [2, () => ["class", "instance"]],
  subclass: [1, () => ["class", "subclass", "instance"]],
  namespace: [1, () => ["namespace"]],
  enum: [1, () => ["enum"]],
};

function riskyNames({ dice, year, jsx }) {
  const lowersTo = (name, edition) => (year < edition && dice.allows("hidden-builtins") ? [name] : []);
  return [
    ...lowersTo("Math", 2016),
    ...lowersTo("Object", 2018),
    ...({ classic: ["h", "h", "Tag"], automatic: ["_jsx", "Tag"] }[jsx] ?? []),
  ];
}

/** Starts a module: its imports, and plans for its state, its callees and the declarations in `lastForms`. */
function openModule(common, libraries, lastForms) {
  const { dice } = common;
  // TypeScript itself rejects a module that declares `undefined`, and every library declares `show`.
  const scope = new Scope(undefined, { reserved: ["undefined", "show"], riskyNames: riskyNames(common) });
  const at = { ...common, scope, depth: 1, nesting: 2, budget: { left: 1 }, recklessness: 0, jumps: [] };
  const factory = common.jsx === "classic" ? [factoryDeclaration(at)] : [];
  const lines = [...libraries.flatMap((library) => importLibrary(at, library)), ...factory];
  const forms = dice.pick([["state"], ["state"], ["state", "variable"], ["variable"]]);
  forms.push(...(common.theme.forms ?? []));
  if (libraries.length === 0 || lastForms.length === 0 || dice.chance(0.3)) forms.push("callee");
  if (dice.chance(libraries.length === 0 ? 0.75 : 0.25)) forms.push(...dice.choose(EXTRAS));
  if (libraries.some(({ exports }) => exports.some(({ kind }) => kind === "class")) && dice.chance(0.4))
    forms.push("subclass", "instance");
  // State declared after a callee is in its dead zone for some of the calls.
  if (dice.chance(0.2)) forms.push("variable");
  if (common.isHoistedOnly) forms.splice(0, Infinity, "state", "callee", "callee");
  return { at, lines, plans: [...forms, ...lastForms].map((form) => planDeclaration(at, form)) };
}

function libraryModule(common, name, libraries) {
  const { dice } = common;
  const { at, lines, plans } = openModule(common, libraries, []);
  const exports = [];
  if (dice.chance(0.5)) lines.push(`console.log("${name}");`);
  for (const { bindings, write } of plans) {
    const isData = bindings[0].kind !== undefined;
    const style = isData && dice.chance(0.5) ? "private" : dice.pick(["modifier", "modifier", "modifier", "list"]);
    lines.push(write(style === "modifier" ? "export " : style === "private" ? privatePrefix(at) : ""));
    if (style === "private") continue;
    if (style === "list") lines.push(`export { ${bindings.map((binding) => binding.name).join(", ")} };`);
    exports.push(...bindings.map((binding) => seenFromOutside(binding)));
  }
  const callee = exports.find(({ isFree }) => isFree);
  if (!common.isHoistedOnly && dice.chance(0.25)) {
    lines.push(`export default ${callee.name};`);
    exports.push(seenFromOutside(callee, "default"));
  }
  // Unexported state would otherwise be written and never seen.
  lines.push(`export function show() { ${observation(at)} }`);
  exports.push({ name: "show", isReady: true, isObserver: true });
  return { name, lines, exports };
}

/**
 * Two modules that import each other, of which `inner` runs first and may use `outer` before it has run. That one has
 * no constants, since reading one too early is allowed to differ.
 */
function importCycle(common) {
  const outer = libraryModule({ ...common, isHoistedOnly: true }, "outer", []);
  const inner = libraryModule(common, "inner", [outer]);
  outer.lines.unshift('import "./inner.js";');
  return [outer, inner];
}

function runCaller(at, binding) {
  const called = call({ ...at, budget: { left: 2 } }, { binding, text: binding.name });
  if (binding.returns === "promise") return `${called}.then(console.log, console.log);`;
  if (binding.returns === "iterator" && !at.hasIterators)
    return `{ const steps = ${called}; console.log(steps.next(), steps.next(), steps.next()); }`;
  if (binding.returns === "iterator") return `for (const each of ${called}) console.log(each);`;
  return `console.log(${called});`;
}

function mainModule(common, libraries) {
  const { dice } = common;
  const { at, lines, plans } = openModule(common, libraries, ["caller"]);
  lines.push(...plans.map(({ write }) => write()));
  const [caller] = plans.at(-1).bindings;
  lines.push(...dice.several(1, 2, () => guarded(runCaller(at, caller))));
  if (dice.chance(0.3)) lines.push(guarded(statement({ ...at, depth: 2, budget: { left: 5 } })));
  const observers = at.scope.references().filter(({ binding }) => binding.isObserver);
  lines.push(observation(at), ...observers.map(({ text }) => `${text}();`), "export {};");
  return { name: "main", lines };
}

/**
 * @param {import("fast-check").Random} random
 * @param {string[]} without
 * @returns {import("../program-file.mjs").Program}
 */
export function generateProgram(random, without) {
  const dice = new Dice(random, without);
  const theme = pickTheme(dice);
  const { year, ...targetOptions } = pickTarget(dice, theme.year);
  const jsx = theme.hasJsx ? dice.pick(["classic", "automatic"]) : undefined;
  const common = {
    dice,
    year,
    theme,
    jsx,
    hasIterators: targetOptions.downlevelIteration !== false,
    publishes: dice.chance(0.35),
    busyness: dice.pick([0, 0.05, 0.15, 0.3]),
    recklessnessInFunctions: dice.pick([0, 0, 0, 0.005, 0.02]),
  };
  const modules = [];
  const libraries = [];
  const hasCycle = dice.chance(0.08);
  if (hasCycle) {
    modules.push(...importCycle(common));
    libraries.push(...modules);
  }
  for (let index = 0, count = dice.pick([0, 0, 0, 0, 0, 0, 1, 1, 1, 2]); index < count; index++) {
    modules.push(libraryModule(common, `lib${index}`, libraries));
    if (dice.chance(0.3)) modules.push(barrel(dice, modules.at(-1)));
    // Sometimes main.ts reaches the first library only through the bodies of the second.
    if (dice.chance(0.5)) libraries.length = 0;
    libraries.push(modules.at(-1));
  }
  // A cycle that changes no order of evaluation.
  if (modules.length > 0 && !common.publishes && dice.chance(0.2)) dice.pick(modules).lines.push('import "./main.js";');
  modules.push(mainModule(common, libraries));
  if (hasCycle) modules.at(-1).lines.unshift(`import "./${dice.pick(["outer", "outer", "inner"])}.js";`);
  return {
    options: {
      ...targetOptions,
      ...(jsx && { jsx }),
      publishes: common.publishes && modules.length > 1,
      auto: dice.pick([false, false, false, false, true, "all"]),
      ...(jsx === "classic" && year >= 2018 && dice.chance(0.7) && { jsx: "preserve" }),
    },
    files: Object.fromEntries(modules.map(({ name, lines }) => [`${name}.${jsx ? "tsx" : "ts"}`, lines.join("\n")])),
  };
}

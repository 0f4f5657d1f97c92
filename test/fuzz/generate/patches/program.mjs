// Programs that patch classes, objects and tables: a target, a route to its holder, a way of writing, and a time.
//
// Every patch is one that the build must see. So none is of a built-in, or of anything that a marker makes a promise about.
import { Dice } from "../dice.mjs";
import { braces, guarded } from "../syntax.mjs";
import { pickTarget } from "../targets.mjs";
import { Modules } from "./modules.mjs";
import { ROUTES } from "./routes.mjs";
import { TARGETS } from "./targets.mjs";
import { HARMLESS, WRITES } from "./writes.mjs";

/** Statements that go from `value` along `path`, by `detours.left` routes in all, and `finish` there. */
function follow(at, value, members, path, detours, finish) {
  if (detours.left > 0 && at.dice.chance(1 / (path.length + 1))) {
    detours.left--;
    const next = (there, arrived) => follow(there, arrived, members, path, detours, finish);
    return at.dice.choose(ROUTES, at, value, next, members);
  }
  if (path.length === 0) return finish(at, value);
  const [[step, membersThere], ...rest] = path;
  return step(at, value, (there, arrived) => follow(there, arrived, membersThere, rest, detours, finish));
}

/** Has the target's module export `declaration`, and gives an expression for it. */
function lent(at, { home, lending }, declare) {
  const name = at.modules.fresh("lent");
  lending.push(`export ${declare(name)}`);
  return at.modules.refer(at.module, home, name);
}

/** How code gets at the target to begin with. */
const ORIGINS = {
  name: [10, (at, { home, name }, go) => go(at.modules.refer(at.module, home, name))],
  exportedAlias: [1, (at, target, go) => go(lent(at, target, (name) => `const ${name} = ${target.name};`))],
  exportedRecord: [
    1,
    (at, target, go) => go(`${lent(at, target, (name) => `const ${name} = { it: ${target.name} };`)}.it`),
  ],
  exportedGetter: [
    1,
    (at, target, go) => go(`${lent(at, target, (name) => `function ${name}() { return ${target.name}; }`)}()`),
  ],
  plugIn: [
    1,
    (at, target, go) => {
      const install = lent(at, target, (name) => `function ${name}(plugIn: any) { plugIn(${target.name}); }`);
      const given = at.modules.fresh("given");
      return `${install}((${given}: any) => ${braces([go(given)])});`;
    },
  ],
};

/** The statements that patch the target, or that handle it as if they might. */
function meddling(at, target, isHarmful) {
  const finish = (there, holder) =>
    isHarmful && target.write
      ? target.write(holder)
      : at.dice.choose(isHarmful ? WRITES : HARMLESS, there, holder, target.patch);
  const detours = { left: at.dice.pick(isHarmful ? [0, 1, 1, 1, 1, 2, 2, 3] : [0, 0, 0, 1, 1, 2]) };
  return at.dice.choose(ORIGINS, at, target, (value) =>
    follow(at, value, target.members, target.path, detours, finish),
  );
}

/** Statements that add what the target gives for `input` to `sum`. */
function adding(at, target, input) {
  const used = target.use(at.modules.refer(at.module, target.home, target.name), input);
  return target.isIterable ? `for (const item of ${used}) sum += item;` : `sum += ${used};`;
}

/** Declares a function that uses the target in a loop, and gives the statement with which `user` prints its result. */
function observer(at, target, inLoop = "") {
  const { dice, modules, module } = at;
  const [name, wrapper] = [modules.fresh("subject"), modules.fresh("wrapper")];
  const addThroughWrapper = () => {
    const body = ["let sum = 0;", adding({ ...at, module: target.home }, target, "k"), "return sum;"];
    target.lending.push(`export function ${wrapper}(k: number) ${braces(body)}`);
    return `sum += ${modules.refer(module, target.home, wrapper)}(i);`;
  };
  const turn = [dice.chance(0.35) ? addThroughWrapper() : adding(at, target, "i"), ...(inLoop ? [inLoop] : [])];
  const body = ["let sum = 0;", `for (let i = 1; i < 4; i++) ${braces(turn)}`, "return sum;"];
  module.lines.push(`/* @inline never */ export function ${name}() ${braces(body)}`);
  return (user) => guarded(`console.log(${modules.refer(user, module, name)}());`);
}

/** Declares a function that meddles, and has the entry make `call` of it between two uses of the target. */
const later = (call) => (at, target, meddle) => {
  const { modules, module } = at;
  const name = modules.fresh("change");
  module.lines.push(`export function ${name}() ${braces([meddle()])}`);
  return modules.main.lines.push(target.print(modules.main), call(modules.refer(modules.main, module, name)));
};

const atLoad = (wrap) => (at, _target, meddle) => at.module.lines.push(wrap(meddle(), at));

const TIMES = {
  atLoad: [6, atLoad((statements) => statements)],
  afterFirstUse: [2, (at, target, meddle) => at.module.lines.push(observer(at, target)(at.module), meddle())],
  underCondition: [
    2,
    atLoad(
      (statements, { dice }) =>
        `if (${dice.pick(["Math.abs(1)", "Math.abs(1)", "Math.abs(0)", "true"])}) ${braces([statements])}`,
    ),
  ],
  inTry: [1, atLoad(guarded)],
  inStaticBlock: [
    1,
    atLoad((statements, { modules }) => `class ${modules.fresh("SetUp")} { static ${braces([statements])} }`),
  ],
  atOnce: [1, atLoad((statements) => `(function () ${braces([statements])})();`)],
  later: [4, later((change) => guarded(`${change}();`))],
  inMicrotask: [1, later((change) => `Promise.resolve().then(${change});`)],
  never: [1, later((change) => `console.log(typeof ${change});`)],
  inLoop: [
    2,
    (at, target, meddle) => {
      const print = observer(at, target, `if (i === 2) ${braces([meddle()])}`);
      return at.modules.main.lines.push(print(at.modules.main));
    },
  ],
};

export function generatePatches(random, without) {
  const dice = new Dice(random, without);
  const { year, target, module } = pickTarget(dice);
  const modules = new Modules(dice);
  const { libCore, libSetUp, setUp, main } = modules;
  // One module alone cannot be a package, but there a target need not be exported.
  const home = dice.chance(0.15) ? main : libCore;
  const at = { dice, year, modules, module: home };

  const targets = dice.several(2, 4, () => {
    const name = modules.fresh("Target");
    const made = { ...dice.choose(TARGETS, at, name), name, home, lending: [] };
    return { ...made, print: observer({ ...at, module: dice.chance(0.8) ? main : home }, made) };
  });
  // A second patch would often make the build give up on everything, and so hide a fault with the first.
  const patched = dice.chance(0.7) ? targets[0] : undefined;
  for (const each of targets.filter((each) => each === patched || dice.chance(0.5))) {
    const there = { ...at, module: home === main ? main : dice.pick([libCore, libCore, libSetUp, setUp, main]) };
    dice.choose(TIMES, there, each, () => meddling(there, each, each === patched));
  }
  const prints = targets.map(({ print }) => print(main));
  main.lines.push(...prints, `Promise.resolve().then(() => {}).then(() => ${braces([prints[0]])});`);

  // A target that only its module's functions lead to stays private.
  const isNamedElsewhere = (name) =>
    [libSetUp, modules.lib, setUp, main].some(({ text }) => new RegExp(`\\b${name}\\b`).test(text));
  const declarations = targets.flatMap(({ name, declare, lending }) => [
    declare(),
    ...(home !== main && isNamedElsewhere(name) ? [`export { ${name} };`] : []),
    ...lending,
  ]);
  home.lines.unshift(...declarations);

  const options = { target, module: dice.chance(0.4) ? "ESNext" : module, auto: dice.pick([true, true, "all"]) };
  if (year === 5) options.downlevelIteration = true;
  if (home !== main) options.installs = options.module === "ESNext" && dice.chance(0.7) ? "ESNext" : "CommonJS";
  return { options, files: modules.files() };
}

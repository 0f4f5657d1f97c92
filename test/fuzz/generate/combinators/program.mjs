// Programs that use a generated library of combinators and small interpreters, whose calls should melt.
import { Dice } from "../dice.mjs";
import { braces, guarded } from "../syntax.mjs";
import { pickTarget } from "../targets.mjs";
import * as functions from "./functions.mjs";
import * as interpreters from "./interpreters.mjs";
import { Library } from "./library.mjs";
import * as lists from "./lists.mjs";
import * as matchers from "./matchers.mjs";
import * as options from "./options.mjs";
import * as reflection from "./reflection.mjs";
import { SUPPORT, number, test } from "./values.mjs";

const KITS = [functions, options, lists, matchers, interpreters, reflection];
const PARTS = Object.assign({}, ...KITS.map((kit) => kit.PARTS));
const USES = Object.assign({}, ...KITS.map((kit) => kit.USES));

const useLibrary = (at) => at.dice.choose(USES, at);

/** Where a use stands decides what may move past it. */
const STATEMENTS = {
  add: [6, (at) => `sum += ${useLibrary(at)};`],
  print: [3, (at) => `console.log(${number(at)}, ${useLibrary(at)}, count);`],
  branch: [1, (at) => `if (${test(at)} && ${useLibrary(at)} > 2) sum++; else sum -= ${number(at)};`],
  discard: [1, (at) => `void ${useLibrary(at)};`],
  attempt: [2, (at) => guarded(`count = ${useLibrary(at)};`)],
  loopTest: [1, (at) => `for (let turn = 0; turn < 2 && ${useLibrary(at)} !== 1; turn++) count++;`],
  defer: [1, (at) => `keep((x: any = ${number(at, 0)}) => ${useLibrary(at)});`],
  leave: [1, (at) => `if (${test(at)}) return ${useLibrary(at)};`],
};

function subject(common, name) {
  const { dice } = common;
  const at = {
    ...common,
    numbers: ["i", "i", "item.n", "count", "state"],
    variables: ["count", "count", "state"],
    item: "item",
    index: "i",
    note: "note",
    mix: "mix",
  };
  const statements = dice.several(1, 2, () => dice.choose(STATEMENTS, at));
  const body = [
    "let sum: any = 0, count: any = 1;",
    "const note = notes[i % 3], mix = mixes[i % 7];",
    ...statements,
    "return [sum, count];",
  ];
  return `${dice.pick(["/* @inline never */ ", "/* @inline never */ ", ""])}function ${name}(i: number, item: Item): any ${braces(body)}`;
}

/** The library as the program's own module, or one that can also be installed, and how the program names its parts. */
function layOut(dice, library, style, main) {
  if (style === "within") return { "main.ts": [library.text, ...main].join("\n") };
  const names = library.names.join(", ");
  const imports = style === "namespace" ? 'import * as L from "./lib.js";' : `import { ${names} } from "./lib.js";`;
  const whole = `${library.text}\nexport { ${names} };`;
  const barrel = dice.pick([undefined, undefined, "*", `{ ${names} }`]);
  const files = barrel
    ? { "lib-core.ts": whole, "lib.ts": `export ${barrel} from "./lib-core.js";` }
    : { "lib.ts": whole };
  return { ...files, "main.ts": [imports, ...main].join("\n") };
}

export function generateCombinators(random, without) {
  const dice = new Dice(random, without);
  const { year, target } = pickTarget(dice);
  const mischief = dice.pick([0, 0, 0.02, 0.05, 0.12]);
  const library = new Library(dice, PARTS, mischief);
  const style = dice.pick(["within", "named", "named", "named", "namespace"]);
  const lib = (name) => (style === "namespace" ? "L." : "") + library.exported(name);
  const top = { lines: [] };
  const common = {
    dice,
    library,
    lib,
    top,
    mischief,
    useLibrary,
    effects: dice.pick([0.1, 0.3, 0.5]),
    nesting: 1,
    changes: [],
  };
  // What runs as the program loads must not throw, nor use what is declared after it.
  top.at = {
    ...common,
    mischief: 0,
    effects: 0,
    nesting: 0,
    numbers: ["state", "2"],
    variables: ["state"],
    item: "items[0]",
    index: "0",
    note: "notes[0]",
    mix: "mixes[0]",
  };

  const names = dice.several(1, 2, (index) => `subject${index}`);
  const subjects = names.map((name) => subject(common, name));
  const turn = [
    ...names.map((name) => guarded(`console.log(${name}(i, items[i % 6]), state);`)),
    ...common.changes
      .filter(() => dice.chance(0.7))
      .map((change) => `if (i === ${dice.between(0, 4)}) ${guarded(`${change};`)}`),
    "state %= 7;",
  ];
  const main = [
    SUPPORT,
    ...top.lines,
    ...subjects,
    `for (let i = 0; i < 7; i++) ${braces(turn)}`,
    `for (const each of kept.slice(0, 12)) ${guarded('if (typeof inspect(each) === "function") console.log(each(1), each(2));')}`,
  ];

  const module = dice.pick(["ESNext", "ESNext", "CommonJS"]);
  const settings = { target, module, auto: dice.pick([true, "all", "all"]), useDefineForClassFields: dice.chance(0.5) };
  if (year === 5) settings.downlevelIteration = true;
  if (dice.chance(0.5)) settings.trust = "types";
  if (dice.chance(0.2)) settings.wholeProgram = true;
  if (style !== "within") {
    settings.installs = module === "ESNext" && dice.chance(0.6) ? "ESNext" : dice.pick(["CommonJS", "sloppy"]);
    settings.bundles = module === "ESNext" && year > 5 && dice.chance(0.6);
    // Only then are a package's own functions optimised.
    if (settings.bundles && dice.chance(0.4)) settings.wholeProgram = true;
  }
  return { options: settings, files: layOut(dice, library, style, main) };
}

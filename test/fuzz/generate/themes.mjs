// Some faults need several rare things to meet, which chance alone does about once in ten thousand programs.
// A program with a theme declares what its feature needs, and keeps coming back to it.
import { callReturning } from "./calls.mjs";
import { madeAndCalled, sharedRecord } from "./closures.mjs";
import { deletion, missingGlobal, nameFromKey, power } from "./expressions.mjs";
import { element } from "./jsx.mjs";
import { spreadRecord } from "./literals.mjs";
import { guardedPureCalls } from "./pure.mjs";
import { usingStatement } from "./resources.mjs";
import { inNewScope } from "./scope.mjs";
import { braces } from "./syntax.mjs";

/** A call where one of `names` means something else than it does in the callee. */
function callUnderHidden(outer, names) {
  const at = { ...inNewScope(outer), depth: 1 };
  const name = at.dice.pick(names);
  at.scope.declare({ name });
  const called = callReturning(at);
  const declaration = at.dice.chance(0.5) ? `const ${name} = 1;` : `function ${name}() {}`;
  return called && braces([declaration, `console.log(${called}, ${name});`]);
}

/** `forms` are declared in each module, and `statement` and `value` are tried before any other rule. */
const THEMES = {
  readnone: { forms: ["pure"], statement: (at) => guardedPureCalls(at) },
  "shared-records": {
    forms: ["recordFactory", "closureFactory"],
    statement: (at) => (at.dice.chance(0.5) ? sharedRecord(at) : madeAndCalled(at)),
  },
  "optional-delete": { forms: ["constant"], value: (at) => deletion(at) },
  using: { statement: (at) => usingStatement(at) },
  "computed-names": { value: (at) => nameFromKey(at) },
  "missing-globals": {
    value: (at) => missingGlobal(at),
    statement: (at) => callUnderHidden(at, ["a", "f"]),
  },
  "hidden-builtins": {
    year: 2015,
    value: (at) => (at.dice.chance(0.5) ? power(at) : spreadRecord({ ...at, depth: 1 })?.replace(/^.*$/s, "($&).x")),
    statement: (at) => callUnderHidden(at, ["Math", "Object"]),
  },
  jsx: {
    hasJsx: true,
    value: (at) => element(at)?.concat(".x"),
    statement: (at) => (at.dice.chance(0.3) ? callUnderHidden(at, ["h", "_jsx"]) : undefined),
  },
};

export function pickTheme(dice) {
  const name = dice.pick([...Object.keys(THEMES), "jsx", "readnone"]);
  return dice.chance(0.4) && dice.allows(name) ? THEMES[name] : {};
}

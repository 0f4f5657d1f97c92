// The listings, the sinks and the small idioms.
const test = (name) => ["optimiser/idioms.test.ts", name];
const pass = (name) => ["passes/passes.test.ts", name];

export default [
  ["analysis/pairs.ts", 'elements.some(({ kind }) => kind === "Rest")', "false", test("a rest element")],
  ["analysis/pairs.ts", "isTargetOf(user, access) ||", "", test("a filter changes")],
  ["analysis/pairs.ts", "|| target.variable.isCaptured", "", test("a closure sees")],
  ["analysis/private-collections.ts", 'parents.get(user)?.kind === "Expression"', "true", test("a Map that is handed")],
  ["analysis/private-collections.ts", "if (isTargetOf(user, parent)) return false;", "", test("a constant array")],
  ["inline/listings.ts", "|| isQuiet()", "|| true", test("an array changes")],
  ["inline/listings.ts", "if (!copiesLength)", "if (false)", test("a length is")],
  ["inline/sinks.ts", 'literal("__proto__")', "literal(null)", test("a __proto__ key")],
  ["inline/sinks.ts", "known.types & OBJECTS", "known.promisedTypes & OBJECTS", test("a key that becomes")],
  ["inline/sinks.ts", "known.promisedTypes & OBJECTS ? ANYTHING : NOTHING", "NOTHING", test("a key is converted")],
  ["inline/sinks.ts", "!== NOTHING) return undefined;", "< NOTHING) return undefined;", test("Math.max converts")],
  ["inline/array-loops.ts", "(isWhole && last.atHole) || []", "[]", test("a sink meets")],
  ["optimise/array-patterns.ts", "index < pattern.elements.length - 1", "false", test("a default runs")],
  ["optimise/fusion.ts", "seesList ? ANY_ITEM : offered", "offered", test("a callback changes")],
  ["optimise/fusion.ts", "takes.key && !halves ? ANY_ITEM : takes", "takes", test("a filter changes")],
  ["optimise/idioms.ts", "if (mayBeNaN.length > 0)", "if (false)", test("includes finds")],
  ["optimise/plain-arrays.ts", 'record?.kind !== "record"', "!record", test("a getter deletes")],
  [
    "optimise/plain-arrays.ts",
    "keepsPairs ? plain.listing?.item : undefined",
    "plain.listing?.item",
    test("a comparison"),
  ],
  ["program/promises/declared-types.ts", "|| !this.isImplied(node)", "|| true", test("a parameter that has")],
  ["simplify/fuse-pushes.ts", "&& commute(filling, turn, facts)", "", pass("kept")],
  ["simplify/fuse-pushes.ts", "needed.every(canComeFirst)", "true", pass("kept")],
  ["simplify/fuse-pushes.ts", "seesLength ||", "", pass("kept")],
  ["simplify/fuse-pushes.ts", "|| placeOf(bound) <= first", "", pass("kept")],
  ["simplify/fuse-pushes.ts", "user.args.length !== 1 ||", "", pass("kept")],
];

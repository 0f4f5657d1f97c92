// The partial evaluator, and what it is told of the loaded program.
const PACKAGES = ["packages/melting.test.ts", "melts a package's combinators"];

export default [
  ["melt/compile-expressions.ts", "if (mentionsFrame(node)) return undefined;", ""],
  ["melt/compile-expressions.ts", 'index === elements.length - 1 ? "last" : undefined', '"last"'],
  ["melt/compare.ts", "!partners.has(first) && !taken.has(second) &&", ""],
  ["melt/facts.ts", 'other.kind !== "Literal" || other.value !== 0', "true"],
  ["melt/makers.ts", "return agrees &&", "return"],
  ["melt/melt.ts", "|| graph.entry.statements.length > 0) return undefined", ") return undefined"],
  ["melt/melt.ts", "closure.items.forEach(seal);", ""],
  ["melt/step.ts", "if ((first as Virtual).isSealed)", "if (false)"],
  ["melt/properties.ts", "owner.isFrozen || owner.isSealed ||", "owner.isFrozen ||"],
  ["melt/properties.ts", "const isWritable = !owner.isFrozen;", "const isWritable = true; owner.isFrozen = false;"],
  ["melt/builtins.ts", "&& !list.isSealed", ""],
  ["melt/residual.ts", "if (value.isSealed) machine.stop", "if (false) machine.stop"],
  ["melt/compare.ts", "first.isSealed === second.isSealed &&", ""],
  ["melt/loops.ts", "!ownProperty(machine, listed, key.value as string)", "false"],
  [
    "program/model/operations.ts",
    "args?.length && WALKS_ARRAY.has(key)",
    "false",
    ["packages/melting.test.ts", "through an array method"],
  ],
  ["program/loaded/beliefs.ts", "!!isDefinedByPackage || !mayBeGiven(keys, key)", "true"],
  [
    "program/loaded/beliefs.ts",
    "OF_EVERY_FUNCTION.includes(key)",
    "OF_EVERY_FUNCTION.includes(key) && isOwn(thing)",
    ["packages/melting.test.ts", "'call' of its own"],
  ],
  ["melt/tables.ts", "isByNumber || types === TYPE.string ? key :", "true ? key :"],
  [
    "melt/properties.ts",
    'owner.kind === "dynamic" && owner.isPlainArray) return builtinNamed',
    'owner.kind === "dynamic" && (owner.isPlainArray = isArray)) return builtinNamed',
    PACKAGES,
  ],
  [
    "program/model/builtins.ts",
    "{ length: before - 1 }, () => handed",
    "{ length: before - 1 }, () => anything",
    ["packages/melting.test.ts", "through an array method"],
  ],
];

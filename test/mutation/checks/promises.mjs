// What rests on a promise or a marker.
export default [
  ["program/promises/purity.ts", "return (limit(MAY_THROW), false);", "return false;"],
  ["program/promises/purity.ts", "mayTakeObjects: !takes", "mayTakeObjects: false"],
  ["program/promises/purity.ts", 'node.kind === "Loop") limit(MAY_THROW)', 'node.kind === "Loop") void 0'],
  ["simplify/rewrite-uses.ts", "escape.isLast ? make()", "true ? make()"],
  ["simplify/rewrite-uses.ts", "if (changed.length === 0)", "if (true)"],
  ["simplify/scalars.ts", "if (!given.has(key))", "if (!given.has(key) && (key === SHAPE || length !== undefined))"],
  ["simplify/spell-out-spreads.ts", "addsKeys(group) ?", "false ?"],
  ["simplify/spell-out-spreads.ts", "|| mayHaveEscaped(group, mention, facts)", ""],
  ["simplify/unroll-loops.ts", "|| (isNested && !perTurn.has(node.variable))", ""],
  ["simplify/unroll-loops.ts", 'node.keyword === "break" ? to : label', "label"],
];

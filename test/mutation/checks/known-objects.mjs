// Where the partial evaluator must stop taking an object for known.
export default [
  ["melt/builtins.ts", "makesArray && source", "source"],
  ["melt/builtins.ts", "!owner.isSealed &&", ""],
  ["melt/loops.ts", 'listed?.kind === "dynamic" && index < items.length', "false"],
  ["melt/machine.ts", "isOnEveryPath ? variable : written", "variable"],
  ["melt/melt.ts", "if (closure.isSealed) return undefined;", ""],
  ["melt/structure.ts", "!afterLoops.has(block) &&", ""],
  ["melt/properties.ts", "owner.prototype && current(owner.prototype)", "owner.prototype"],
  ["melt/properties.ts", "isPrivate && found?.value", "false && found?.value"],
  ["melt/step.ts", "(node as IR.FunctionNode).isAsync ||", ""],
  [
    "melt/step.ts",
    'inner.kind === "Default" ? inner.value',
    'inner === part && inner.kind === "Default" ? inner.value',
  ],
  ["optimise/melter.ts", "|| mayStop(node)", ""],
  ["program/loaded/beliefs.ts", "if (thing.isArray) return false;", ""],
  ["program/loaded/held.ts", "code?.body?.isAsync ||", ""],
  ["program/loaded/held.ts", "&& !thing.mayBeFrozenLater", ""],
  ["program/model/builtins.ts", "args.slice(3)", "args.slice(4)"],
  ["program/loaded/held.ts", "|| hasOwnNames", ""],
  ["program/promises/declared-types.ts", "isData && believedTypesOf(this.project).alwaysHas(value, key)", "isData"],
];

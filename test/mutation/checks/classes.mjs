// Fields and constructors.
const FOLLOWER = "analysis/unassigned-fields.ts";
const BASES = "program/classes/paste-bases.ts";
const SPARES = "program/classes/spare-objects.ts";
const RESTS = "optimise/rest-parameters.ts";

export default [
  [BASES, 'node.kind === "Return" && !!node.value && !isThis(node.value)', "false"],
  [BASES, "initializers.length > 0 &&", "false &&"],
  [BASES, "storesOnlyToFields &&", ""],
  [BASES, "!initializers.some(looksAtObject)", "true"],
  [BASES, "if (parameter && !node.firstValues?.has(parameter))", "if (false)"],
  [SPARES, "|| opening.escape", ""],
  [SPARES, "&& isQuiet(made)", ""],
  [SPARES, "if (usesThis) this.isHidden = false;", ""],
  [SPARES, "earlier.includes(other) && !present.has(other)", "false"],
  [SPARES, "if (usesThis || find(", "if (find("],
  ["optimise/instances.ts", "effectsOf(statement, facts).readsShared", "false"],
  [RESTS, "isTargetOf(outer, holder) || usesAsReference(outer, holder)", "false"],
  [RESTS, 'pattern.elements.some(({ kind }) => kind === "Rest")', "false"],
  [FOLLOWER, 'follower.showAll({ text: "the constructor may end without assigning it" });', ""],
  [FOLLOWER, "for (const parameter of code.parameters) this.escapeIfMentioned(parameter);", ""],
  [FOLLOWER, "return this.mentionIn(node) && this.escapeAt(node.origin ? node : parent);", "return;"],
  [FOLLOWER, "return this.passesThis(node.callee) ? this.escapeAt(node) : visitChildren();", "return visitChildren();"],
  [FOLLOWER, 'node.operator === "delete" ?', "false ?"],
  [FOLLOWER, "if (this.doubts === 0) this.unassigned?.delete(key);", "this.unassigned?.delete(key);"],
  [FOLLOWER, "exits.push(new Set(this.unassigned));", ""],
  [FOLLOWER, "this.isThis(value) && !isResultUsed", "this.isThis(value)"],
  [FOLLOWER, "!isPlain && constructs && constructs !== this.construction.made", "false"],
  [FOLLOWER, "this.closures.has(key) ||", ""],
  [FOLLOWER, "else if (this.unassigned?.has(key)) this.show(", "else if (false) this.show("],
  [FOLLOWER, "|| code.isGenerator", ""],
  ["program/classes/first-values.ts", "values.set(field, { zeroFor })", 'values.set(field, "zero")'],
  ["program/classes/placeholders.ts", 'conditional(site.testOfNewTarget("==="), literal(0), value)', "literal(0)"],
];

// Fields and constructors.
const FOLLOWER = "analysis/unassigned-fields.ts";

export default [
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
  ["program/fields/first-values.ts", 'sightingIn(open, key) ? "zeroUnlessDerived" : "zero"', '"zero"'],
  ["program/fields/first-values.ts", "conditional(isExact, literal(0), inner.value)", "literal(0)"],
];

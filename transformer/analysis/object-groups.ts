// Follows the records that a function makes through its variables. Variables that may hold the same one form a group.
import { reference } from "../ir/build";
import type * as IR from "../ir/nodes";
import { append, find } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { definitionOf, sourcesOfVariables } from "./definitions";
import { answerTo, staysHidden, useOf, type Use } from "./escape";
import type { Facts } from "./facts";
import { isSameShape, shapeOf, type Shape } from "./records";
import { reach, type Reference, type Usage } from "./usage";

export interface Mention {
  reference: Reference;
  use: Use;
  holder: Holder;
}

/** A variable, together with the constants that are only other names for it. */
export interface Holder {
  variable: Variable;
  usage: Usage;
  aliases: Variable[];
  /** All that it is ever given. */
  sources: IR.Expression[];
  shapes: Shape[];
  /** The values that it may hold instead of one of the group's records. */
  others: IR.Expression[];
  /** In the order of evaluation. */
  mentions: Mention[];
}

export interface ObjectGroup {
  holders: Map<Variable, Holder>;
  /** The literals and `new`s, and the mentions of the module's own hidden objects. */
  creations: Map<IR.Node, Shape>;
  mentions: Mention[];
  /** The mentions that show the object to other code. */
  escapes: Mention[];
  /** A loop that starts before this position has objects of its own on each turn. */
  start: number;
}

export function shapeOfCreation(node: IR.Node, facts: Facts): Shape | undefined {
  const { surroundings } = facts;
  if (node.kind === "New") return node.known && surroundings.shapeOfInstance(node.known);
  if (node.kind === "Identifier") return node.isEarly ? undefined : surroundings.moduleObject(node.variable)?.shape;
  return shapeOf(node, (value) => definitionOf(value, facts));
}

export function findObjectGroups(
  facts: Facts,
  shapeOfSource = (node: IR.Node): Shape | undefined => shapeOfCreation(node, facts),
): ObjectGroup[] {
  const sources = sourcesOfVariables(facts);
  const creations = new Map<IR.Node, Shape>();
  const holders = new Map<Variable, Holder>();
  const reached = new Set<Variable>();
  for (const [variable, given] of sources) {
    for (const source of given) {
      const shape = shapeOfSource(source);
      if (!shape) continue;
      creations.set(source, shape);
      reached.add(variable);
    }
  }

  for (const variable of reached) {
    const usage = facts.local(variable) as Usage;
    const given = sources.get(variable) as IR.Expression[];
    const original = isAlias(variable, facts) && holders.get((given[0] as IR.Identifier).variable);
    const holder = original || { variable, usage, aliases: [], sources: given, shapes: [], others: [], mentions: [] };
    if (original) original.aliases.push(variable);
    holders.set(variable, holder);
    for (const reference of usage.reads) {
      let use = useOf(reference.node, facts.parentOf);
      if (use.kind === "copy" && sources.has(use.target) && !reference.isNested) reached.add(use.target);
      else if (use.kind === "copy") use = { kind: "escape", node: use.node };
      holder.mentions.push({ reference, use, holder });
    }
  }
  spreadContents(holders, creations);
  return connect(holders, creations, facts);
}

function isAlias(variable: Variable, facts: Facts): boolean {
  const value = definitionOf(reference(variable), facts);
  return value.kind === "Identifier" && value.variable !== variable && facts.isStable(value);
}

/** Gives each holder the shapes and the other values that reach it through copies. */
function spreadContents(holders: Map<Variable, Holder>, creations: Map<IR.Node, Shape>): void {
  const waiting = new Set(holders.values());
  for (const holder of waiting) {
    waiting.delete(holder);
    const before = holder.shapes.length + holder.others.length;
    for (const source of holder.sources) {
      const made = creations.get(source);
      const from = source.kind === "Identifier" ? holders.get(source.variable) : undefined;
      for (const shape of from?.shapes ?? (made ? [made] : []))
        if (!holder.shapes.some((other) => isSameShape(shape, other))) holder.shapes.push(shape);
      for (const other of from?.others ?? (made ? [] : [source]))
        if (!holder.others.includes(other)) holder.others.push(other);
    }
    if (holder.shapes.length + holder.others.length === before) continue;
    for (const { use } of holder.mentions) if (use.kind === "copy") waiting.add(holders.get(use.target) as Holder);
  }
}

function connect(holders: Map<Variable, Holder>, creations: Map<IR.Node, Shape>, facts: Facts): ObjectGroup[] {
  const groups: ObjectGroup[] = [];
  const left = new Set(holders.values());
  for (const start of left) {
    const group: ObjectGroup = { holders: new Map(), creations: new Map(), mentions: [], escapes: [], start: Infinity };
    const members = new Set([start]);
    for (const holder of members) {
      left.delete(holder);
      group.start = Math.min(group.start, holder.usage.declaredAt);
      for (const variable of [holder.variable, ...holder.aliases]) group.holders.set(variable, holder);
      for (const source of holder.sources) {
        const [made, from] = [creations.get(source), source.kind === "Identifier" && holders.get(source.variable)];
        if (made) group.creations.set(source, made);
        if (from) members.add(from);
      }
      for (const { use } of holder.mentions) if (use.kind === "copy") members.add(holders.get(use.target) as Holder);
      append(group.mentions, holder.mentions.sort(byPosition));
    }
    group.escapes = group.mentions.sort(byPosition).filter((mention) => !isHidden(mention, facts));
    groups.push(group);
  }
  return groups;
}

function byPosition(first: Mention, second: Mention): number {
  return first.reference.at - second.reference.at;
}

function isHidden({ use, holder }: Mention, facts: Facts): boolean {
  return holder.shapes.every(
    (shape) =>
      staysHidden(use, shape) ||
      (use.kind === "question" && answerTo(use.question, shape, facts.surroundings) !== undefined),
  );
}

/** Whether some object of the group may have been shown to other code by the time that `mention` runs. */
export function mayHaveEscaped(group: ObjectGroup, { reference }: Mention, facts: Facts): boolean {
  const end = reference.isNested ? Infinity : reach(reference, group.start);
  return group.escapes.some(
    (escape) => (escape.reference.isNested || escape.reference.at <= end) && !isLastWord(escape, group, facts),
  );
}

/** Whether the function ends with this mention, so that nothing of the group is looked at again. */
export function isLastWord(mention: Mention, group: ObjectGroup, facts: Facts): boolean {
  // After `peek = () => p.x; return p;` the closure must see what the caller does to p.
  if (facts.mayCatch || group.mentions.some(({ reference }) => reference.isNested)) return false;
  let statement: IR.Node = mention.reference.node;
  while (statement.kind !== "Return" && statement.kind !== "Throw") {
    statement = facts.parentOf(statement);
    if (statement === facts.root || statement.kind === "Inlined") return false;
  }
  // In `return [a, b]` the two may be one object.
  const isAnother = (node: IR.Node): boolean =>
    node.kind === "Identifier" && node !== mention.reference.node && group.holders.has(node.variable);
  return !find(statement, isAnother);
}

/** Whether some mention adds a key, so that a shape does not list all that the object has. */
export function addsKeys({ mentions }: ObjectGroup): boolean {
  return mentions.some(
    ({ use, holder }) => use.kind === "write" && holder.shapes.some(({ keys }) => !keys.includes(use.key)),
  );
}

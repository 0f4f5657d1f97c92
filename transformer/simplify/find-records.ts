// Which variables hold records whose identity nothing can observe.
import type { Facts } from "../analysis/facts";
import type { Reference } from "../analysis/usage";
import { literal } from "../ir/build";
import type * as IR from "../ir/nodes";
import { isTargetOf, usesAsReference } from "../ir/timing";
import { exits, find, staticKey, walk } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { cached } from "../memo";
import { declaredName, definitionIn } from "./pass";
import { isNullishLiteral, onlyTestsPresence } from "./presence";
import { canRead, outcomesOf, partsOf, shapeOf, type Shape } from "../analysis/records";

/** The assignments and destructurings that are whole statements, and so can become one statement for each field. */
interface Flows {
  /** The values that each variable may be given. */
  sources: Map<Variable, IR.Expression[]>;
  statements: Map<Variable, number>;
  /** Where each variable that is such a value goes. */
  destinations: Map<IR.Node, IR.Pattern>;
  declared: Set<Variable>;
}

export function findRecords(facts: Facts): Map<Variable, Shape> {
  const flows = collectFlows(facts);
  const records = new Map<Variable, Shape>();
  const seen = new Set<Variable>();
  let parents: Map<IR.Node, IR.Node | undefined> | undefined;
  const parentOf = (member: IR.Node): IR.Node => {
    if (!parents) {
      const found = (parents = new Map());
      walk(facts.root, (node, parent) => void (node.kind === "Member" && found.set(node, parent)));
    }
    return parents.get(member) as IR.Node;
  };

  for (const [variable, sources] of flows.sources) {
    const shape = !seen.has(variable) && sources.map((source) => shapeOfSource(source, facts)).find((found) => found);
    if (!shape) continue;
    const group = aliasesOf(variable, flows, facts);
    for (const member of group) seen.add(member);
    const nullish = [...group]
      .flatMap((member) => flows.sources.get(member) ?? [])
      .filter(isNullishLiteral) as IR.Literal[];
    if (nullish.length > 0) shape.absent = nullish.map(({ value }) => value);
    if (canReplace(group, shape, flows, facts, parentOf)) for (const member of group) records.set(member, shape);
  }
  return records;
}

function shapeOfSource(source: IR.Expression, facts: Facts): Shape | undefined {
  const frozen =
    source.kind === "Identifier" && !source.isEarly ? facts.surroundings.frozenRecord(source.variable) : undefined;
  return shapeOf(frozen ?? source);
}

function collectFlows(facts: Facts): Flows {
  const flows: Flows = { sources: new Map(), statements: new Map(), destinations: new Map(), declared: new Set() };
  facts.mapLists((list) => {
    list.forEach((statement, index) => {
      const declared = declaredName(statement)?.variable;
      const definition = definitionIn(statement);
      if (declared) flows.declared.add(declared);
      if (declared && !definition && !declared.isAlwaysAssigned && !isAssignedNext(declared, list[index + 1])) {
        cached(flows.sources, declared, () => []).push(literal(undefined));
      }
      if (!definition) return;
      const { target, value } = definition;
      if (target.kind !== "Identifier") return void flows.destinations.set(value, target);
      if (!declared) flows.statements.set(target.variable, (flows.statements.get(target.variable) ?? 0) + 1);
      for (const outcome of outcomesOf(value)) {
        cached(flows.sources, target.variable, () => []).push(outcome);
        if (outcome.kind === "Identifier") flows.destinations.set(outcome, target);
      }
    });
    return list;
  });
  return flows;
}

/** `let v; if (c) v = a; else v = b;` never shows its `undefined`. */
function isAssignedNext(variable: Variable, statement: IR.Statement | undefined): boolean {
  const mentions = (node: IR.Node): boolean =>
    !!find(node, (inner) => inner.kind === "Identifier" && inner.variable === variable, true);
  const assignsFirst = (list: IR.Statement[]): boolean => {
    const first = list.find((inner) => mentions(inner) || find(inner, ({ kind }) => kind === "Jump"));
    return first ? isAssignedNext(variable, first) : exits(list);
  };
  if (!statement || variable.isCaptured) return false;
  if (statement.kind === "If")
    return !mentions(statement.test) && assignsFirst(statement.then) && assignsFirst(statement.otherwise);
  const { target, value } = definitionIn(statement) ?? {};
  return target?.kind === "Identifier" && target.variable === variable && !!value && !mentions(value);
}

/** The variables that a record can reach `start` from, or go on to. */
function aliasesOf(start: Variable, flows: Flows, facts: Facts): Set<Variable> {
  const group = new Set([start]);
  for (const variable of group) {
    for (const source of flows.sources.get(variable) ?? []) {
      if (source.kind === "Identifier" && !shapeOfSource(source, facts)) group.add(source.variable);
    }
    for (const { node } of facts.local(variable)?.reads ?? []) {
      const destination = flows.destinations.get(node);
      if (destination?.kind === "Identifier") group.add(destination.variable);
    }
  }
  return group;
}

function canReplace(
  group: Set<Variable>,
  shape: Shape,
  flows: Flows,
  facts: Facts,
  parentOf: (member: IR.Node) => IR.Node,
): boolean {
  const sources = [...group].flatMap((variable) => flows.sources.get(variable) ?? []);
  const shapes = sources
    .filter((source) => !(source.kind === "Identifier" && group.has(source.variable)) && !isNullishLiteral(source))
    .map((source) => shapeOfSource(source, facts));
  const hasSameKeys = (other: Shape | undefined): boolean =>
    other?.isArray === shape.isArray &&
    other.keys.length === shape.keys.length &&
    other.keys.every((key) => shape.keys.includes(key));
  if (!shapes.every(hasSameKeys)) return false;

  const areAllFresh =
    !shape.absent && sources.every((source) => source.kind !== "Identifier" || group.has(source.variable));
  // After `b = a; b.x = 1`, a.x is 1 too, which separate variables would not show.
  const isSoleOwner = group.size === 1 && areAllFresh && !facts.isMutable([...group][0]);
  // Built again where it is returned, the object must look the same, and cannot be one that others hold.
  const canRebuild = areAllFresh && shapes.every((other) => other?.keys.join() === shape.keys.join());

  const isHarmless = ({ node, parent, isNested }: Reference): boolean => {
    if (parent.kind === "Member" && parent.object === node) {
      const [outer, key] = [parentOf(parent), staticKey(parent.key)];
      if (shape.absent && parent.isOptional) return false;
      if (!canRead(shape, key) || usesAsReference(outer, parent) || (outer.kind === "Chain" && parent.isDecided))
        return false;
      return !isTargetOf(outer, parent) || (isSoleOwner && shape.keys.includes(key));
    }
    if (onlyTestsPresence(parent, node)) return true;
    if (parent.kind === "Return") return canRebuild && !isNested && facts.isMutable(node.variable);
    const destination = flows.destinations.get(node);
    return !!destination && (destination.kind === "Identifier" || !!partsOf(destination, shape));
  };
  return [...group].every((variable) => {
    const usage = facts.local(variable);
    const isOnlyAssignedWhole = usage?.writes.length === (flows.statements.get(variable) ?? 0);
    return isOnlyAssignedWhole && flows.declared.has(variable) && !variable.isPinned && usage.reads.every(isHarmless);
  });
}

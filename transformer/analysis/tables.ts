// Computes an expression from constants and constant tables, through the function's own variables.
import { literal } from "../ir/build";
import { fieldKey } from "../ir/classes";
import type * as IR from "../ir/nodes";
import { computeConstant, picksRight, type ConstantOf } from "./constants";
import { definitionOf } from "./definitions";
import type { Facts } from "./facts";
import type { Entry, Table } from "./surroundings";

export function isTable(entry: Entry | undefined): entry is Table {
  return !!entry && "at" in entry;
}

const LONGEST_CHAIN = 50;

/** The constant or the table that `node` gives, with no effect. `assumed` answers first, for any part of it. */
export function entryOf(node: IR.Node, facts: Facts, assumed?: ConstantOf, depth = 0): Entry | undefined {
  if (node.kind === "Literal") return node;
  if (depth > LONGEST_CHAIN || (node.kind === "Identifier" && node.isEarly)) return undefined;
  const given = assumed?.(node);
  if (given) return given;
  const constant = (part: IR.Node): IR.Literal | undefined => constantOf(part, facts, assumed, depth + 1);
  const { surroundings } = facts;
  switch (node.kind) {
    case "Identifier": {
      const value = definitionOf(node, facts);
      // In `const start = i;` the counter may have moved on since, so nothing is assumed of it.
      if (value !== node) return entryOf(value, facts, undefined, depth + 1);
      return surroundings.constantOf(node) ?? surroundings.tableOf(node);
    }
    case "Member": {
      const table = entryOf(node.object, facts, assumed, depth + 1);
      if (!isTable(table)) return surroundings.constantOf(node) ?? surroundings.tableOf(node);
      const index = constant(node.key);
      const key = index && fieldKey(index);
      if (key === undefined) return undefined;
      return key === "length" && table.length !== undefined ? literal(table.length) : table.at(key);
    }
    case "Logical": {
      const left = constant(node.left);
      return left && (picksRight(node.operator, left.value) ? constant(node.right) : left);
    }
    case "Conditional": {
      const test = constant(node.test);
      return test && entryOf(test.value ? node.then : node.otherwise, facts, assumed, depth + 1);
    }
    default:
      return computeConstant(node, constant);
  }
}

export function constantOf(node: IR.Node, facts: Facts, assumed?: ConstantOf, depth = 0): IR.Literal | undefined {
  const entry = entryOf(node, facts, assumed, depth);
  return isTable(entry) ? undefined : entry;
}

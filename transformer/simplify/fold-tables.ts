// Reads a module's constant tables at build time.
//
//   const ROWS = [[1, 2], [3, 4]];
//   const [a, b] = ROWS[1];             const a = 3, b = 4;
import { declaredName } from "../analysis/definitions";
import type { Facts } from "../analysis/facts";
import type { Table } from "../analysis/surroundings";
import { constantOf, entryOf, isTable } from "../analysis/tables";
import { literal } from "../ir/build";
import { fieldKey } from "../ir/classes";
import { freshCopy } from "../ir/copy";
import type * as IR from "../ir/nodes";
import { minifiedSize } from "../ir/size";
import { isTargetOf, usesAsReference } from "../ir/timing";
import { mapChildren, rewriteNodes } from "../ir/traverse";
import { rewriteStatements, type Pass } from "./pass";

/** A longer constant is not repeated at each use. */
const LONGEST_ENTRY = { speed: 32, none: 32, size: 4 };

export const foldTables: Pass = (facts, { optimize }) => {
  const { surroundings, survey } = facts;
  const namesTable = ({ node, parent }: { node: IR.Identifier; parent: IR.Node }): boolean =>
    !!surroundings.tableOf(node) || (parent.kind === "Member" && !!surroundings.tableOf(parent));
  let hasTables = false;
  for (const [variable, { reads }] of survey.usages) hasTables ||= !!variable.module && reads.some(namesTable);
  if (!hasTables) return false;

  const entries = new Map<IR.Node, IR.Literal>();
  const findEntries = (node: IR.Node, _key: string, parent: IR.Node): IR.Node => {
    // `delete FROZEN?.[0]` throws.
    if (node.kind === "Chain" && usesAsReference(parent, node)) return node;
    const isRead = node.kind === "Member" && !isTargetOf(parent, node) && !usesAsReference(parent, node);
    const entry = isRead && isTable(entryOf(node.object, facts)) && constantOf(node, facts);
    if (entry && minifiedSize(entry) <= LONGEST_ENTRY[optimize]) entries.set(node, literal(entry.value, node.origin));
    else mapChildren(node, findEntries);
    return node;
  };
  mapChildren(facts.root, findEntries);
  if (entries.size > 0) return rewriteNodes(facts.root, (node) => entries.get(node));
  return rewriteStatements(facts, (statement) => simplifyStatement(statement, facts));
};

function simplifyStatement(statement: IR.Statement, facts: Facts): IR.Statement[] | undefined {
  if ((statement.kind !== "Declare" && statement.kind !== "Expression") || !statement.value) return undefined;
  const table = entryOf(statement.value, facts);
  if (!isTable(table)) return undefined;
  if (statement.kind === "Expression") return [];
  if (statement.isExported || statement.keyword.endsWith("using")) return undefined;
  if (statement.target.kind !== "Identifier") return takeApart(statement, statement.value, table);
  const variable = declaredName(statement)?.variable;
  const usage = variable?.isIntroduced ? facts.local(variable) : undefined;
  return usage && usage.reads.length + usage.writes.length === 0 ? [] : undefined;
}

/** One declaration for each part of a pattern, if the table has them all. */
function takeApart(statement: IR.Declare, source: IR.Expression, table: Table): IR.Statement[] | undefined {
  const { target } = statement;
  const parts: [string | undefined, IR.Pattern][] = [];
  if (target.kind === "ArrayPattern" && table.length !== undefined) {
    target.elements.forEach((part, index) => part.kind !== "Hole" && parts.push([String(index), part]));
  } else if (target.kind === "ObjectPattern") {
    for (const part of target.properties)
      parts.push([part.kind === "Rest" ? undefined : fieldKey(part.key), part.target]);
  } else return undefined;

  const declarations: IR.Statement[] = [];
  for (const [key, part] of parts) {
    const entry = key === undefined ? undefined : table.at(key);
    if (!entry || part.kind === "Rest" || (!isTable(entry) && entry.value === undefined)) return undefined;
    const index = literal(table.length === undefined ? key : Number(key));
    const value: IR.Expression = isTable(entry)
      ? { kind: "Member", object: freshCopy(source), key: index, isDecided: true }
      : literal(entry.value);
    declarations.push({ ...statement, twin: undefined, target: part.kind === "Default" ? part.target : part, value });
  }
  return declarations;
}

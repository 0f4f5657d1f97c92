// Rewrites what TypeScript compiles to ES5 correctly only in code that its checker has seen.
import { assign, declare, isNullish, literal, logical, member } from "../../ir/build";
import type * as IR from "../../ir/nodes";
import { find, mapChildren, mapOwnLists } from "../../ir/traverse";
import { createVariable } from "../../ir/variables";
import { isIdentifierName, ts } from "../../typescript";
import { usableName } from "../spelling";

export function prepareForES5(root: IR.Node): void {
  const visit = (written: IR.Node, owner: IR.FunctionNode | undefined, isInLoop: boolean): IR.Node => {
    const node = written.kind === "ClassDeclaration" && !written.value.twin ? asVariable(written) : written;
    // As a `var`, `let seen;` would keep the last turn's value.
    if (node.kind === "Declare" && node.keyword === "let" && isInLoop) node.value ??= literal(undefined);
    if (node.kind === "Verbatim" && node.form === "class" && !node.twin) spellName(node);
    if (node.kind === "Function") {
      mapChildren(node, (child) => visit(child, node, false));
      return node;
    }
    if ((owner?.isAsync || owner?.isGenerator) && node.kind !== "Case") mapOwnLists(node, withFunctionsAsVariables);
    mapChildren(node, (child) => visit(child, owner, isInLoop || node.kind === "Loop" || node.kind === "ForEach"));
    if (node.kind === "Block" && misleadsBreak(node)) node.body = [{ kind: "Try", body: node.body, finalizer: [] }];
    if (node.kind !== "Assign") return node;
    return isPresenceCheck(node) ? asRead(node.value) : wasEmptyDeclaration(node) ? nested(node) : node;
  };
  visit(root, undefined, false);
}

/** In `done: { for (;;) { yield; break done; } more(); }` TypeScript leaves only the loop, unless a `try` is in between. */
function misleadsBreak(block: IR.Block): boolean {
  const { label } = block;
  const suspends = (node: IR.Node): boolean =>
    node.kind === "Suspend" || (node.kind === "ForEach" && node.form === "await of");
  const isBreakable = ({ kind, twin }: IR.Node): boolean =>
    ["Loop", "ForEach", "Switch"].includes(kind) && (!twin || !block.twin);
  return !!label && !!find(block, suspends) && !!find(block, isBreakable);
}

/** In a generator TypeScript moves a block's functions to the top, whatever has the same name there. */
function withFunctionsAsVariables(list: IR.Statement[]): IR.Statement[] {
  const functions = list.filter(
    (statement): statement is IR.FunctionDeclaration =>
      statement.kind === "FunctionDeclaration" && !statement.id.variable.isFixed,
  );
  return [...functions.map(asVariable), ...list.filter((statement) => !functions.some((each) => each === statement))];
}

/** The `({} = self)` that stands for reading a getter of a missing object. For ES5 TypeScript drops it. */
function isPresenceCheck({ target }: IR.Assign): boolean {
  return target.kind === "ObjectPattern" && target.properties.length === 0 && !target.origin;
}

function asRead(value: IR.Expression): IR.Expression {
  const read = member(value, "valueOf");
  return value.kind === "Identifier" ? logical(isNullish(value.variable), "&&", read) : read;
}

/** TypeScript opens the iterator for `var [] = list` and for `[[]] = [list]`, but not for `[] = list`. */
function wasEmptyDeclaration({ target }: IR.Assign): boolean {
  const { origin } = target;
  return target.kind === "ArrayPattern" && target.elements.length === 0 && !!origin && ts.isArrayBindingPattern(origin);
}

function nested({ target, value }: IR.Assign): IR.Assign {
  return assign({ kind: "ArrayPattern", elements: [target] }, { kind: "Array", elements: [value] });
}

/** It leaves its block as a `var`, which must be free to take another name. */
function asVariable({ id: { variable }, value, origin }: IR.ClassDeclaration | IR.FunctionDeclaration): IR.Declare {
  value.twin = undefined;
  if (!value.self) value.name = variable.name;
  Object.assign(variable, { kind: "let", isPinned: false });
  return { ...declare(variable, value), origin };
}

/** TypeScript would call an anonymous copy `class_1`. */
function spellName(node: IR.Verbatim): void {
  const { name } = node;
  if (!name || node.self || !isIdentifierName(name) || usableName(name) !== name) return;
  node.self = createVariable(name, "class", { isPinned: true, isIntroduced: true });
  node.name = undefined;
}

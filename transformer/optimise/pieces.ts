// The pieces of a file that can be optimised afresh, each without the rest.
//
// Simplifying a function changes the functions in it, and drops the variables that they no longer use. So a piece is an
// outermost function that was simplified. Only a module's definitions are apart from the top level around them.
import { builtinName } from "../analysis/builtins";
import { declaredName } from "../analysis/definitions";
import type * as IR from "../ir/nodes";
import { forEachChild, forEachTarget, walk } from "../ir/traverse";
import { ts } from "../typescript";

export type Piece = IR.FunctionNode | IR.Block;

const DECLARING = new Set<IR.Node["kind"]>(["Namespace", "FunctionDeclaration", "ClassDeclaration"]);

/** The functions and methods that the top level declares. No pass copies one, and they use none of its temporaries. */
export function definitionsIn(root: IR.Block): IR.FunctionNode[] {
  const definitions: IR.FunctionNode[] = [];
  walk(root, (node) => {
    if (node.kind === "Function" && node.twin && ts.isFunctionLike(node.origin) && !replacesBuiltin(node))
      definitions.push(node);
    if (node.kind === "Declare") return !!declaredName(node)?.variable.module;
    if (node.kind === "Verbatim") return node.form === "class";
    return node === root || DECLARING.has(node.kind) || (node.kind === "Slot" && node.role === "member");
  });
  return definitions;
}

/** The top level must see `function install() { Date.now = fake; }`, or it would read `Date.now` late. */
function replacesBuiltin(definition: IR.FunctionNode): boolean {
  let replaces = false;
  const note = (target: IR.Identifier | IR.Member): void =>
    void (replaces ||= !!builtinName(target) || (target.kind === "Member" && !!builtinName(target.object)));
  walk(definition, (node) => void ("target" in node && node.target && forEachTarget(node.target, note)));
  return replaces;
}

/** Runs `action` while the functions are empty, so that it neither walks nor changes their code. */
export function withoutCodeOf<Result>(functions: IR.FunctionNode[], action: () => Result): Result {
  const saved = new Map(functions.map((node) => [node, { parameters: node.parameters, body: node.body }]));
  for (const node of functions) Object.assign(node, { parameters: [], body: [] });
  const result = action();
  for (const [node, code] of saved) Object.assign(node, code);
  return result;
}

/** The pieces that hold the nodes. `isApart` says whether a function is a piece of its own, given the one around it. */
export function piecesHolding(
  nodes: ReadonlySet<IR.Node>,
  root: IR.Block,
  isApart: (inner: IR.FunctionNode, outer: Piece) => boolean,
): Set<Piece> {
  const pieces = new Set<Piece>();
  const visit = (node: IR.Node, piece: Piece): void => {
    if (node.kind === "Function" && isApart(node, piece)) piece = node;
    if (nodes.has(node)) pieces.add(piece);
    forEachChild(node, (child) => visit(child, piece));
  };
  if (nodes.size > 0) visit(root, root);
  return pieces;
}

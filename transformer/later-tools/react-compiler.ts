// What may be pasted into a function that React Compiler reads. If it meets what it does not support, it leaves the
// whole component unmemoised and says nothing.
import path from "node:path";
import type TS from "typescript";
import { builtinName } from "../analysis/builtins";
import type * as IR from "../ir/nodes";
import { isLogicalAssignment } from "../ir/timing";
import { declaredBy, find, forEachTarget, rootObjectOf, staticKey, walk } from "../ir/traverse";
import type { Module, Variable } from "../ir/variables";
import { ts } from "../typescript";
import { callsHook } from "./calls";

export interface Objection {
  /** Follows "it". */
  text: string;
  node: IR.Node;
}

const SUPPORTED = new Set<string>(
  [
    "Literal RegExp Identifier Template Spread Hole Array Object Property Function Unary Update Binary Logical",
    "Conditional Assign Member Call New Chain Verbatim Slot ArrayPattern ObjectPattern PatternProperty Default Rest",
    "Expression Declare FunctionDeclaration If Loop ForEach Switch Case Block Jump Return Throw Opaque",
  ].flatMap((line) => line.split(" ")),
);

export type Presence = "installed" | "possible" | "absent";

/** A host may have a copy of its own. */
export function presenceOfReactCompiler({ file, options }: Module, isHosted: boolean): Presence {
  if (/solid|vue|qwik/.test(options.jsxImportSource ?? "")) return "absent";
  for (let folder = file.fileName; folder !== (folder = path.dirname(folder));)
    if (ts.sys.directoryExists(path.join(folder, "node_modules/babel-plugin-react-compiler"))) return "installed";
  return isHosted ? "possible" : "absent";
}

/** A game may well have a `useItem` of its own. */
export function usesReact(file: TS.SourceFile & { imports?: TS.StringLiteralLike[] }): boolean {
  return /\.[jt]sx$/.test(file.fileName) || !!file.imports?.some(({ text }) => /^(p?react|next|expo)\b/.test(text));
}

export function objectionOfReactCompiler(body: IR.FunctionNode, call: TS.Node | undefined): Objection | undefined {
  const own = new Set<Variable>();
  walk(body, (node) => declaredBy(node).forEach((variable) => own.add(variable)));
  const isInTry = !!ts.findAncestor(call, (outer) => (ts.isFunctionLike(outer) ? "quit" : ts.isTryStatement(outer)));
  let objection: Objection | undefined;
  walk(body, (node) => {
    const text = objection ? undefined : (objectionTo(node, own) ?? (isInTry ? objectionInTry(node) : undefined));
    if (text) objection = { text, node };
    return !objection;
  });
  return objection;
}

function objectionTo(node: IR.Node, own: Set<Variable>): string | undefined {
  if (!SUPPORTED.has(node.kind) || !hasSupportedForm(node)) return "has syntax that React Compiler does not support";
  if (node.kind === "Member" && staticKey(node.key) === "current") return "reads what may be a ref";
  const target =
    node.kind === "Unary"
      ? node.operator === "delete" && node.operand
      : "operator" in node && "target" in node && node.target;
  let changesOthers = false;
  if (target) forEachTarget(target, (each) => void (changesOthers ||= !isOwnToChange(each, own)));
  return changesOthers ? "changes what it did not make, which React Compiler does not allow there" : undefined;
}

function hasSupportedForm(node: IR.Node): boolean {
  switch (node.kind) {
    case "Literal":
      return typeof node.value !== "bigint";
    case "Function":
      return !node.isGenerator && node.form !== "get" && node.form !== "set";
    case "Verbatim":
      return node.form === "jsx";
    case "Assign":
      return !isLogicalAssignment(node);
    case "Property":
    case "PatternProperty":
      return node.key.kind === "Literal" || (node.kind === "Property" && node.key.kind === "Identifier");
    case "Loop":
      // `while (test)`, or a `for` with all of its header.
      return !!node.test && (node.update ? node.init[0]?.kind === "Declare" : node.init.length === 0);
    case "ForEach":
      return node.form !== "await of" && !!node.keyword;
    default:
      return true;
  }
}

function isOwnToChange(target: IR.Identifier | IR.Member, own: Set<Variable>): boolean {
  const root = rootObjectOf(target);
  if (root.kind !== "Identifier" || !own.has(root.variable) || root.variable.isCaptured) return false;
  const made = root.variable.isMutable ? undefined : root.variable.initializer;
  return (
    root === target || ((target as IR.Member).object === root && ["Object", "Array", "New"].includes(made?.kind ?? ""))
  );
}

function objectionInTry({ kind }: IR.Node): string | undefined {
  return ["If", "Conditional", "Logical", "Chain", "Default", "Loop", "ForEach", "Throw"].includes(kind)
    ? "has a branch or a loop, which React Compiler does not support inside 'try'"
    : undefined;
}

/**
 * React Compiler runs a hook on every render, and any other call only when its arguments change. In
 * `function useUser() { return userStore(); }` only the name says that `userStore` may be a hook.
 */
export function unnamedHookIn(body: IR.FunctionNode): IR.Node | undefined {
  return find(body, (node) => node.kind === "Call" && !callsHook(node) && builtinName(node.callee) === undefined);
}

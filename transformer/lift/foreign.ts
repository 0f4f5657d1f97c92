// Syntax that a later tool recognises by its shape. It keeps that shape, and only its operands are optimised. Each is
// lifted as a function of its own, so that nothing moves into it or out of it:
//
//   new Worker(new URL("./job.ts", import.meta.url), { name: nameFor(parts) })
//   new Worker(new URL("./job.ts", import.meta.url), { name: (() => { /* nameFor's loop */ })() })
import type TS from "typescript";
import type * as IR from "../ir/nodes";
import { SVELTE_RUNE, TRANSFORMED_PACKAGES, VUE_MACRO } from "../later-tools/table";
import { outermost } from "../markers/shapes";
import { packageNameIn } from "../package-name";
import { ts, unwrap, walkSyntax } from "../typescript";
import { boundNames } from "./declarations";
import { liftExpression } from "./expressions";
import { noteAssignment, type Lifter } from "./lifter";
import { opaque } from "./module-syntax";
import { liftBlock } from "./statements";
import { pinNames } from "./verbatim";

type Invocation = TS.CallExpression | TS.NewExpression;

function rootOf(callee: TS.Expression): TS.Expression {
  while (ts.isPropertyAccessExpression(callee)) callee = callee.expression;
  return callee;
}

function isModuleUrl(written: TS.Expression | undefined): boolean {
  const node = written && unwrap(written);
  const base = node && ts.isNewExpression(node) && node.arguments?.[1];
  return !!base && ts.isMetaProperty(rootOf(unwrap(base))) && (node.expression as TS.Identifier).text === "URL";
}

function isTransformed(lifter: Lifter, specifier: string): boolean {
  const entries = lifter.host.options?.plugins;
  const transformers = (Array.isArray(entries) ? entries : []).flatMap((entry) => {
    const { transform } = (entry ?? {}) as { transform?: unknown };
    return (typeof transform === "string" && transform !== "ts-inlinable" && packageNameIn(transform)) || [];
  });
  return [...TRANSFORMED_PACKAGES, ...transformers].includes(packageNameIn(specifier) ?? "");
}

function formOf(lifter: Lifter, node: Invocation): "foreign" | "macro" | undefined {
  const root = rootOf(node.expression);
  if (root.kind === ts.SyntaxKind.ImportKeyword) return "foreign";
  if (ts.isMetaProperty(root)) return root.keywordToken === ts.SyntaxKind.ImportKeyword ? "foreign" : undefined;
  if (!ts.isIdentifier(root)) return undefined;
  const variable = lifter.lookUp(root.text);
  const startsWorker = /^(Shared)?Worker$/.test(root.text) && isModuleUrl(node.arguments?.[0]);
  if (variable) {
    const specifier = variable.imported?.gateway.specifier.text;
    return specifier !== undefined && (startsWorker || isTransformed(lifter, specifier)) ? "foreign" : undefined;
  }
  const { fileName } = lifter.module.file;
  if (SVELTE_RUNE.test(root.text) && fileName.includes(".svelte.")) return "macro";
  if (VUE_MACRO.test(root.text) && fileName.includes(".vue.")) return "macro";
  const isModuleSystem = root.text === "require" || (root.text === "module" && root !== node.expression);
  return isModuleSystem || isModuleUrl(node) || isModuleUrl(node.arguments?.[0]) ? "foreign" : undefined;
}

/** Undefined for an ordinary call or `new`. */
export function liftForeignCall(lifter: Lifter, node: TS.Expression): IR.Verbatim | undefined {
  if (!ts.isCallExpression(node) && !ts.isNewExpression(node)) return undefined;
  const form = formOf(lifter, node);
  if (!form) return undefined;
  const lifted: IR.Verbatim = { kind: "Verbatim", form, origin: node, slots: [], mentions: [] };
  const root = rootOf(node.expression);
  if (ts.isIdentifier(root)) lifted.mentions.push(...pinNames(lifter, root));
  const addOperand = (written: TS.Expression): void => {
    const inner = unwrap(written);
    const parts = partsOfShape(inner);
    if (parts) return parts.forEach(addOperand);
    // `await` and `yield` mean nothing in a function of their own.
    lifted.slots.push(
      leavesItsPlace(inner)
        ? { kind: "Slot", origin: inner, role: "value", value: liftExpression(lifter, inner) }
        : liftApart(lifter, inner),
    );
  };
  node.arguments?.forEach(addOperand);
  if (form === "macro") makeReactive(lifter, node);
  return lifted;
}

/** An operand as a function of its own. */
export function liftApart(lifter: Lifter, node: TS.Expression): IR.Slot {
  const value = thunk(lifter, node, () => [{ kind: "Return", value: liftExpression(lifter, node) }]);
  return { kind: "Slot", origin: node, role: "thunk", value };
}

/** The operands of syntax that a tool may read, such as `./locales/${name}.js` or `{ type: "module" }`. */
export function partsOfShape(node: TS.Expression): readonly TS.Expression[] | undefined {
  if (ts.isLiteralExpression(node) || ts.isOmittedExpression(node) || ts.isMetaProperty(rootOf(node))) return [];
  if (ts.isTemplateExpression(node)) return node.templateSpans.map(({ expression }) => expression);
  if (ts.isSpreadElement(node)) return [node.expression];
  if (ts.isArrayLiteralExpression(node)) return node.elements;
  if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.PlusToken)
    return [node.left, node.right];
  if (!ts.isObjectLiteralExpression(node)) return undefined;
  const isPlain = node.properties.every(
    (part) => ts.isPropertyAssignment(part) && !ts.isComputedPropertyName(part.name),
  );
  const values = isPlain ? node.properties.map((part) => (part as TS.PropertyAssignment).initializer) : [];
  // A function takes its name from the property.
  return isPlain && !values.some((value) => ts.isFunctionLike(unwrap(value))) ? values : undefined;
}

/** After `const sum = $derived(total(prices))`, each read of `sum` may give another value. */
function makeReactive(lifter: Lifter, call: Invocation): void {
  const holder = outermost(call).parent;
  if (!ts.isVariableDeclaration(holder)) return;
  for (const { text } of boundNames(holder.name)) {
    const variable = lifter.lookUp(text);
    if (!variable) continue;
    noteAssignment(variable, call);
    Object.assign(variable, { isPinned: true, isFixed: true, isCaptured: true, isReactive: true });
  }
}

function thunk(lifter: Lifter, origin: TS.Node, liftBody: () => IR.Statement[]): IR.FunctionNode {
  const { jumpTargets, isStrict } = lifter;
  const lifted: IR.FunctionNode = { kind: "Function", form: "arrow", parameters: [], body: [], isStrict, origin };
  lifter.jumpTargets = [];
  lifted.body = lifter.inScope(liftBody, lifted);
  lifter.jumpTargets = jumpTargets;
  return lifted;
}

/** Whether the code needs the very function that it stands in. */
export function leavesItsPlace(root: TS.Node): boolean {
  let leaves = false;
  const isInside = (node: TS.Node | undefined): boolean => !!node && node.pos >= root.pos && node.end <= root.end;
  walkSyntax(root, (node) => {
    leaves ||=
      ts.isAwaitExpression(node) ||
      ts.isYieldExpression(node) ||
      ts.isReturnStatement(node) ||
      (ts.isForOfStatement(node) && !!node.awaitModifier) ||
      (ts.isVariableDeclarationList(node) && !isLetOrConst(node)) ||
      (ts.isBreakOrContinueStatement(node) && !isInside(targetOf(node)));
    // A method's computed name runs outside it.
    return !leaves && (!ts.isFunctionLike(node) || (!!node.name && ts.isComputedPropertyName(node.name)));
  });
  return leaves;
}

function isLetOrConst({ flags }: TS.VariableDeclarationList): boolean {
  const kind = flags & ts.NodeFlags.BlockScoped;
  return kind === ts.NodeFlags.Let || kind === ts.NodeFlags.Const;
}

function targetOf(jump: TS.BreakOrContinueStatement): TS.Node | undefined {
  return ts.findAncestor(jump, (node) =>
    jump.label
      ? ts.isLabeledStatement(node) && node.label.text === jump.label.text
      : ts.isIterationStatement(node, false) || (ts.isBreakStatement(jump) && ts.isSwitchStatement(node)),
  );
}

/** `DEV: check(x);`, which esbuild's `dropLabels` may remove, and Svelte's `$: y = x * 2`. Nothing jumps to such a label. */
export function liftForeignLabel(lifter: Lifter, node: TS.Statement): IR.Statement | undefined {
  if (!ts.isLabeledStatement(node)) return undefined;
  const name = node.label.text;
  // Svelte runs it again when a name that it mentions changes, so it must mention the same ones.
  if (name === "$" && lifter.module.file.fileName.includes(".svelte."))
    return opaque(node, pinNames(lifter, node, true));
  if (!/^_*[A-Z][A-Z\d_]+$/.test(name) || ts.isFunctionDeclaration(node.statement) || isJumpedTo(node))
    return undefined;
  lifter.module.labelNames.add(name);
  if (leavesItsPlace(node)) {
    lifter.makeDynamic(node, () => false);
    return opaque(node, pinNames(lifter, node, true));
  }
  const value = thunk(lifter, node, () => liftBlock(lifter, node.statement));
  const slots: IR.Slot[] = [{ kind: "Slot", origin: node.statement, role: "thunk", value }];
  return { kind: "Expression", value: { kind: "Verbatim", form: "label", origin: node, slots, mentions: [] } };
}

function isJumpedTo(label: TS.LabeledStatement): boolean {
  let found = false;
  walkSyntax(label, (node) => void (found ||= ts.isBreakOrContinueStatement(node) && targetOf(node) === label));
  return found;
}

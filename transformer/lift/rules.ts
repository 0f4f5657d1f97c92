// Finds the functions that a later tool reads, and gives each its rule from the table.
import type TS from "typescript";
import type * as IR from "../ir/nodes";
import { freeVariablesOf } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { calledPath, callsHook, extractsFunction, firstWorkletOf, sentBy } from "../later-tools/calls";
import { evidenceOfComponent } from "../later-tools/components";
import { directivesOf } from "../later-tools/directives";
import * as TABLE from "../later-tools/table";

import { ts } from "../typescript";

export class Rules {
  private readonly ruled = new Set<IR.FunctionNode>();
  /** What they pass may be declared further down. */
  private readonly passing: [IR.Node, IR.Rule][] = [];

  private readonly mentionsWorklets: boolean;

  constructor(private readonly file: TS.SourceFile) {
    this.mentionsWorklets = file.text.includes(TABLE.WORKLET_DIRECTIVE);
  }

  give(node: IR.FunctionNode, rule: IR.Rule): void {
    // `onPress={() => { "worklet"; }}` is a worklet first.
    if (node.rule !== TABLE.WORKLET) node.rule = rule;
    this.ruled.add(node);
  }

  noteFunction(node: IR.FunctionNode): void {
    const origin = node.origin as TS.Node;
    for (const directive of directivesOf(origin)) {
      if (directive === TABLE.WORKLET_DIRECTIVE) this.give(node, TABLE.WORKLET);
      else if (TABLE.ASKS_FOR_MEMO.test(directive)) this.give(node, TABLE.COMPONENT);
      else if (TABLE.isBoundary(directive)) this.give(node, TABLE.EXTRACTED);
    }
    if (this.mentionsWorklets && this.isWorkletByPlace(origin)) this.give(node, TABLE.WORKLET);
  }

  private isWorkletByPlace({ parent }: TS.Node): boolean {
    const members = ts.isClassLike(parent)
      ? parent.members
      : ts.isObjectLiteralExpression(parent)
        ? parent.properties
        : [];
    return (
      members.some(({ name }) => name && TABLE.MARKS_WORKLETS.test(name.getText())) ||
      (directivesOf(this.file).includes(TABLE.WORKLET_DIRECTIVE) && !ts.findAncestor(parent, ts.isFunctionLike))
    );
  }

  noteCall(node: IR.Call, owner: IR.FunctionNode | undefined): void {
    if (callsHook(node)) this.noteRendering(owner);
    const first = firstWorkletOf(node);
    const rule = first !== undefined ? TABLE.WORKLET : extractsFunction(node) ? TABLE.EXTRACTED : undefined;
    node.args.forEach((argument, index) => {
      if (rule && (index >= (first ?? 0) || argument.kind === "Object")) this.passing.push([argument, rule]);
    });
    this.noteText(sentBy(node));
    const { object } = node.callee as Partial<IR.Member>;
    const isChained = object?.kind === "Call" && !!object.hasReceiver;
    if (isChained) object.keepsShape = true;
    if (isChained || rule) node.keepsShape = true;
    if (calledPath(node) === TABLE.SELECTS_BY_PLATFORM) node.keepsShape = node.mayLoseArguments = true;
  }

  /** The values' text may be taken, as in a template. */
  noteText(values: IR.Node[]): void {
    for (const value of values) this.passing.push([value, TABLE.SENT]);
  }

  /** The function calls a hook or has JSX. Once TypeScript has compiled the JSX, only a name makes it a component. */
  noteRendering(owner: IR.FunctionNode | undefined, needsName = false): void {
    const evidence = owner && !owner.rule && evidenceOfComponent(owner.origin as TS.Node);
    if (evidence && (evidence === "name" || !needsName)) this.give(owner, TABLE.COMPONENT);
  }

  finish(): void {
    for (const [argument, rule] of this.passing) this.giveToPassed(argument, rule);
    this.ruled.forEach(fixCaptures);
  }

  private giveToPassed(node: IR.Node, rule: IR.Rule, seen = new Set<Variable>()): void {
    if (node.kind === "Function") {
      const isOwn = (variable: Variable): boolean => variable.kind === "global" || variable.initializer === node;
      if (rule !== TABLE.SENT || (!node.rule && [...freeVariablesOf(node)].every(isOwn))) this.give(node, rule);
    } else if (node.kind === "Object" && (rule !== TABLE.SENT || seen.size === 0))
      for (const { value } of node.properties) this.giveToPassed(value, rule, seen);
    else if (node.kind === "Identifier" && node.variable.initializer && !seen.has(node.variable)) {
      const { variable } = node;
      // Their plugins follow a name to its declaration.
      if (rule !== TABLE.SENT && !variable.module && (variable.initializer as IR.Node).kind !== "Literal")
        variable.isFixed = true;
      this.giveToPassed(variable.initializer as IR.Node, rule, seen.add(variable));
    }
  }
}

/** A worklet that says `drag.x += 1` takes `drag` with it. It could not assign to a variable `dragX`. */
function fixCaptures(root: IR.FunctionNode): void {
  for (const variable of freeVariablesOf(root))
    if (!variable.module && !["global", "import", "this"].includes(variable.kind)) variable.isFixed = true;
}

// Classes and other syntax that passes see only through slots.
import type TS from "typescript";
import type * as IR from "../ir/nodes";
import { DECORATOR } from "../later-tools/table";
import { baseClassOf, isDecorated, ts, unwrap, walkSyntax } from "../typescript";
import { declareName } from "./declarations";
import { liftExpression } from "./expressions";
import { liftFunction, liftReceiver, type FunctionSyntax } from "./functions";
import { noteAssignment, type Lifter } from "./lifter";

function slot(origin: TS.Node, role: IR.Slot["role"], value: IR.Expression): IR.Slot {
  return { kind: "Slot", origin, role, value };
}

/** Resolves every name that `root` may use, and keeps those variables as they are. */
export function pinNames(lifter: Lifter, root: TS.Node, mayAssign = false): IR.Identifier[] {
  const mentions: IR.Identifier[] = [];
  walkSyntax(root, (node) => {
    if (node.kind === ts.SyntaxKind.ThisKeyword) mentions.push(liftReceiver(lifter));
    if (ts.isIdentifier(node) && !(ts.isPropertyAccessExpression(node.parent) && node.parent.name === node)) {
      const mention = lifter.use(node);
      Object.assign(mention.variable, { isPinned: true, isFixed: true, isCaptured: true });
      if (mayAssign && ["let", "var", "parameter"].includes(mention.variable.kind))
        noteAssignment(mention.variable, node);
      if (ts.isCallExpression(node.parent) && node.parent.expression === node)
        lifter.module.fixedCalls.set(node.parent, mention);
      mentions.push(mention);
    }
    return !ts.isTypeNode(node) || ts.isExpressionWithTypeArguments(node);
  });
  return mentions;
}

export function liftOpaque(lifter: Lifter, node: TS.Node): IR.Verbatim {
  return { kind: "Verbatim", form: "opaque", origin: node, slots: [], mentions: pinNames(lifter, node, true) };
}

export function liftClass(lifter: Lifter, node: TS.ClassLikeDeclaration): IR.Verbatim {
  const lifted: IR.Verbatim = { kind: "Verbatim", form: "class", origin: node, slots: [], mentions: [] };
  const addValue = (value: TS.Expression): void =>
    void lifted.slots.push(slot(value, "value", liftExpression(lifter, value)));
  const addDecorators = (holder: TS.Node): void => {
    if (ts.canHaveDecorators(holder))
      for (const { expression } of ts.getDecorators(holder) ?? [])
        lifted.slots.push({ ...slot(expression, "value", liftExpression(lifter, expression)), rule: DECORATOR });
  };

  const { isStrict } = lifter;
  lifter.isStrict = true;
  addDecorators(node);
  lifter.inScope(() => {
    if (ts.isClassExpression(node) && node.name) lifted.self = declareName(lifter, node.name.text, "class", node);
    else if (ts.isClassExpression(node)) lifted.name = "";
    const base = baseClassOf(node);
    if (base) addValue(base);
    lifter.classes.push(node);
    for (const member of node.members) {
      addDecorators(member);
      const parameterDecorators = ts.isFunctionLike(member)
        ? member.parameters.flatMap((parameter) => ts.getDecorators(parameter) ?? [])
        : [];
      lifted.mentions.push(...parameterDecorators.flatMap((decorator) => pinNames(lifter, decorator, true)));
      if (member.name && ts.isComputedPropertyName(member.name)) addValue(member.name.expression);
      if (!hasCode(member)) continue;
      const isCall =
        ts.isPropertyDeclaration(member) && ts.isCallExpression(unwrap(member.initializer as TS.Expression));
      const rule = isCall && isDecorated(node) ? DECORATOR : undefined;
      lifted.slots.push({ ...slot(member, "member", liftFunction(lifter, member)), rule });
    }
    lifter.classes.pop();
  });
  lifter.isStrict = isStrict;
  return lifted;
}

function hasCode(member: TS.ClassElement): member is TS.ClassElement & FunctionSyntax {
  return ts.isPropertyDeclaration(member) ? !!member.initializer : !!(member as TS.MethodDeclaration).body;
}

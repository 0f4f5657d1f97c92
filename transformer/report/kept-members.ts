// `always` on a constructor, a setter, or a member of a prototype or of an object literal: a use of it that the
// optimiser passed over is an error.
import type TS from "typescript";
import { memberFunctionOf, type MemberFunction } from "../markers/places";
import { isAccess, isWritten, keyOf, outermost } from "../markers/shapes";
import { cached } from "../memo";
import type { WithGraph } from "../program/link/graph";
import { because, type Reason } from "../reasons";
import { isAssignment, isCallee, symbolAt, ts, unwrap, walkSyntax } from "../typescript";

export interface KeptMember {
  call: TS.Node;
  name: string;
  reason: Reason;
}

interface Required {
  members: Map<string, MemberFunction[]>;
  classes: Map<TS.Node, TS.ConstructorDeclaration>;
}

const required = new WeakMap<WithGraph, Required>();

function requiredIn(project: WithGraph): Required {
  return cached(required, project, () => {
    const { members, classes }: Required = { members: new Map(), classes: new Map() };
    for (const file of [...project.markedFiles].filter((each) => project.isOwn(each))) {
      for (const [node, { inline }] of project.markersOf(file).declarations) {
        if (inline !== "always") continue;
        if (ts.isConstructorDeclaration(node)) classes.set(node.parent, node);
        const found = ts.isSetAccessor(node)
          ? { name: (node.name as TS.Identifier).text, member: node }
          : memberFunctionOf(node);
        if (found) cached(members, found.name, () => []).push(found);
      }
    }
    return { members, classes };
  });
}

/** `decided` are the calls that were expanded, or that already have a reason. */
export function keptMembers(project: WithGraph, file: TS.SourceFile, decided: Set<TS.Node>): KeptMember[] {
  const { members, classes } = requiredIn(project);
  const kept: KeptMember[] = [];
  if (members.size + classes.size === 0) return kept;
  const isOpen = (call: TS.Node | undefined): call is TS.Node =>
    !!call && !decided.has(call) && !project.markersOf(file).calls.has(call);
  walkSyntax(file, (node) => {
    const construct = classes.size > 0 && ts.isNewExpression(node) && isOpen(node) && constructorRunBy(node, project);
    if (construct) kept.push({ call: node, name: construct.parent.name?.text ?? "class", reason: unseen(construct) });

    const name = keyOf(node);
    for (const { member } of (name !== undefined && members.get(name)) || []) {
      const call = useOf(node, member);
      if (!isOpen(call) || !mayMean(project, node as TS.AccessExpression, member)) continue;
      kept.push({ call, name: name as string, reason: whyKept(member, call !== node) });
      break;
    }
    return !ts.isTypeNode(node);
  });
  return kept;
}

/** The syntax by which `access` runs the member, if it does. */
function useOf(access: TS.Node, member: TS.Node): TS.Node | undefined {
  const { parent } = outermost(access);
  if (ts.isGetAccessor(member)) return isWritten(access) ? undefined : access;
  if (!ts.isSetAccessor(member)) return isCallee(access) ? parent : undefined;
  if (!isWritten(access) || ts.isDeleteExpression(parent)) return undefined;
  const isUpdate = ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent);
  return isUpdate || (ts.isBinaryExpression(parent) && isAssignment(parent)) ? parent : access;
}

function constructorRunBy(node: TS.NewExpression, project: WithGraph): TS.ConstructorDeclaration | undefined {
  const declaration = project.checker.getResolvedSignature(node)?.declaration;
  return declaration && ts.isConstructorDeclaration(declaration)
    ? requiredIn(project).classes.get(declaration.parent)
    : undefined;
}

function unseen(construct: TS.ConstructorDeclaration): Reason {
  const text =
    "its class is not named outright, is not at a module's top level, or may be changed by a decorator or by code " +
    "that is handed it";
  return because("unknownCallee", text, construct, "Mark this 'new' /* @inline never */, or remove the marker.");
}

function whyKept(member: TS.Node, isWholeExpression: boolean): Reason {
  if (ts.isSetAccessor(member)) {
    const text = isWholeExpression
      ? "a setter expands only at '=', '+=', '++' and the like, where its object is known and a statement can stand"
      : "a setter cannot expand in a pattern or a loop's header";
    return because("unsupportedPosition", text, member, "Assign in a statement of its own, or remove the marker.");
  }
  const [text, wayOut] = isAccess(member)
    ? [
        "a member of a prototype expands only on an object that comes straight from 'new', and only if it is " +
          "assigned once, before the constructor's first use",
        "Make it a method of a class",
      ]
    : [
        "a member of an object literal expands only through the 'const' that the literal initialises",
        "Call it through that constant",
      ];
  return because("unknownCallee", text, member, `${wayOut}, or mark the call /* @inline never */.`);
}

function mayMean(project: WithGraph, access: TS.AccessExpression, member: TS.Node): boolean {
  const { checker, graph } = project;
  const declarationsOf = (node: TS.AccessExpression): TS.Node[] =>
    checker.getSymbolAtLocation(ts.isPropertyAccessExpression(node) ? node.name : node.argumentExpression)
      ?.declarations ?? [];
  const declarations = declarationsOf(access);
  const own = isAccess(member) ? [member, ...declarationsOf(member)] : [member];
  if (declarations.some((node) => own.includes(node))) return true;
  if (ts.isClassLike(member.parent)) return false;
  // `const Ops: Table = { ... }` has the members of Table.
  const holder = isAccess(member) ? undefined : outermost(member.parent).parent;
  if (holder && ts.isVariableDeclaration(holder))
    return symbolAt(checker, unwrap(access.expression))?.valueDeclaration === holder;
  // TypeScript does not tie a prototype to its instances: they are `any`, or have an interface of the user's.
  const isOnlyAType = (node: TS.Node): boolean =>
    (ts.isMethodSignature(node) || ts.isPropertySignature(node)) && project.isOwn(node.getSourceFile());
  return declarations.every(isOnlyAType) && graph.dependsOn(access.getSourceFile(), member.getSourceFile());
}

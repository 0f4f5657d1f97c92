// `always` on a member of a prototype or of an object literal: a call of it that the optimiser passed over is an error.
import type TS from "typescript";
import { memberFunctionOf, type MemberFunction } from "../markers/places";
import { isAccess, isWritten, keyOf, outermost } from "../markers/shapes";
import { cached } from "../memo";
import type { WithGraph } from "../program/link/graph";
import { because, type Reason } from "../reasons";
import { isCallee, symbolAt, ts, unwrap, walkSyntax } from "../typescript";

export interface KeptMember {
  call: TS.Node;
  name: string;
  reason: Reason;
}

const required = new WeakMap<WithGraph, Map<string, MemberFunction[]>>();

function requiredMembers(project: WithGraph): Map<string, MemberFunction[]> {
  return cached(required, project, () => {
    const byName = new Map<string, MemberFunction[]>();
    for (const file of [...project.markedFiles].filter((each) => project.isOwn(each))) {
      for (const [node, { inline }] of project.markersOf(file).declarations) {
        const found = inline === "always" ? memberFunctionOf(node) : undefined;
        if (found) cached(byName, found.name, () => []).push(found);
      }
    }
    return byName;
  });
}

/** `decided` are the calls that were expanded, or that already have a reason. */
export function keptMembers(project: WithGraph, file: TS.SourceFile, decided: Set<TS.Node>): KeptMember[] {
  const members = requiredMembers(project);
  const kept: KeptMember[] = [];
  if (members.size === 0) return kept;
  walkSyntax(file, (node) => {
    const name = keyOf(node);
    for (const { member } of (name !== undefined && members.get(name)) || []) {
      const isGetter = ts.isGetAccessor(member);
      const call = isGetter ? node : outermost(node).parent;
      if ((isGetter ? isWritten(node) : !isCallee(node)) || decided.has(call)) continue;
      if (project.markersOf(file).calls.has(call) || !mayMean(project, node as TS.AccessExpression, member)) continue;
      const holder = isAccess(member) ? "a prototype" : "an object literal";
      const text = `inlining a member of ${holder} is not supported at this call`;
      const wayOut = "Make it a function declaration or a method of a class, or mark the call /* @inline never */.";
      kept.push({ call, name: name as string, reason: because("unknownCallee", text, member, wayOut) });
      break;
    }
    return !ts.isTypeNode(node);
  });
  return kept;
}

function mayMean(project: WithGraph, access: TS.AccessExpression, member: TS.Node): boolean {
  const { checker, graph } = project;
  const declarationsOf = (node: TS.AccessExpression): TS.Node[] =>
    checker.getSymbolAtLocation(ts.isPropertyAccessExpression(node) ? node.name : node.argumentExpression)
      ?.declarations ?? [];
  const declarations = declarationsOf(access);
  const own = isAccess(member) ? [member, ...declarationsOf(member)] : [member];
  if (declarations.some((node) => own.includes(node))) return true;
  // `const Ops: Table = { ... }` has the members of Table.
  const holder = isAccess(member) ? undefined : outermost(member.parent).parent;
  if (holder && ts.isVariableDeclaration(holder))
    return symbolAt(checker, unwrap(access.expression))?.valueDeclaration === holder;
  // TypeScript does not tie a prototype to its instances: they are `any`, or have an interface of the user's.
  const isOnlyAType = (node: TS.Node): boolean =>
    (ts.isMethodSignature(node) || ts.isPropertySignature(node)) && project.isOwn(node.getSourceFile());
  return declarations.every(isOnlyAType) && graph.dependsOn(access.getSourceFile(), member.getSourceFile());
}

// `@inlinable` on a class stands for the same marker on each member that could take it.
import type TS from "typescript";
import type { Markers } from "../ir/policy";
import { hasModifier, isDecorated, ts } from "../typescript";

/** The name under which other packages know a member: `size`, or `[Symbol.iterator]`. */
export function publishedNameOf({ name }: TS.NamedDeclaration): string | undefined {
  if (!name || !ts.isComputedPropertyName(name)) return name && ts.isIdentifier(name) ? name.text : undefined;
  const key = name.expression;
  const isWellKnown =
    ts.isPropertyAccessExpression(key) && ts.isIdentifier(key.expression) && key.expression.text === "Symbol";
  return isWellKnown ? `[Symbol.${key.name.text}]` : undefined;
}

export function markMembersOfInlinableClasses({ declarations }: Markers): void {
  for (const [node, { inlinable }] of [...declarations]) {
    if (!inlinable || !ts.isClassDeclaration(node) || isDecorated(node)) continue;
    for (const member of node.members) {
      const hasBody = (ts.isMethodDeclaration(member) || ts.isAccessor(member)) && !!member.body;
      const isPrivate = hasModifier(member, ts.SyntaxKind.PrivateKeyword) || publishedNameOf(member) === undefined;
      const own = declarations.get(member) ?? {};
      const hasChosen = own.usableFromInline || own.export || own.alwaysEmitIntoClient;
      // Clients cannot see that a decorator replaces it.
      if (hasBody && !isPrivate && !hasChosen && !isDecorated(member)) declarations.set(member, { ...own, inlinable });
    }
  }
}

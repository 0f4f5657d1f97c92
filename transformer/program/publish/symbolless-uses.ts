// Finds uses of a function with no symbol that cannot be given a copy, because they read it from a module object.
import type TS from "typescript";
import { walk } from "../../ir/traverse";
import type { Module } from "../../ir/variables";
import type { WithResolver } from "../callees/resolve";
import { problemAt, type Problem } from "../../reasons";
import { ts, walkSyntax } from "../../typescript";

/** `const { clamp } = await import("lib")` would check, and then find nothing at run time. */
export function symbollessUses(module: Module, project: WithResolver): Problem[] {
  const { checker, resolver, packages } = project;
  if (packages.clientOnlyNames.size === 0) return [];
  const followed = new Set<TS.Node | undefined>();
  walk(module.root, (node) => void (node.kind === "Member" && resolver.entityOf(node) && followed.add(node.origin)));

  const problems: Problem[] = [];
  const check = (owner: TS.Node, key: TS.Node): void => {
    if (!ts.isIdentifier(key) && !ts.isStringLiteralLike(key)) return;
    if (!packages.clientOnlyNames.has(key.text)) return;
    const property = checker.getTypeAtLocation(owner).getNonNullableType().getProperty(key.text);
    if (!resolver.isClientOnly(resolver.entityOfSymbol(property))) return;
    const message = `'${key.text}' exists only as a copy in each client, so a module object does not have it. Import it by name.`;
    problems.push(problemAt(key, "unreachableName", message));
  };
  walkSyntax(module.file, (node) => {
    if (ts.isBindingElement(node) && ts.isObjectBindingPattern(node.parent) && !node.dotDotDotToken)
      check(node.parent, node.propertyName ?? node.name);
    else if (ts.isPropertyAccessExpression(node) && !followed.has(node)) check(node.expression, node.name);
    else if (ts.isElementAccessExpression(node) && !followed.has(node)) check(node.expression, node.argumentExpression);
    return !ts.isTypeNode(node);
  });
  return problems;
}

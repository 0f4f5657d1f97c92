import path from "node:path";
import type TS from "typescript";

/** The host's compiler. Syntax kinds differ between versions, so the core never loads one of its own. */
export let ts: typeof TS;

/** Every entry point calls this first, since one process may serve several compilers. */
export function useTypeScript(instance: typeof TS): void {
  ts = instance;
}

export function targetOf(options: TS.CompilerOptions): TS.ScriptTarget {
  return (ts as unknown as { getEmitScriptTarget: typeof targetOf }).getEmitScriptTarget(options);
}

/** With forward slashes, as TypeScript spells paths on every system. */
export function relativePath(from: string, to: string): string {
  return path.relative(from, to).replaceAll("\\", "/");
}

export function hasModifier(node: TS.Node, kind: TS.SyntaxKind): boolean {
  return (ts.canHaveModifiers(node) && ts.getModifiers(node)?.some((modifier) => modifier.kind === kind)) ?? false;
}

export function isDecorated(node: TS.Node): boolean {
  return ts.canHaveDecorators(node) && (ts.getDecorators(node)?.length ?? 0) > 0;
}

/** Whether `node` is parentheses or type syntax around the expression that really runs. */
export function isWrapper(node: TS.Node): node is TS.Node & { expression: TS.Expression } {
  switch (node.kind) {
    case ts.SyntaxKind.ParenthesizedExpression:
    case ts.SyntaxKind.AsExpression:
    case ts.SyntaxKind.SatisfiesExpression:
    case ts.SyntaxKind.TypeAssertionExpression:
    case ts.SyntaxKind.NonNullExpression:
    case ts.SyntaxKind.ExpressionWithTypeArguments:
      return true;
    default:
      return false;
  }
}

export function unwrap(node: TS.Expression): TS.Expression {
  while (isWrapper(node)) node = node.expression;
  return node;
}

/** Visits a tree in source order without recursion. Returning false skips a node's children. */
export function walkSyntax(root: TS.Node, visit: (node: TS.Node) => boolean | void): void {
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (visit(node) === false) continue;
    const children = childrenOf(node);
    for (let index = children.length - 1; index >= 0; index--) pending.push(children[index]);
  }
}

export function childrenOf(node: TS.Node): TS.Node[] {
  const children: TS.Node[] = [];
  ts.forEachChild(node, (child) => void children.push(child));
  return children;
}

export function resolveAlias(checker: TS.TypeChecker, symbol: TS.Symbol): TS.Symbol {
  return symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

export function symbolAt(checker: TS.TypeChecker, node: TS.Node): TS.Symbol | undefined {
  const symbol = checker.getSymbolAtLocation(node);
  return symbol && resolveAlias(checker, symbol);
}

export function isIdentifierName(text: string): boolean {
  return /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(text);
}

/** The value that TypeScript emits for an enum's member. It writes a computed -0 as 0. */
export function enumValue(checker: TS.TypeChecker, member: TS.EnumMember): string | number | undefined {
  const value = checker.getConstantValue(member);
  return value === 0 ? 0 : value;
}

/** Whether the source calls `node`, as opposed to passing it to a body that does. */
export function isCallee(node: TS.Node | undefined): boolean {
  while (node && isWrapper(node.parent)) node = node.parent;
  const parent = node?.parent;
  return (
    !!parent &&
    (ts.isCallExpression(parent) ? parent.expression : ts.isTaggedTemplateExpression(parent) && parent.tag) === node
  );
}

/** Whether a call or `new` has the annotation that lets a bundler drop it. In `a().b()` that is the outer call's. */
export function isAnnotatedPure(node: TS.Node | undefined): boolean {
  if (!node || (node.parent.pos === node.pos && !ts.isExpressionStatement(node.parent) && "expression" in node.parent))
    return false;
  const file = node.getSourceFile();
  return /[@#]__PURE__/.test(file.text.slice(node.pos, node.getStart(file)));
}

export function isAssignment(node: TS.BinaryExpression): boolean {
  const { kind } = node.operatorToken;
  return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
}

/** Whether the statement leaves no trace in the JavaScript. */
export function isErased(node: TS.Statement): boolean {
  if (hasModifier(node, ts.SyntaxKind.DeclareKeyword)) return true;
  if (ts.isFunctionDeclaration(node)) return !node.body;
  if (ts.isModuleDeclaration(node)) {
    const { body } = node;
    return !body || (ts.isModuleBlock(body) ? body.statements.every(isErased) : isErased(body as TS.ModuleDeclaration));
  }
  return ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node);
}

export function baseClassOf(node: TS.ClassLikeDeclaration): TS.Expression | undefined {
  return node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0]?.expression;
}

/** Whether defining the class runs any of its own code. */
export function runsCodeWhenDefined(node: TS.ClassLikeDeclaration): boolean {
  const base = baseClassOf(node);
  if (isDecorated(node) || (base && !ts.isIdentifier(base))) return true;
  return node.members.some(
    (member) =>
      isDecorated(member) ||
      ts.isClassStaticBlockDeclaration(member) ||
      (member.name && ts.isComputedPropertyName(member.name)) ||
      (ts.isPropertyDeclaration(member) && !!member.initializer && hasModifier(member, ts.SyntaxKind.StaticKeyword)),
  );
}

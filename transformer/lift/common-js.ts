// The syntax by which a JavaScript file of the project takes part in CommonJS.
import type TS from "typescript";
import type { Variable } from "../ir/variables";
import { isPlainAssignment } from "../markers/shapes";
import { ts } from "../typescript";

/** TypeScript's binder notes this, so it needs a checker. */
export function usesCommonJs(file: TS.SourceFile): boolean {
  return !!(file as { commonJsModuleIndicator?: TS.Node }).commonJsModuleIndicator;
}

/**
 * A script, whose names are globals, may say `try { module.exports = api; } catch {}`, and in Electron it may require a
 * package. So it takes an export or a file of its own, on no condition, and no test for `module`.
 */
export function isCommonJsModule(file: TS.SourceFile): boolean {
  if (!usesCommonJs(file) || ts.isExternalModule(file)) return usesCommonJs(file);
  return (
    file.statements.flatMap(valuesOf).some(needsModule) && !/\btypeof[\s(]+(module|exports|require)\b/.test(file.text)
  );
}

function valuesOf(statement: TS.Statement): TS.Expression[] {
  if (ts.isExpressionStatement(statement)) return [statement.expression];
  if (!ts.isVariableStatement(statement)) return [];
  return statement.declarationList.declarations.flatMap(({ initializer }) => initializer ?? []);
}

function needsModule(value: TS.Expression): boolean {
  return assignsExports(value) || !!specifierRequiredBy(value)?.text.startsWith(".");
}

/** Whether it assigns to `module.exports` or to a property of that. */
export function assignsExports(node: TS.Node): node is TS.BinaryExpression {
  return isPlainAssignment(node) && /^(module\.)?exports\b/.test(node.left.getText());
}

/** `require.main === module` lets nothing get at either. */
export function isOnlyTested({ parent }: TS.Node): boolean {
  if (ts.isBinaryExpression(parent)) return /^[=!]==?$/.test(parent.operatorToken.getText());
  return ts.isTypeOfExpression(parent) || ts.isPrefixUnaryExpression(parent) || ts.isIfStatement(parent);
}

/** The `require`s that run whenever the file loads. */
export function certainRequiresIn({
  imports = [],
}: TS.SourceFile & { imports?: TS.StringLiteralLike[] }): TS.StringLiteralLike[] {
  const maySkip = (node: TS.Node): boolean =>
    ts.isFunctionLike(node) ||
    ts.isConditionalExpression(node) ||
    (ts.isBinaryExpression(node) && !isPlainAssignment(node)) ||
    (ts.isStatement(node) &&
      !ts.isExpressionStatement(node) &&
      !ts.isVariableStatement(node) &&
      !ts.isClassDeclaration(node));
  return imports.filter(
    (each) => each.pos >= 0 && specifierRequiredBy(each.parent) === each && !ts.findAncestor(each, maySkip),
  );
}

/** The specifier in `require("./vec")` or `require("./vec").Vec`. */
export function specifierRequiredBy(node: TS.Node | undefined): TS.StringLiteralLike | undefined {
  if (node && ts.isPropertyAccessExpression(node)) return specifierRequiredBy(node.expression);
  if (!node || !ts.isCallExpression(node) || !ts.isIdentifier(node.expression)) return undefined;
  const [first] = node.arguments;
  return node.expression.text === "require" && first && ts.isStringLiteralLike(first) ? first : undefined;
}

/** `const { Vec } = require("./vec")`. */
export function declaresRequired(statement: TS.Statement): boolean {
  return ts.isVariableStatement(statement) && valuesOf(statement).some(specifierRequiredBy);
}

/** The declaration of a top-level name that holds what `require` gave, or a part of it. */
export function requireBehind({ module, declaration, isMutable, kind }: Variable): TS.VariableDeclaration | undefined {
  if (!module?.isCommonJs || isMutable || kind === "function" || kind === "class") return undefined;
  const whole = ts.findAncestor(declaration, ts.isVariableDeclaration);
  return specifierRequiredBy(whole?.initializer) ? whole : undefined;
}

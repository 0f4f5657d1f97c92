// The syntax by which a JavaScript file of the project takes part in CommonJS.
import type TS from "typescript";
import type { Variable } from "../ir/variables";
import { ts } from "../typescript";

/** TypeScript's binder notes this, so it needs a checker. */
export function usesCommonJs(file: TS.SourceFile): boolean {
  return !!(file as { commonJsModuleIndicator?: TS.Node }).commonJsModuleIndicator;
}

/** A file that tests for `module` may be loaded as a script, too. */
export function isCommonJsModule(file: TS.SourceFile): boolean {
  return usesCommonJs(file) && (ts.isExternalModule(file) || !/\btypeof\s+(module|exports|require)\b/.test(file.text));
}

/** The specifier in `require("./vec")` or `require("./vec").Vec`. */
export function specifierRequiredBy(node: TS.Node | undefined): TS.StringLiteralLike | undefined {
  if (node && ts.isPropertyAccessExpression(node)) return specifierRequiredBy(node.expression);
  if (!node || !ts.isCallExpression(node) || !ts.isIdentifier(node.expression)) return undefined;
  const [first] = node.arguments;
  return node.expression.text === "require" && first && ts.isStringLiteralLike(first) ? first : undefined;
}

/** The declaration of a top-level name that holds what `require` gave, or a part of it. */
export function requireBehind({ module, declaration, isMutable, kind }: Variable): TS.VariableDeclaration | undefined {
  if (!module?.isCommonJs || isMutable || kind === "function" || kind === "class") return undefined;
  const whole = ts.findAncestor(declaration, ts.isVariableDeclaration);
  return specifierRequiredBy(whole?.initializer) ? whole : undefined;
}

// `jest.mock("./clock")` must run before the `require` that an import has become, as it does under babel-jest.
import type TS from "typescript";
import type { Compiler } from "../compiler";

const HOISTED = new Set(["mock", "unmock", "deepUnmock", "enableAutomock", "disableAutomock"]);

/** It runs after TypeScript's own transformers, where an imported `jest` is still spelt so. */
export function hoistMocks(ts: Compiler): TS.TransformerFactory<TS.SourceFile> {
  const isHoistedCall = (node: TS.Node): boolean => {
    if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return false;
    const { expression: object, name } = node.expression;
    return HOISTED.has(name.text) && (ts.isIdentifier(object) ? object.text === "jest" : isHoistedCall(object));
  };
  const rankOf = (statement: TS.Statement): number => {
    if (ts.isExpressionStatement(statement))
      return ts.isStringLiteral(statement.expression) ? 0 : isHoistedCall(statement.expression) ? 2 : 3;
    const { moduleSpecifier } = ts.getOriginalNode(statement) as Partial<TS.ImportDeclaration>;
    return moduleSpecifier && ts.isStringLiteral(moduleSpecifier) && moduleSpecifier.text === "@jest/globals" ? 1 : 3;
  };
  const sorted = (statements: readonly TS.Statement[]): readonly TS.Statement[] =>
    statements.some((each) => rankOf(each) === 2) ? statements.toSorted((a, b) => rankOf(a) - rankOf(b)) : statements;

  return (context) => (file) => {
    if (!file.text.includes("jest")) return file;
    const visit = (node: TS.Node): TS.Node => {
      const visited = ts.visitEachChild(node, visit, context);
      return ts.isBlock(visited) ? ts.factory.updateBlock(visited, sorted(visited.statements)) : visited;
    };
    const visited = ts.visitEachChild(file, visit, context);
    return ts.factory.updateSourceFile(visited, sorted(visited.statements));
  };
}

// Metro's `inlineRequires` takes a top-level `const before = count`, where `count` is imported, for another name of the
// import, and reads it again at each use. Such a declaration of ours must keep the value that it was given:
//
//   const before = (void 0, count);
import type TS from "typescript";
import { isAccess } from "../markers/shapes";
import { bindingsOf } from "../program/link/graph";
import { ts, unwrap } from "../typescript";

export function protectSnapshots(statements: readonly TS.Statement[]): TS.Statement[] {
  const { factory } = ts;
  const bindings = statements.filter(ts.isImportDeclaration).flatMap((each) => bindingsOf(each) ?? []);
  const aliases = new Set(bindings.map(({ name }) => name?.text));
  const readsAlias = (written: TS.Expression): boolean => {
    const node = unwrap(written);
    const root = isAccess(node) ? unwrap(node.expression) : node;
    if (ts.isCallExpression(root)) return ts.isIdentifier(root.expression) && root.expression.text === "require";
    return ts.isIdentifier(root) && aliases.has(root.text);
  };
  const protect = (declaration: TS.VariableDeclaration): TS.VariableDeclaration => {
    const { name, exclamationToken, type, initializer } = declaration;
    if (!ts.isIdentifier(name) || !initializer || !readsAlias(initializer)) return declaration;
    if (ts.isParseTreeNode(declaration)) {
      aliases.add(name.text);
      return declaration;
    }
    const value = factory.createParenthesizedExpression(factory.createComma(factory.createVoidZero(), initializer));
    return factory.updateVariableDeclaration(declaration, name, exclamationToken, type, value);
  };
  return statements.map((statement) => {
    if (!ts.isVariableStatement(statement)) return statement;
    const { modifiers, declarationList: list } = statement;
    const declarations = list.declarations.map(protect);
    return declarations.every((each, index) => each === list.declarations[index])
      ? statement
      : factory.updateVariableStatement(
          statement,
          modifiers,
          factory.updateVariableDeclarationList(list, declarations),
        );
  });
}

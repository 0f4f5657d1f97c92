// Frameworks read meaning into a file's list of exports. React refreshes a file in place only if all of them are
// components. A router drops a route's `loader` from the browser's bundle, along with what only it uses, and a hidden
// export would keep that in. So `auto` adds no export to such a file; a marker on a declaration still does.
import type TS from "typescript";
import { SERVER_EXPORT } from "../../session";
import { hasModifier } from "../../typescript";
import type { Compiler } from "../compiler";

export function restrictsExports(ts: Compiler, file: TS.SourceFile): boolean {
  if (/\.[jt]sx$|\.(vue|svelte)\.\d+\.ts$/.test(file.fileName)) return true;
  const [first] = file.statements;
  if (first && ts.isExpressionStatement(first) && ts.isStringLiteral(first.expression))
    if (first.expression.text !== "use strict") return true;

  const names = file.statements.flatMap((statement): (TS.Node | undefined)[] => {
    if (ts.isExportDeclaration(statement) && statement.exportClause && ts.isNamedExports(statement.exportClause))
      return statement.exportClause.elements.map(({ name }) => name);
    if (!hasModifier(statement, ts.SyntaxKind.ExportKeyword)) return [];
    if (ts.isVariableStatement(statement)) return statement.declarationList.declarations.map(({ name }) => name);
    return ts.isFunctionDeclaration(statement) ? [statement.name] : [];
  });
  const texts = names.map((name) => (name && ts.isIdentifier(name) ? name.text : "Default"));
  return (
    texts.some((text) => SERVER_EXPORT.test(text)) || (texts.length > 0 && texts.every((text) => /^[A-Z]/.test(text)))
  );
}

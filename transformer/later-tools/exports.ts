// Frameworks read meaning into a file's list of exports. React refreshes a file in place only if all of them are
// components. A router drops a route's `loader` from the browser's bundle, along with what only it uses, and a hidden
// export would keep that in. Next refuses a "use server" module with an export that is no async function.
import type TS from "typescript";
import { hasModifier, ts } from "../typescript";
import { boundaryOf, directivesOf } from "./directives";
import { SERVER_EXPORT } from "./table";

/** The bodies for whose sake a file may gain hidden exports: any, those with a marker, or those marked `always`. */
export function linksAllowedIn(file: TS.SourceFile, isHosted: boolean): "any" | "marked" | "always" {
  return boundaryOf(file) !== undefined ? "always" : isHosted && mayBeReadByFramework(file) ? "marked" : "any";
}

function mayBeReadByFramework(file: TS.SourceFile): boolean {
  if (/\.[jt]sx$|\.(vue|svelte)\.\d+\.ts$/.test(file.fileName)) return true;
  if (directivesOf(file).some((directive) => directive !== "use strict")) return true;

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

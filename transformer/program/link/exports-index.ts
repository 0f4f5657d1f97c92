// Everything that importing a package's module gives access to.
import type TS from "typescript";
import { resolveAlias, symbolAt, ts } from "../../typescript";
import { isLinkName } from "./names";
import { isEsm } from "./package-json";

export interface ExportsIndex {
  /** The way to each symbol, by public names if there is one: those outlive any one version's links. */
  paths: Map<TS.Symbol, string[]>;
  links: Map<string, TS.Symbol>;
}

const DEEPEST = 3;

export function indexExports(checker: TS.TypeChecker, file: TS.SourceFile): ExportsIndex {
  const index: ExportsIndex = { paths: new Map(), links: new Map() };
  const root = checker.getSymbolAtLocation(file);
  if (!root) return index;
  const pending: [TS.Symbol, string[]][] = [[root, []]];
  const seen = new Set([root]);
  const ranks = new Map<TS.Symbol, number>();
  for (const [owner, path] of pending) {
    for (const exported of checker.getExportsOfModule(owner)) {
      const symbol = seeThroughBundling(checker, resolveAlias(checker, exported));
      if (!(symbol.flags & ts.SymbolFlags.Value) || isTypeOnly(checker, exported)) continue;
      const way = [...path, exported.name];
      const rank = way.some(isLinkName) ? 1 : path.length === 0 && mayBeLost(exported, file) ? 2 : 0;
      if (rank < (ranks.get(symbol) ?? Infinity)) {
        index.paths.set(symbol, way);
        ranks.set(symbol, rank);
      }
      if (isLinkName(exported.name)) index.links.set(exported.name, symbol);
      if (symbol.flags & ts.SymbolFlags.ValueModule && way.length < DEEPEST && !seen.has(symbol))
        pending.push([symbol, way]);
      seen.add(symbol);
    }
  }
  return index;
}

/** An ES module cannot import CommonJS's `exports.default`, nor what `export { default as name } from` compiles to. */
function mayBeLost(exported: TS.Symbol, file: TS.SourceFile): boolean {
  const renamesDefault = (node: TS.Node): boolean =>
    ts.isExportSpecifier(node) && node.propertyName?.text === "default";
  return (exported.name === "default" || !!exported.declarations?.some(renamesDefault)) && !isEsm(file.fileName);
}

/**
 * rollup-plugin-dts turns `export * as maths` into a namespace of constants, such as `const maths_d_add: typeof add`.
 * Only that pattern is followed: any other constant of type `typeof add` may hold any function.
 */
export function seeThroughBundling(checker: TS.TypeChecker, symbol: TS.Symbol): TS.Symbol {
  const declaration = symbol.valueDeclaration;
  if (!declaration || !ts.isVariableDeclaration(declaration) || !declaration.type) return symbol;
  if (!ts.isTypeQueryNode(declaration.type) || !ts.isIdentifier(declaration.type.exprName)) return symbol;
  const original = declaration.type.exprName;
  const isItsNamespace = (node: TS.Node): boolean =>
    ts.isModuleDeclaration(node) && symbol.name === `${node.name.text}_${original.text}`;
  const file = declaration.getSourceFile();
  return (file.isDeclarationFile && file.statements.some(isItsNamespace) && symbolAt(checker, original)) || symbol;
}

export function isTypeOnly(checker: TS.TypeChecker, exported: TS.Symbol): boolean {
  const seen = new Set<TS.Symbol>();
  for (
    let alias: TS.Symbol | undefined = exported;
    alias && alias.flags & ts.SymbolFlags.Alias && !seen.has(alias);
    alias = checker.getImmediateAliasedSymbol(alias)
  ) {
    if (alias.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration)) return true;
    seen.add(alias);
  }
  return false;
}

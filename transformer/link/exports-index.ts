// Everything that importing a package's module gives access to.
import type TS from "typescript";
import { resolveAlias, ts } from "../typescript";
import { isLinkName } from "./names";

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
  for (const [owner, path] of pending) {
    for (const exported of checker.getExportsOfModule(owner)) {
      const symbol = resolveAlias(checker, exported);
      if (!(symbol.flags & ts.SymbolFlags.Value) || isTypeOnly(checker, exported)) continue;
      const way = [...path, exported.name];
      const known = index.paths.get(symbol);
      if (!known || (known.some(isLinkName) && !way.some(isLinkName))) index.paths.set(symbol, way);
      if (isLinkName(exported.name)) index.links.set(exported.name, symbol);
      if (symbol.flags & ts.SymbolFlags.ValueModule && way.length < DEEPEST && !seen.has(symbol))
        pending.push([symbol, way]);
      seen.add(symbol);
    }
  }
  return index;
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

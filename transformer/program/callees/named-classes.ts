// Follows `extends` from one class to the next, for as long as each base is named outright. A mixin's base is any value.
import type TS from "typescript";
import { baseClassOf, isDecorated, symbolAt, ts, unwrap } from "../../typescript";

function baseNamedBy(declaration: TS.ClassLikeDeclaration, checker: TS.TypeChecker): TS.Symbol | undefined {
  const heritage = baseClassOf(declaration);
  return heritage && symbolAt(checker, unwrap(heritage));
}

/** The class and its bases, most derived first. */
function* ancestryOfSymbol(
  start: TS.Symbol | undefined,
  checker: TS.TypeChecker,
): Generator<[TS.Symbol, TS.ClassLikeDeclaration]> {
  const seen = new Set<TS.Symbol>();
  for (let symbol = start; symbol && !seen.has(symbol);) {
    const declaration = symbol.flags & ts.SymbolFlags.Class ? symbol.declarations?.find(ts.isClassLike) : undefined;
    if (!declaration) return;
    seen.add(symbol);
    yield [symbol, declaration];
    symbol = baseNamedBy(declaration, checker);
  }
}

export interface StaticMember {
  symbol: TS.Symbol;
  /** The class that is named, and its bases up to the one that declares the member. */
  owners: TS.ClassLikeDeclaration[];
}

export function staticMemberOf(
  named: TS.Symbol | undefined,
  name: string,
  checker: TS.TypeChecker,
): StaticMember | undefined {
  const owners: TS.ClassLikeDeclaration[] = [];
  for (const [{ exports }, declaration] of ancestryOfSymbol(named, checker)) {
    const symbol = exports?.get(ts.escapeLeadingUnderscores(name));
    owners.push(declaration);
    if (symbol || isDecorated(declaration)) return symbol && { symbol, owners };
  }
  return undefined;
}

/** Whether the `super` at `use` searches `base`. */
export function isAboveSuper(use: TS.Node, base: TS.Node, checker: TS.TypeChecker): boolean {
  const isHome = (node: TS.Node): boolean =>
    ts.isClassLike(node) || (ts.isObjectLiteralExpression(node.parent) && ts.isFunctionLike(node));
  const home = ts.findAncestor(use, isHome);
  const bases = home && ts.isClassLike(home) ? [...ancestryOfSymbol(baseNamedBy(home, checker), checker)] : [];
  return bases.some(([, declaration]) => declaration === base);
}

import ts from "typescript";

/**
 * In `function f(x = size()) { function size() {} }` TypeScript takes the first `size` for the inner one. If it is
 * really an import, the plain build loses it and throws, which the source does not mean.
 */
export function hasMisreadDefault(compilation) {
  const checker = compilation.getTypeChecker();
  const isMisread = (node) => {
    if (!ts.isIdentifier(node)) return ts.forEachChild(node, isMisread);
    const declaration = ts.findAncestor(node, ts.isParameter) && checker.getSymbolAtLocation(node)?.valueDeclaration;
    if (!declaration || !ts.isFunctionDeclaration(declaration)) return false;
    return ts.findAncestor(node, (outer) => ts.isParameter(outer) && outer.parent.body === declaration.parent);
  };
  return compilation.getSourceFiles().some(isMisread);
}

// Programs in which TypeScript gives a name another meaning than the language does, so that the plain build is wrong.
import ts from "typescript";

export function hasMisreadName(compilation) {
  const checker = compilation.getTypeChecker();
  const movesFields = compilation.getCompilerOptions().target < ts.ScriptTarget.ES2022;
  const isMisread = (node) =>
    ts.isIdentifier(node)
      ? isTakenFromBody(node, checker) || (movesFields && isTakenByConstructor(node))
      : ts.forEachChild(node, isMisread);
  const isCommonJs = compilation.getCompilerOptions().module === ts.ModuleKind.CommonJS;
  return compilation.getSourceFiles().some((file) => isMisread(file) || (isCommonJs && hidesObject(file)));
}

/** A module's own `Object` is taken by the line that defines `__esModule`, which TypeScript reports as TS2441. */
function hidesObject(file) {
  return ts.isExternalModule(file) && !!file.locals?.get("Object")?.valueDeclaration;
}

/** The first `size` of `function f(x = size()) { function size() {} }`. So too a `const size`, once defaults are lowered. */
function isTakenFromBody(name, checker) {
  const declaration = ts.findAncestor(name, ts.isParameter) && checker.getSymbolAtLocation(name)?.valueDeclaration;
  const holds = (body) => body && ts.findAncestor(declaration, (outer) => outer === body);
  return declaration && ts.findAncestor(name, (outer) => ts.isParameter(outer) && !!holds(outer.parent.body));
}

/** The first `size` of `class Box { x = size; constructor(size) {} }`, which TypeScript reports as TS2301. */
function isTakenByConstructor(name) {
  const field = ts.findAncestor(name, ts.isPropertyDeclaration);
  if (!field || name.parent.name === name) return false;
  return field.parent.members.find(ts.isConstructorDeclaration)?.locals?.has(name.escapedText);
}

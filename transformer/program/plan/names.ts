// A plan names a function by its file and by the names around it, so that it outlives edits: `src/world.ts#World.step`.
// A package's file is named from the package, wherever that is installed: `three/build/three.core.js#Vector3.dot`.
import type TS from "typescript";
import { isAccess, isPlainAssignment, keyOf, outermost } from "../../markers/shapes";
import { cached } from "../../memo";
import { relativePath, ts, unwrap, walkSyntax } from "../../typescript";
import type { WithPackages } from "../publish/packages";

export type NamedFunction = TS.FunctionLikeDeclaration | TS.SourceFile;

/** Stands for the code of a file that is in no named function. */
const TOP_LEVEL = "(top level)";

function hasBody(node: TS.Node): node is TS.FunctionLikeDeclaration {
  return ts.isFunctionLike(node) && !!(node as TS.FunctionLikeDeclaration).body;
}

/** `Vec.add` for `Vec.prototype.add`. */
function spell(target: TS.Node): string | undefined {
  if (ts.isIdentifier(target) || ts.isPrivateIdentifier(target) || ts.isStringLiteralLike(target)) return target.text;
  if (ts.isComputedPropertyName(target)) return target.getText();
  const key = isAccess(target) ? keyOf(target) : undefined;
  const owner = key === undefined ? undefined : spell(unwrap((target as TS.AccessExpression).expression));
  return key === "prototype" ? owner : owner && key ? `${owner}.${key}` : key;
}

/** The name that a function, a class, a namespace or an object literal is given where it stands. */
function ownName(node: TS.Node): string | undefined {
  if (ts.isConstructorDeclaration(node)) return "constructor";
  const { parent } = ts.isExpression(node) ? outermost(node) : node;
  if (ts.isExpression(node)) {
    const isHolder =
      ts.isVariableDeclaration(parent) || ts.isPropertyAssignment(parent) || ts.isPropertyDeclaration(parent);
    if (isHolder) return spell(parent.name);
    if (isPlainAssignment(parent)) return spell(parent.left);
  }
  const { name } = node as TS.NamedDeclaration;
  return name ? spell(name) : ts.isExportAssignment(parent) || ts.isStatement(node) ? "default" : undefined;
}

const lists = new WeakMap<TS.SourceFile, Map<NamedFunction, string>>();

/** The file's functions that have a name, in source order. One with none counts as part of the function around it. */
export function namedFunctionsIn(file: TS.SourceFile): Map<NamedFunction, string> {
  return cached(lists, file, () => {
    const found = new Map<NamedFunction, string>([[file, TOP_LEVEL]]);
    const holdsNames = (node: TS.Node): boolean =>
      hasBody(node) || ts.isClassLike(node) || ts.isModuleDeclaration(node) || ts.isObjectLiteralExpression(node);
    walkSyntax(file, (node) => {
      if (!hasBody(node) || ownName(node) === undefined) return !ts.isTypeNode(node);
      const names: string[] = [];
      for (let outer: TS.Node = node; outer !== file; outer = outer.parent)
        names.unshift(...[holdsNames(outer) ? ownName(outer) : undefined].filter((name) => name !== undefined));
      found.set(node, names.join("."));
    });
    return found;
  });
}

export function pathInPlan(file: TS.SourceFile, { directory, installed }: WithPackages): string {
  const loaded = installed.fileOf(file);
  if (!loaded) return relativePath(directory, file.fileName);
  // A folder inside a package may have a manifest of its own, so the nearest one counts only for a linked package.
  const inside = /.*\/node_modules\/(?:@[^/]+\/)?[^/]+\/(.+)/.exec(file.fileName)?.[1];
  return `${loaded.packageName}/${inside ?? relativePath(installed.manifestOf(loaded).directory ?? directory, file.fileName)}`;
}

export function namedFunctionAround(node: TS.Node): NamedFunction {
  const names = namedFunctionsIn(node.getSourceFile());
  return ts.findAncestor(node, (outer) => names.has(outer as NamedFunction)) as NamedFunction;
}

export function entryAround(node: TS.Node, project: WithPackages): string {
  const file = node.getSourceFile();
  return `${pathInPlan(file, project)}#${namedFunctionsIn(file).get(namedFunctionAround(node))}`;
}

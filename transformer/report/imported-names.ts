// A package's declaration as the project imports it. Its types may live in another package: those of `lodash-es` are in
// `@types/lodash`, and `vue` passes on those of `@vue/reactivity`.
import { isBuiltin } from "node:module";
import type TS from "typescript";
import { isAccess } from "../markers/shapes";
import { cached } from "../memo";
import { packageNameIn } from "../package-name";
import type { Project } from "../program/project";
import { resolveAlias, ts, unwrap } from "../typescript";

export interface Imported {
  /** Such as `three/addons/math/Capsule.js`. */
  specifier: string;
  name: string;
}

/** The specifier of the import that `called` starts with. */
export function specifierBehind({ checker }: Project, called: TS.Expression): string | undefined {
  let root = called;
  while (isAccess(root)) root = unwrap(root.expression);
  const statement = ts.findAncestor(checker.getSymbolAtLocation(root)?.declarations?.[0], ts.isImportDeclaration);
  const specifier = (statement?.moduleSpecifier as TS.StringLiteral | undefined)?.text;
  return specifier && packageNameIn(specifier) && !isBuiltin(specifier) ? specifier : undefined;
}

const indexes = new WeakMap<Project, Map<TS.Node, Imported>>();

/** An entry that the project imports and that exports the declaration. */
export function importOf(project: Project, declaration: TS.Node): Imported | undefined {
  return cached(indexes, project, () => {
    const { checker, program } = project;
    const [index, seen] = [new Map<TS.Node, Imported>(), new Set<TS.Symbol>()];
    const files: (TS.SourceFile & { imports?: TS.StringLiteralLike[] })[] = [...program.getSourceFiles()];
    for (const literal of files.flatMap((file) => (project.isOwn(file) && file.imports) || [])) {
      const module = literal.pos >= 0 && packageNameIn(literal.text) && checker.getSymbolAtLocation(literal);
      if (!module || seen.has(module)) continue;
      seen.add(module);
      for (const exported of checker.getExportsOfModule(module))
        for (const each of resolveAlias(checker, exported).declarations ?? []) {
          const own = exported.name === "default" ? ts.getNameOfDeclaration(each)?.getText() : undefined;
          if (!index.has(each)) index.set(each, { specifier: literal.text, name: own ?? exported.name });
        }
    }
    return index;
  }).get(declaration);
}

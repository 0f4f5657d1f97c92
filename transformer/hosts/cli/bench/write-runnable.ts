// Writes a build that Node runs as it stands, even if the project counts on a bundler for `paths` and extensions.
import fs from "node:fs";
import path from "node:path";
import type TS from "typescript";
import type { Session } from "../../../session";
import type { Compiler } from "../../compiler";
import { emitInMemory } from "../../emit-in-memory";
import { withSlashes } from "../../tsconfig";

/** Returns the path of `entry`'s output. */
export function writeRunnable(
  ts: Compiler,
  { project, files }: Session,
  entry: TS.SourceFile,
  before: TS.TransformerFactory<TS.SourceFile>[],
  folder: string,
): string {
  const outputNames = new Map(
    files.map((file, index) => [
      file.fileName,
      `${index}-${path.parse(file.fileName).name.replace(/\W/g, "_")}.${project.emitsEsm(file) ? "mjs" : "cjs"}`,
    ]),
  );
  fs.mkdirSync(folder);
  for (const file of files) {
    const redirect = (specifier: string): string => {
      const target = ts.resolveModuleName(specifier, file.fileName, project.options, ts.sys).resolvedModule;
      const outputName = target && outputNames.get(target.resolvedFileName);
      if (outputName) return `./${outputName}`;
      if (!specifier.startsWith(".")) return specifier;
      return withSlashes(path.relative(fs.realpathSync(folder), path.resolve(path.dirname(file.fileName), specifier)));
    };
    const { code } = emitInMemory(project.program, file, { before, after: [redirectImports(ts, redirect)] });
    fs.writeFileSync(path.join(folder, outputNames.get(file.fileName) as string), code);
  }
  return path.join(folder, outputNames.get(entry.fileName) as string);
}

function redirectImports(ts: Compiler, redirect: (specifier: string) => string): TS.TransformerFactory<TS.SourceFile> {
  const specifierOf = (node: TS.Node): TS.Node | undefined => {
    if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return node.moduleSpecifier;
    if (!ts.isCallExpression(node)) return undefined;
    const callee = node.expression;
    const loads = callee.kind === ts.SyntaxKind.ImportKeyword || (ts.isIdentifier(callee) && callee.text === "require");
    return loads ? node.arguments[0] : undefined;
  };
  return (context) => {
    const visit = <Node extends TS.Node>(node: Node): Node => {
      const specifier = specifierOf(node);
      const visitChild = (child: TS.Node): TS.Node =>
        child === specifier && ts.isStringLiteralLike(child)
          ? context.factory.createStringLiteral(redirect(child.text))
          : visit(child);
      return ts.visitEachChild(node, visitChild, context);
    };
    return visit;
  };
}

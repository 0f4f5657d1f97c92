// How one file can name a module that it reaches only through others.
import path from "node:path";
import type TS from "typescript";
import type { Project } from "../project";
import { ts } from "../../typescript";
import type { Route } from "./graph";

export function specifierFor(project: Project, file: TS.SourceFile, { first, last }: Route): string | undefined {
  const { text } = last.specifier;
  if (last === first) return text;
  // An import of JSON needs its attributes, and a package may serve other code to another module format.
  const isOwnTarget = !!last.target && project.isOwn(last.target);
  if (
    ("attributes" in last.statement && last.statement.attributes) ||
    (!isOwnTarget && project.emitsEsm(file) !== project.emitsEsm(last.importer))
  )
    return undefined;

  if (!ts.isExternalModuleNameRelative(text)) {
    const mode = project.program.getModeForUsageLocation(file, first.specifier);
    const resolved = ts.resolveModuleName(
      text,
      file.fileName,
      project.options,
      ts.sys,
      undefined,
      undefined,
      mode,
    ).resolvedModule;
    return (resolved && project.program.getSourceFile(resolved.resolvedFileName)) === last.target ? text : undefined;
  }
  const isSpelledOut = /\.[cm]?[jt]sx?$/.test(text);
  const needsExtension = isOwnTarget && !isSpelledOut && /\.[cm]?[jt]sx?$/.test(first.specifier.text);
  const target = needsExtension
    ? outputName(last.target as TS.SourceFile, project.options)
    : path.resolve(path.dirname(last.importer.fileName), text);
  const relative = path.relative(path.dirname(path.resolve(file.fileName)), target).replaceAll("\\", "/");
  return /^\.\.(\/|$)/.test(relative) ? relative : `./${relative}`;
}

function outputName({ fileName }: TS.SourceFile, options: TS.CompilerOptions): string {
  return path
    .resolve(fileName)
    .replace(/\.([cm]?)[jt]s(x?)$/, (_, format, x) => `.${format}js${options.jsx === ts.JsxEmit.Preserve ? x : ""}`);
}

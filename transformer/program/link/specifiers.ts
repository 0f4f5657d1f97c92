// How one file can name a module that another file imports.
import path from "node:path";
import type TS from "typescript";
import { cached } from "../../memo";
import { relativePath, ts } from "../../typescript";
import type { Sources } from "../sources";
import type { Edge, Route } from "./graph";
import { installedAt, servesTwoFormats } from "./package-json";

const SCRIPT_EXTENSION = /\.[cm]?[jt]sx?$/;

/** The specifier by which `file` loads what the route's last import loads, if it certainly does. */
export function specifierFor(project: Sources, file: TS.SourceFile, { first, last }: Route): string | undefined {
  const { text } = last.specifier;
  if (last === first) return text;
  // An import of JSON needs its attributes, and a package may serve other code to another module format.
  const isOwnTarget = !!last.target && project.isOwn(last.target);
  if (attributesOf(last) || (!isOwnTarget && project.emitsEsm(file) !== project.emitsEsm(last.importer)))
    return undefined;
  if (ts.isExternalModuleNameRelative(text)) return relativeSpecifier(project, file, { first, last }, isOwnTarget);

  // Types do not tell: an untyped package has none, and two installed copies may share those of @types.
  if (!isOwnTarget && placeOf(project, text, folderOf(file)) !== placeOf(project, text, folderOf(last.importer)))
    return undefined;
  const { program, options } = project;
  const mode = program.getModeForUsageLocation(file, first.specifier);
  const resolved = ts.resolveModuleName(
    text,
    file.fileName,
    options,
    ts.sys,
    undefined,
    undefined,
    mode,
  ).resolvedModule;
  return (resolved && program.getSourceFile(resolved.resolvedFileName)) === last.target ? text : undefined;
}

function relativeSpecifier(
  project: Sources,
  file: TS.SourceFile,
  { first, last }: Route,
  isOwnTarget: boolean,
): string | undefined {
  const { text } = last.specifier;
  const { options } = project;
  // The folders of `rootDirs` are laid over each other at run time, so the way between two is not the one on disk.
  const rootOf = (source: TS.SourceFile): string | undefined =>
    options.rootDirs?.findLast((root) => !path.relative(root, source.fileName).startsWith(".."));
  if (rootOf(file) !== rootOf(last.importer)) return undefined;

  const isSpelledOut = SCRIPT_EXTENSION.test(text) && !namesFolder(text);
  const wantsExtension = SCRIPT_EXTENSION.test(first.specifier.text) || isNodeEsm(project, file);
  const isRespelt = isOwnTarget && !isSpelledOut && wantsExtension;
  const target = isRespelt ? outputName(last.target as TS.SourceFile, options) : pathOf(last);
  const relative = relativePath(folderOf(file), target);
  // "." is util/index.ts, where "./util" would be util.ts.
  const ending = !isRespelt && namesFolder(text) && relative !== "" ? "/" : "";
  return (/^\.\.(\/|$)/.test(relative) ? relative : `./${relative}`) + ending;
}

/** The specifier that names the very file, to which no `exports` map applies. */
export function pathBetween(importer: TS.SourceFile, { fileName }: { fileName: string }): string | undefined {
  const relative = relativePath(folderOf(importer), fileName);
  // A bundler would take these for a query, a fragment or a loader.
  if (path.isAbsolute(relative) || /[?#!%]/.test(relative)) return undefined;
  return relative.startsWith("../") ? relative : `./${relative}`;
}

/** Whether two imports load the same module at run time. One declaration file may describe several. */
export function loadsSameModule(project: Sources, first: Edge, second: Edge): boolean {
  if (first.specifier === second.specifier) return true;
  if (!first.target || first.target !== second.target) return false;
  if (project.isOwn(first.target)) return true;
  const identity = (edge: Edge): string => {
    const { text } = edge.specifier;
    if (ts.isExternalModuleNameRelative(text)) return `${pathOf(edge)} ${namesFolder(text)}`;
    const place = placeOf(project, text, folderOf(edge.importer));
    const isRequired = !project.emitsEsm(edge.importer) || ts.isImportEqualsDeclaration(edge.statement);
    return `${text} ${place} ${isRequired && servesTwoFormats(place)}`;
  };
  return identity(first) === identity(second) && attributesOf(first) === attributesOf(second);
}

/** Whether the project's other files can be expected to repeat this import. If not, its file passes the names on. */
export function isRepeatable(project: Sources, edge: Edge): boolean {
  const { text } = edge.specifier;
  if (attributesOf(edge)) return false;
  if (edge.target && project.isOwn(edge.target)) return true;
  return (
    ts.isExternalModuleNameRelative(text) ||
    placeOf(project, text, folderOf(edge.importer)) === placeOf(project, text, project.directory)
  );
}

/** Node finds no file for an ES module's import that leaves out the extension. */
function isNodeEsm(project: Sources, file: TS.SourceFile): boolean {
  const { module = ts.ModuleKind.None } = project.options;
  return module >= ts.ModuleKind.Node16 && module <= ts.ModuleKind.NodeNext && project.emitsEsm(file);
}

const places = new WeakMap<Sources, Map<string, string>>();

function placeOf(project: Sources, text: string, folder: string): string {
  return cached(
    cached(places, project, () => new Map<string, string>()),
    `${folder} ${text}`,
    () => installedAt(text, folder),
  );
}

function attributesOf({ statement }: Edge): string | undefined {
  return "attributes" in statement ? statement.attributes?.getText().replace(/[\s"']/g, "") : undefined;
}

function namesFolder(text: string): boolean {
  return /(^|\/)\.{0,2}$/.test(text);
}

function folderOf({ fileName }: TS.SourceFile): string {
  return path.dirname(path.resolve(fileName));
}

function pathOf({ importer, specifier }: Edge): string {
  return path.resolve(folderOf(importer), specifier.text);
}

function outputName({ fileName }: TS.SourceFile, options: TS.CompilerOptions): string {
  return path
    .resolve(fileName)
    .replace(/\.([cm]?)[jt]s(x?)$/, (_, format, x) => `.${format}js${options.jsx === ts.JsxEmit.Preserve ? x : ""}`);
}

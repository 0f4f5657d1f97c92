// The names that objects from outside the program have. `thing.add(x)` may be a Set's, however few classes define `add`.
import { createRequire, isBuiltin } from "node:module";
import path from "node:path";
import type TS from "typescript";
import { specifierRequiredBy } from "../../lift/common-js";
import { cached } from "../../memo";
import { packageNameIn } from "../../package-name";
import { ts, walkSyntax } from "../../typescript";
import type { Doubt } from "../model/model";
import type { WithModels } from "../model/models";
import { packageNameOfTypes } from "../packages/files";

/** Node's modules that can be loaded and listed without side effects, for a project that has no types for them. */
const LISTABLE = [
  ..."assert buffer child_process crypto events fs fs/promises http module net os path perf_hooks process".split(" "),
  ..."readline stream string_decoder timers tty url util v8 vm worker_threads zlib".split(" "),
];
/** In TypeScript's own declaration files, each member and global starts a line. */
const DECLARED =
  /^(?: +(?:readonly |static |get |set |function |var |const )?|declare (?:function|var) )"?([\w$]+)"?\??[(<:]/gm;

const ofLibraries = new Map<string, Set<string>>();
const ofFiles = new WeakMap<TS.Node, Set<string>>();
let ofNode: Set<string> | undefined;

export class OutsideNames {
  readonly importsData: boolean;
  /** Some code runs that is neither the program's nor the platform's. */
  readonly hasOtherPackages: boolean;
  private readonly sets: Set<string>[] = [];
  /** An import of code whose names are not known. */
  private readonly untyped: TS.StringLiteralLike | undefined;

  /** `files` are those of the program: the project's, and the listed packages'. */
  constructor(project: WithModels, files: TS.SourceFile[]) {
    const { program, models, graph } = project;
    const described = new Set<string | undefined>();
    for (const file of program.getSourceFiles()) {
      const owner = packageNameOfTypes(file.fileName);
      if (project.isOwn(file) || program.isSourceFileDefaultLibrary(file) || models.packageNames.includes(owner ?? ""))
        continue;
      described.add(owner);
      this.sets.push(cached(ofFiles, file, () => namesDeclaredIn(file)));
    }
    // `declare const player: { play(): void }` tells of an object that some other script makes.
    for (const statement of files.flatMap(({ statements }) => statements.filter(isAmbient)))
      this.sets.push(cached(ofFiles, statement, () => namesDeclaredIn(statement)));
    const folder = path.dirname(ts.getDefaultLibFilePath(project.options));
    this.sets.push(cached(ofLibraries, folder, () => namesOfLibraries(folder)));

    const isKnown = (specifier: TS.StringLiteralLike): boolean => {
      const { text } = specifier;
      if (isBuiltin(text)) return described.has("node") || LISTABLE.includes(text.replace(/^node:/, ""));
      const name = packageNameIn(text);
      if (/\.(json|css|svg|png|jpe?g|gif|webp|woff2?)$/.test(text)) return true;
      if (project.isOwn(specifier.getSourceFile()) && graph.targetOf(specifier)) return true;
      return name
        ? described.has(name) || models.packageNames.includes(name)
        : !project.isOwn(specifier.getSourceFile());
    };
    const specifiers = files.flatMap(specifiersIn);
    this.untyped = specifiers.find((specifier) => !isKnown(specifier));
    const isOfOtherPackage = (specifier: TS.StringLiteralLike): boolean => {
      const name = isBuiltin(specifier.text) ? undefined : packageNameIn(specifier.text);
      const target = project.isOwn(specifier.getSourceFile()) ? graph.targetOf(specifier) : undefined;
      const isHarmless = name === "ts-inlinable" || specifier.text.endsWith(".json");
      return !isHarmless && !models.packageNames.includes(name ?? "") && (target ? !project.isOwn(target) : !!name);
    };
    this.hasOtherPackages = !!this.untyped || specifiers.some(isOfOtherPackage);
    this.importsData = specifiers.some(({ text }) => text.endsWith(".json"));
    if (!described.has("node")) this.sets.push((ofNode ??= namesOfNode()));
  }

  doubtAbout(name: string): Doubt | undefined {
    if (this.sets.some((names) => names.has(name)))
      return { text: "has a name that a built-in, or a package that is not listed, has too" };
    // Without TypeScript's own declarations there is no telling.
    if (!this.sets.some((names) => names.has("toFixed"))) return { text: "may have the name of a built-in" };
    return (
      this.untyped && {
        text: `may have a name that '${this.untyped.text}' has too, which has no types`,
        place: this.untyped,
      }
    );
  }
}

function specifiersIn(file: TS.SourceFile): TS.StringLiteralLike[] {
  const found: TS.StringLiteralLike[] = [];
  const add = (node: TS.Node | undefined): void => void (node && ts.isStringLiteralLike(node) && found.push(node));
  const visit = (node: TS.Node): void => {
    if (
      ts.isImportDeclaration(node) ? !node.importClause?.isTypeOnly : ts.isExportDeclaration(node) && !node.isTypeOnly
    )
      add((node as TS.ImportDeclaration).moduleSpecifier);
    else if (ts.isExternalModuleReference(node)) add(node.expression);
    else if (ts.isCallExpression(node))
      add(node.expression.kind === ts.SyntaxKind.ImportKeyword ? node.arguments[0] : specifierRequiredBy(node));
  };
  if (/\b(require|import)\s*\(/.test(file.text)) walkSyntax(file, visit);
  else file.statements.forEach(visit);
  return found;
}

function isAmbient(statement: TS.Statement): boolean {
  const modifiers = ts.canHaveModifiers(statement) ? ts.getModifiers(statement) : undefined;
  return !!modifiers?.some(({ kind }) => kind === ts.SyntaxKind.DeclareKeyword);
}

function namesDeclaredIn(syntax: TS.Node): Set<string> {
  const names = new Set<string>();
  walkSyntax(syntax, (node) => {
    const { name } = node as TS.NamedDeclaration;
    if (name && !ts.isParameter(node) && (ts.isIdentifier(name) || ts.isStringLiteral(name))) names.add(name.text);
  });
  return names;
}

/** All of them, since a package may use what the project's `lib` leaves out. */
function namesOfLibraries(folder: string): Set<string> {
  const names = new Set<string>();
  for (const fileName of ts.sys.readDirectory(folder, [".d.ts"], undefined, ["lib.*"], 1))
    for (const [, name] of (ts.sys.readFile(fileName) ?? "").matchAll(DECLARED)) names.add(name);
  return names;
}

function namesOfNode(): Set<string> {
  const names = new Set<string>();
  const addAll = (start: unknown): void => {
    for (let holder = Object(start); holder; holder = Object.getPrototypeOf(holder))
      for (const name of Object.getOwnPropertyNames(holder)) names.add(name);
  };
  for (const exported of LISTABLE.map((name) => createRequire(__filename)(`node:${name}`) as object)) {
    addAll(exported);
    // Reading a getter may print a warning.
    for (const { value } of Object.values(Object.getOwnPropertyDescriptors(exported)))
      if (typeof value === "function") addAll(value.prototype);
  }
  return names;
}

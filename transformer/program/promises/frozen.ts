// The classes that the user has promised not to override: those marked `@frozen`, and those in the `frozen` option.
import path from "node:path";
import type TS from "typescript";
import { cached } from "../../memo";
import { resolveAlias, ts, unwrap } from "../../typescript";
import type { WithPackages } from "../publish/packages";
import { directoryOf, Sources } from "../sources";
import { isField, isStatic, usesOwnConstructor } from "../callees/class-parts";
import { believedTypesOf } from "./believed-types";
import { findReplacement, findSubclass } from "./overrides";

export class FrozenClasses {
  private known: Set<TS.ClassLikeDeclaration> | undefined;
  private installed: Map<TS.Node | string, string> | undefined;
  private readonly planned = new Set<TS.Node>();
  private names: Set<string> | undefined;

  constructor(private readonly project: WithPackages) {}

  get all(): Set<TS.ClassLikeDeclaration> {
    const { project } = this;
    return (this.known ??= new Set([
      ...[...project.markedFiles].flatMap((file) =>
        project.isOwn(file) ? [...project.markersOf(file).frozenClasses] : [],
      ),
      ...project.packages.frozenClasses.keys(),
      ...(project.settings.frozen ?? []).flatMap((entry) => {
        const found = findFrozenEntry(entry, project);
        if (typeof found === "string") return [];
        if (!project.settings.planned?.frozen.includes(entry)) return [found];
        // The code has changed since the plan was made. That costs the promise, and must not cost the build.
        if (findBreach(project, found)) return [];
        this.planned.add(found);
        return [found];
      }),
    ]));
  }

  /** The entry of the option that names a class of a listed package by this declaration of its type. */
  installedEntryOf(declaration: TS.Node): string | undefined {
    const { project } = this;
    const listed = (): string[] =>
      project.settings.frozen?.filter((entry) => project.installed.lists(entry.split("#")[0])) ?? [];
    this.installed ??= new Map(listed().map((entry) => [findFrozenEntry(entry, project), entry]));
    return this.installed.get(declaration);
  }

  /** Whether only the plan freezes it. */
  isPlanned(declaration: TS.Node): boolean {
    return this.hasAny && this.planned.has(declaration);
  }

  get hasAny(): boolean {
    return this.all.size > 0;
  }

  /** Every member that the promise covers: the class's own, and those that it inherits. */
  membersOf(declaration: TS.ClassLikeDeclaration): TS.Declaration[] {
    return membersOf(declaration, this.project.checker);
  }

  /** A quick test, ahead of asking the checker. */
  hasMemberNamed(name: string): boolean {
    const nameOfMember = (member: TS.Declaration): string =>
      ((member as TS.NamedDeclaration).name as TS.Identifier).text;
    this.names ??= new Set([...this.all].flatMap((declaration) => this.membersOf(declaration).map(nameOfMember)));
    return this.names.has(name);
  }

  /** The class, frozen or not, whose instances are the type of `value`. */
  classOfValue(value: TS.Node): TS.ClassLikeDeclaration | undefined {
    const { checker } = this.project;
    let type = believedTypesOf(this.project).of(value).getNonNullableType();
    if (type.aliasSymbol?.name === "Readonly" && type.aliasTypeArguments?.length === 1)
      [type] = type.aliasTypeArguments;
    type = checker.getBaseConstraintOfType(type) ?? type;
    const instance: TS.Type = (type as TS.TypeReference).target ?? type;
    return instance.isClass() ? instance.symbol.declarations?.find(ts.isClassLike) : undefined;
  }

  /** The frozen class of which the object in `access` is an instance, by its type. */
  classOfReceiver(access: TS.AccessExpression): TS.ClassLikeDeclaration | undefined {
    if (!this.hasAny || access.expression.kind === ts.SyntaxKind.SuperKeyword) return undefined;
    if (this.project.packages.isBody(access)) return this.project.packages.receiverOf(access);
    const declaration = this.classOfValue(access.expression);
    if (!declaration || this.all.has(declaration)) return declaration;
    // A subclass may add members, but those that it inherits are final.
    const owner = believedTypesOf(this.project).memberOf(access)?.valueDeclaration?.parent;
    return owner && ts.isClassLike(owner) && this.all.has(owner) ? owner : undefined;
  }
}

function membersOf(declaration: TS.ClassLikeDeclaration, checker: TS.TypeChecker): TS.Declaration[] {
  const { symbol } = checker.getTypeAtLocation(declaration);
  const sides = [checker.getDeclaredTypeOfSymbol(symbol), checker.getTypeOfSymbol(symbol)];
  const declared = sides.flatMap((side) => side.getProperties()).flatMap(({ declarations }) => declarations ?? []);
  return declared.filter(
    (member) => (ts.isClassElement(member) && ts.isClassLike(member.parent)) || ts.isParameter(member),
  );
}

/** The code in `files` that replaces each member of a class, were that frozen. */
export function* rivalsOf(
  project: WithPackages,
  owner: TS.ClassLikeDeclaration,
  files?: TS.SourceFile[],
): Generator<[rival: TS.Node, member: TS.NamedDeclaration]> {
  for (const member of membersOf(owner, project.checker) as TS.NamedDeclaration[]) {
    if (!member.name || ts.isPrivateIdentifier(member.name)) continue;
    const search = { isStatic: isStatic(member), includesSubclasses: !isStatic(member), owner };
    // Any object may have a field of the same name, so long as it is data too.
    const isRival = isField(member) ? ts.isAccessor : undefined;
    const rival = findReplacement(project, member, { ...search, isRival }, files);
    if (rival) yield [rival, member];
  }
}

const breaches = new WeakMap<TS.Program, Map<TS.Node, TS.Node | undefined>>();

/** Anything in the project that would be an error if the class were frozen. */
export function findBreach(project: WithPackages, owner: TS.ClassLikeDeclaration): TS.Node | undefined {
  return cached(
    cached(breaches, project.program, () => new Map()),
    owner,
    () => {
      const files = project.program.getSourceFiles().filter((file) => project.isOwn(file));
      const [[rival] = []] = rivalsOf(project, owner, files);
      // A package's code may say `new this.constructor`, which its types do not show.
      const mayMakeOwn = usesOwnConstructor(owner) || !project.isOwn(owner.getSourceFile());
      return (
        rival ??
        (mayMakeOwn ? files.map((file) => findSubclass(project, owner, file)).find((found) => found) : undefined)
      );
    },
  );
}

/** The file that an entry of the `frozen` option names. It needs no checker. */
export function fileOfFrozenEntry(
  entry: string,
  { program, options }: Pick<Sources, "program" | "options">,
): TS.SourceFile | undefined {
  const specifier = entry.slice(0, entry.lastIndexOf("#"));
  const directory = directoryOf(program);
  const direct = program.getSourceFile(path.resolve(directory, specifier));
  if (direct) return direct;
  for (const mode of [ts.ModuleKind.ESNext, ts.ModuleKind.CommonJS] as const) {
    const from = path.join(directory, "index.ts");
    const { resolvedModule } = ts.resolveModuleName(specifier, from, options, ts.sys, undefined, undefined, mode);
    const file = resolvedModule && program.getSourceFile(resolvedModule.resolvedFileName);
    if (file) return file;
  }
  return undefined;
}

/** The class that an entry names, or what is wrong with the entry. */
export function findFrozenEntry(entry: string, project: Sources): TS.ClassLikeDeclaration | string {
  const file = fileOfFrozenEntry(entry, project);
  if (!file) return `'${entry.slice(0, entry.lastIndexOf("#"))}' is no file of this program`;
  const name = entry.slice(entry.lastIndexOf("#") + 1);
  const { checker } = project;
  const module = checker.getSymbolAtLocation(file);
  const exported = module && checker.getExportsOfModule(module).find((symbol) => symbol.name === name);
  const declared = file.statements.flatMap((each): readonly TS.Node[] =>
    ts.isVariableStatement(each) ? each.declarationList.declarations : [each],
  );
  const named = (nameOf: (node: TS.Node) => TS.Node | undefined): TS.Node[] =>
    declared.filter((node) => (nameOf(node) as TS.Identifier | undefined)?.text === name);
  const candidates = [
    ...((exported && resolveAlias(checker, exported).declarations) ?? []),
    ...named((node) => (node as TS.NamedDeclaration).name),
    ...named((node) => classDefinedBy(node)?.name),
  ];
  return candidates.map(classDefinedBy).find(Boolean) ?? `'${path.basename(file.fileName)}' has no class '${name}'`;
}

/** A bundler writes `class Point {}` as `let Point$2 = class Point {}`. */
function classDefinedBy(node: TS.Node): TS.ClassLikeDeclaration | undefined {
  const value = ts.isVariableDeclaration(node) ? node.initializer : ts.isExportAssignment(node) && node.expression;
  const defined = value ? unwrap(value) : node;
  return ts.isClassLike(defined) ? defined : undefined;
}

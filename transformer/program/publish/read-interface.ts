// Everything that a client's build may have taken from a library's entry point, or come to rely on.
import type TS from "typescript";
import { indexExports, isTypeOnly, seeThroughBundling } from "../link/exports-index";
import { isDeclaredOnly, isLinkName, linkedName } from "../link/names";
import { packageOf } from "../link/package-json";
import { hasModifier, resolveAlias, ts } from "../../typescript";
import type { FrozenClass, PublishedCode, PublishedRecord } from "./format";
import { functionsIn } from "./frozen-class";
import { recordOn } from "./packages";

export interface Item {
  /** As the library's author knows it. */
  name: string;
  /** Only published bodies can name it. */
  isHidden: boolean;
  /** The library's JavaScript has it. */
  hasSymbol: boolean;
  /** A link that no client imports, since it has a public name for the same thing. */
  isSpare?: boolean;
  /** Its links are given by public name where there is one. */
  record: PublishedRecord;
  /** The record of an accessor's setter. */
  setter?: PublishedRecord;
  frozen?: FrozenClass;
}

/** By the path of names that a built client uses. */
export type Interface = Map<string, Item>;

/** Other packages are left out, so that the result does not depend on what is installed beside the build. */
export function loadDeclarations(files: string[]): TS.Program {
  const options: TS.CompilerOptions = {
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    target: ts.ScriptTarget.ESNext,
    noLib: true,
    types: [],
  };
  const host = ts.createCompilerHost(options, true);
  host.resolveModuleNameLiterals = (specifiers, importer) =>
    specifiers.map(({ text }) => {
      const isInside = /^[.#]/.test(text) || `${text}/`.startsWith(`${packageOf(importer).name}/`);
      const resolved = isInside ? ts.resolveModuleName(text, importer, options, host) : { resolvedModule: undefined };
      const isDeclared = /(?:ts|json)$/.test(resolved.resolvedModule?.extension ?? "");
      if (!isDeclared && text.startsWith(".") && isReExport(specifiers, text))
        throw new Error(`'${importer}' exports from '${text}', which has no declarations. The build is incomplete.`);
      return resolved;
    });
  return ts.createProgram(files, options, host);
}

function isReExport(specifiers: readonly TS.StringLiteralLike[], text: string): boolean {
  return specifiers.some((specifier) => specifier.text === text && ts.isExportDeclaration(specifier.parent));
}

export function readInterface(program: TS.Program, fileName: string): Interface {
  const checker = program.getTypeChecker();
  const file = program.getSourceFile(fileName) as TS.SourceFile;
  const items: Interface = new Map();
  const { paths, links } = indexExports(checker, file);
  const publicName = (symbol: TS.Symbol | undefined): string | undefined => {
    const path = symbol && !checker.isUnknownSymbol(symbol) ? paths.get(symbol) : undefined;
    return path?.some(isLinkName) ? undefined : path?.join(".");
  };

  const withPublicLinks = <Code extends Partial<PublishedCode>>(code: Code): Code => {
    const linked = Object.entries(code.links ?? {}).map(([free, link]) => [free, publicName(links.get(link)) ?? link]);
    return { ...code, links: Object.fromEntries(linked), receivers: undefined };
  };
  const frozenIn = (records: PublishedRecord[]): FrozenClass | undefined => {
    const frozen = records.find((record) => record.frozen)?.frozen;
    for (const code of functionsIn(frozen?.construction)) Object.assign(code, withPublicLinks(code));
    return frozen;
  };

  const add = (path: string[], symbol: TS.Symbol, outer: TS.Symbol[], isHidden: boolean): void => {
    const name = path.map(linkedName).join(".");
    const { declarations = [] } = symbol;
    const records = recordsOf(
      declarations.filter((node) => !ts.isSetAccessor(node)),
      name,
    );
    const setter = recordsOf(declarations.filter(ts.isSetAccessor), name).at(0);
    const record = records.find(({ members, frozen }) => !members && !frozen) ?? {};
    const isLink = isLinkName(path.at(-1) as string);
    const isSpare = isLink && publicName(symbol) !== undefined;
    const isConstEnum = !!((symbol.flags | (outer.at(-1)?.flags ?? 0)) & ts.SymbolFlags.ConstEnum);
    // TypeScript itself copies a const enum's values into clients.
    const enumValue = isConstEnum && symbol.declarations?.find(ts.isEnumMember)?.initializer?.getText();
    items.set(path.join("."), {
      name,
      isHidden: isHidden || isLink,
      hasSymbol: !record.clientOnly && !isConstEnum && !isDeclaredOnly(path.at(-1) as string),
      isSpare,
      record: withPublicLinks({ ...record, value: enumValue || record.value }),
      setter: setter && withPublicLinks(setter),
      frozen: frozenIn(records),
    });
    if (isSpare || outer.includes(symbol)) return;
    for (const member of records.flatMap(({ members }) => members ?? []))
      items.set([...path, member].join("."), {
        name: `${name}.${linkedName(member)}`,
        isHidden: true,
        hasSymbol: true,
        record: {},
      });
    addMembers(path, symbol, outer, isHidden || isLink);
  };

  const addMembers = (path: string[], owner: TS.Symbol, outer: TS.Symbol[], isHidden: boolean): void => {
    for (const [key, member] of membersOf(checker, owner)) {
      const symbol = seeThroughBundling(checker, resolveAlias(checker, member));
      if (symbol.flags & ts.SymbolFlags.Value && !isTypeOnly(checker, member))
        add([...path, key], symbol, [...outer, owner], isHidden);
    }
  };

  const root = checker.getSymbolAtLocation(file);
  if (root) addMembers([], root, [], false);
  return items;
}

function membersOf(checker: TS.TypeChecker, owner: TS.Symbol): [key: string, member: TS.Symbol][] {
  const keyed = (members: TS.Symbol[], prefix = ""): [string, TS.Symbol][] =>
    members.filter(isNameable).map((member) => [prefix + checker.symbolToString(member), member]);
  if (owner.flags & ts.SymbolFlags.Class) {
    // Through the types, since a member that moves to a base class is still there.
    return [
      ...keyed(checker.getTypeOfSymbol(owner).getProperties()),
      ...keyed(checker.getDeclaredTypeOfSymbol(owner).getProperties(), "prototype."),
    ];
  }
  if (owner.flags & ts.SymbolFlags.Module)
    return checker.getExportsOfModule(owner).map((member) => [member.name, member]);
  return owner.flags & ts.SymbolFlags.Enum ? keyed([...(owner.exports?.values() ?? [])]) : [];
}

function isNameable({ flags, valueDeclaration }: TS.Symbol): boolean {
  if (flags & ts.SymbolFlags.Prototype) return false;
  const name = valueDeclaration && ts.getNameOfDeclaration(valueDeclaration);
  return !name || !(ts.isPrivateIdentifier(name) || hasModifier(valueDeclaration, ts.SyntaxKind.PrivateKeyword));
}

function recordsOf(declarations: TS.Node[], name: string): PublishedRecord[] {
  return declarations.flatMap((declaration) => {
    const reading = recordOn(declaration);
    if (reading?.fault)
      throw new Error(`The record of '${name}' in '${declaration.getSourceFile().fileName}' ${reading.fault}.`);
    return reading?.record ?? [];
  });
}

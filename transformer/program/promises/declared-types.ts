// What `@frozen` and `trust: "types"` say of an expression, read from the type that it had where it was written.
import type TS from "typescript";
import { ELEMENTS, NO_PROMISES, type DataAccess, type Promises } from "../../analysis/surroundings";
import { ANY, NULLISH, OBJECTS, TYPE, type Types } from "../../analysis/types";
import { memberOf } from "../../ir/classes";
import type * as IR from "../../ir/nodes";
import { staticKey } from "../../ir/traverse";
import type { Variable } from "../../ir/variables";
import { isAccess, keyOf } from "../../markers/shapes";
import { cached } from "../../memo";
import { ts } from "../../typescript";
import type { WithPackages } from "../publish/packages";
import { believedTypesOf, writtenKeyOf } from "./believed-types";
import type { FrozenClasses } from "./frozen";
import { isField } from "../callees/class-parts";

export function promisesOf(project: WithPackages, frozen: FrozenClasses): Promises {
  const { trust } = project.settings;
  if (trust !== "types" && !frozen.hasAny) return NO_PROMISES;
  const types = new DeclaredTypes(project, frozen);
  const dataAccess = (node: IR.Member): DataAccess | undefined => types.dataAccess(node);
  if (trust !== "types") return { ...NO_PROMISES, dataAccess };
  return {
    dataAccess,
    hasField: ({ origin }, key) => types.hasField(origin, key),
    hasKey: ({ origin }, key) => types.hasKey(origin, key),
    patternAccess: ({ origin }) => types.patternAccess(origin),
    typesOf: ({ origin }) => types.typesOf(origin),
    kindsOf: ({ origin }, ofElements) => types.kindsOf(origin, ofElements),
    isArray: ({ origin }) => types.isArray(origin),
    collectionOf: ({ origin }) => types.collectionOf(origin),
    isPresent: (node) => types.isPresent(node.origin) || types.isPresentInPackage(node),
  };
}

const MOST_COPIES = 64;

/** The kinds of value that a type allows. */
export function typesOfType(declared: TS.Type, checker: TS.TypeChecker): Types {
  const { TypeFlags } = ts;
  const type = declared.flags & TypeFlags.Instantiable ? checker.getBaseConstraintOfType(declared) : declared;
  if (!type) return ANY;
  if (type.isUnion()) return type.types.reduce((all, part) => all | typesOfType(part, checker), 0);
  // A brand, as in `number & { unit: "m" }`, is still a number.
  if (type.isIntersection()) return type.types.reduce((all, part) => all & typesOfType(part, checker), ANY) || ANY;
  const kinds: [TS.TypeFlags, Types][] = [
    [TypeFlags.NumberLike, TYPE.number],
    [TypeFlags.BigIntLike, TYPE.bigint],
    [TypeFlags.StringLike, TYPE.string],
    [TypeFlags.BooleanLike, TYPE.boolean],
    [TypeFlags.Undefined, TYPE.undefined],
    [TypeFlags.Null, TYPE.null],
    [TypeFlags.ESSymbolLike, TYPE.symbol],
    [TypeFlags.Object | TypeFlags.NonPrimitive, ANY & ~NULLISH],
  ];
  return kinds.find(([flags]) => type.flags & flags)?.[1] ?? ANY;
}

const TYPED_ARRAY = /^(Big)?(Int|Uint|Float)\d+(Clamped)?Array$/;

export class DeclaredTypes {
  private readonly kinds = new Map<TS.Node, Types>();
  private readonly accesses = new Map<TS.Node, DataAccess | false>();
  private readonly isTrusted: boolean;
  private readonly checksNull: boolean;

  constructor(
    private readonly project: WithPackages,
    private readonly frozen: FrozenClasses,
  ) {
    const { strict, strictNullChecks } = project.options;
    this.isTrusted = project.settings.trust === "types";
    this.checksNull = strictNullChecks ?? strict ?? parseInt(ts.version) >= 6;
  }

  private isTyped(node: TS.Node | undefined): node is TS.Node {
    const isPattern = !!node && (ts.isObjectBindingPattern(node) || ts.isArrayBindingPattern(node));
    if (!node || !(ts.isExpression(node) || ts.isParameter(node) || isPattern)) return false;
    if (!this.project.isOwn(node.getSourceFile()) || this.project.packages.isBody(node)) return false;
    return !ts.isArrayBindingPattern(node) || !this.isImplied(node);
  }

  /** The checker takes the parameter of `function first([x]) {}` for a tuple, though nobody has said that it is one. */
  private isImplied(pattern: TS.ArrayBindingPattern): boolean {
    let root: TS.Node = pattern.parent;
    while (ts.isBindingElement(root)) root = root.parent.parent;
    if (!ts.isParameter(root) || root.type) return false;
    const [{ checker }, { parent: owner }] = [this.project, root];
    const isLiteral = ts.isArrowFunction(owner) || ts.isFunctionExpression(owner);
    if (!isLiteral || !checker.getContextualType(owner)?.getNonNullableType().getCallSignatures().length) return true;
    // In `memoize(([a, b]) => a)` the context may have no such parameter, or have learnt it from the pattern.
    const type = checker.getTypeAtLocation(pattern);
    const isAny = ({ flags }: TS.Type): boolean => !!(flags & ts.TypeFlags.Any);
    return checker.isTupleType(type) && checker.getTypeArguments(type as TS.TypeReference).every(isAny);
  }

  private typeAt(node: TS.Node | undefined): TS.Type | undefined {
    return this.isTyped(node) ? believedTypesOf(this.project).of(node) : undefined;
  }

  typesOf(node: TS.Node | undefined): Types {
    const known = node ? this.kinds.get(node) : ANY;
    return (
      known ??
      cached(this.kinds, node as TS.Node, () => {
        const type = this.typeAt(node);
        return type ? typesOfType(type, this.project.checker) | (this.checksNull ? 0 : NULLISH) : ANY;
      })
    );
  }

  kindsOf(node: TS.Node | undefined, ofElements: boolean): Types {
    const { checker } = this.project;
    const isOfNoPrimitive = ({ name, flags }: TS.Symbol): boolean =>
      !(flags & ts.SymbolFlags.Optional) &&
      !name.startsWith("__@") &&
      !["", 0, 0n, Symbol.iterator].some((each) => name in Object(each));
    const kindsOf = (type: TS.Type): Types => {
      if (type.isUnion()) return type.types.reduce((all, part) => all | kindsOf(part), 0);
      return type.flags & ts.TypeFlags.Object &&
        type.getProperties().some((each) => isOfNoPrimitive(each) && !/^\d/.test(each.name))
        ? OBJECTS
        : typesOfType(type, checker);
    };
    const type = ofElements ? this.typeAt(node)?.getNumberIndexType() : this.typeAt(node);
    // In `fromNullable(users[id])` the type says that there is a user, and the author knows better.
    const mayBeMissing = !ofElements && !!type && !this.namesParameter(node as TS.Node);
    return type ? kindsOf(type) | (this.checksNull ? 0 : NULLISH) | (mayBeMissing ? TYPE.undefined : 0) : ANY;
  }

  private namesParameter(node: TS.Node): boolean {
    const declaration = ts.isIdentifier(node) && this.project.checker.getSymbolAtLocation(node)?.valueDeclaration;
    return !!declaration && ts.isParameter(declaration) && !!declaration.type;
  }

  isPresent(node: TS.Node | undefined): boolean {
    return this.isTrusted && this.checksNull && !(this.typesOf(node) & NULLISH);
  }

  isArray(node: TS.Node | undefined): boolean {
    return this.isTrusted && !!this.arrayKindOf(node);
  }

  /** What the type says, trusted or not. */
  arrayKindOf(node: TS.Node | undefined): "array" | "typed" | undefined {
    const { checker, program } = this.project;
    const kindOf = (type: TS.Type): "array" | "typed" | undefined => {
      if (type.isUnion()) return type.types.map(kindOf).reduce((kind, other) => (kind === other ? kind : undefined));
      if (checker.isArrayType(type) || checker.isTupleType(type)) return "array";
      const declaration = type.symbol?.declarations?.[0];
      const isBuiltIn = !!declaration && program.isSourceFileDefaultLibrary(declaration.getSourceFile());
      return isBuiltIn && TYPED_ARRAY.test(type.symbol.name) ? "typed" : undefined;
    };
    // In a subclass of Array, `super` has an array's type and is no value.
    const type = node?.kind === ts.SyntaxKind.SuperKeyword ? undefined : this.typeAt(node)?.getNonNullableType();
    return type && kindOf(checker.getBaseConstraintOfType(type) ?? type);
  }

  collectionOf(node: TS.Node | undefined): "Map" | "Set" | "record" | undefined {
    const { checker, program } = this.project;
    const isOwnField = (each: TS.Declaration): boolean => isField(each) && this.project.isOwn(each.getSourceFile());
    const kindOf = (type: TS.Type): ReturnType<DeclaredTypes["collectionOf"]> => {
      const declaration = type.symbol?.declarations?.[0];
      const isBuiltIn = !!declaration && program.isSourceFileDefaultLibrary(declaration.getSourceFile());
      // Any class may implement `ReadonlyMap`, and then need not be true to it.
      if (isBuiltIn && (type.symbol.name === "Map" || type.symbol.name === "Set")) return type.symbol.name;
      if (!(type.flags & ts.TypeFlags.Object) || type.symbol?.flags & ts.SymbolFlags.Module) return undefined;
      const properties = type.getProperties();
      const saysNothing = properties.length === 0 && checker.getIndexInfosOfType(type).length === 0;
      return !saysNothing && properties.every(({ declarations = [] }) => declarations.every(isOwnField))
        ? "record"
        : undefined;
    };
    const type = node?.kind === ts.SyntaxKind.SuperKeyword ? undefined : this.typeAt(node)?.getNonNullableType();
    const [kind, ...others] = type ? believedTypesOf(this.project).partsOf(type).map(kindOf) : [];
    return others.every((other) => other === kind) ? kind : undefined;
  }

  dataAccess(node: IR.Member): DataAccess | undefined {
    const { origin, key } = node;
    if (node.isOnArray)
      return {
        field: staticKey(key) === "length" ? "length" : ELEMENTS,
        isPresent: this.isPresent(node.object.origin),
      };
    const known = origin && this.accesses.get(origin);
    if (!origin || known !== undefined) return known || undefined;
    if (this.project.installed.fileOf(origin)) {
      const inPackage = this.fieldInPackage(node);
      return inPackage && { field: inPackage.field.name, isPresent: this.isPresent(inPackage.object) };
    }
    const field = isAccess(origin) && this.isTyped(origin) ? this.fieldOf(origin) : undefined;
    const access = field !== undefined && {
      field,
      isPresent: this.isPresent((origin as TS.AccessExpression).expression),
      mayBeWatched: this.mayBeWatched((origin as TS.AccessExpression).expression),
      keepsLength: field === ELEMENTS && this.arrayKindOf((origin as TS.AccessExpression).expression) === "typed",
    };
    this.accesses.set(origin, access);
    return access || undefined;
  }

  private mayBeWatched(object: TS.Node): boolean {
    const owner = this.frozen.hasAny && this.frozen.classOfValue(object);
    return this.isTrusted && !(owner && this.frozen.all.has(owner)) && this.arrayKindOf(object) !== "typed";
  }

  /** A package's code has no types. What the project passed to it does, and a frozen class's fields are data. */
  private fieldInPackage(node: IR.Node): { field: TS.Symbol; object: TS.Node } | undefined {
    if (node.kind !== "Member" || !node.origin || !this.project.installed.fileOf(node.origin)) return undefined;
    const [object, key] = [this.writtenInProject(node.object), staticKey(node.key)];
    const owner = object && this.frozen.classOfValue(object);
    if (!owner || key === undefined || !this.frozen.all.has(owner) || this.isAccessorInPackage(owner, key))
      return undefined;
    const field = this.typeAt(object)?.getNonNullableType().getProperty(key);
    return field?.declarations?.every(isField) && !/^\d/.test(key) ? { field, object } : undefined;
  }

  /** The project's own expression that gave the value, through the parameters of copied bodies. */
  private writtenInProject(node: IR.Expression, steps = 0): TS.Node | undefined {
    if (this.isTyped(node.origin)) return node.origin;
    const { isIntroduced, isMutable, initializer } =
      node.kind === "Identifier" ? node.variable : ({} as Partial<Variable>);
    // Once two variables have been merged, one may seem to be its own first value.
    const isFollowed = isIntroduced && !isMutable && initializer && steps < MOST_COPIES;
    return isFollowed ? this.writtenInProject(initializer, steps + 1) : undefined;
  }

  /** Its types may say `x: number` where its JavaScript has `get x()`. */
  private isAccessorInPackage(owner: TS.ClassLikeDeclaration, key: string): boolean {
    const entry = this.frozen.installedEntryOf(owner);
    const known = entry === undefined ? undefined : this.project.installed.frozenClassOf(entry);
    return !!known && !!memberOf(known, key);
  }

  isPresentInPackage(node: IR.Node): boolean {
    if (!node.origin || !this.project.installed.fileOf(node.origin)) return false;
    if (node.kind === "Identifier") return this.isPresent(this.writtenInProject(node));
    const { checker } = this.project;
    const field = this.checksNull ? this.fieldInPackage(node)?.field : undefined;
    return !!field && !(typesOfType(checker.getTypeOfSymbol(field), checker) & NULLISH);
  }

  hasField(value: TS.Node | undefined, key: string): boolean {
    return this.isTyped(value) && this.isData(value, key, this.frozen.classOfValue(value));
  }

  hasKey(value: TS.Node | undefined, key: string): boolean {
    const isData = !!value && this.checksNull && this.hasField(value, key);
    return isData && believedTypesOf(this.project).alwaysHas(value, key);
  }

  /** `owner` is the class that may promise it. */
  private isData(holder: TS.Node, key: string | TS.PrivateIdentifier, owner?: TS.ClassLikeDeclaration): boolean {
    const name = typeof key === "string" ? key : key.text;
    const isFrozen = !!owner && this.frozen.all.has(owner) && !this.isAccessorInPackage(owner, name);
    if (!isFrozen && !this.isTrusted) return false;
    const declarations = believedTypesOf(this.project).declarationsOf(holder, key);
    // A declaration file often calls a getter a property.
    const isPromised = (each: TS.Declaration): boolean => isFrozen || this.project.isOwn(each.getSourceFile());
    return declarations.length > 0 && declarations.every((each) => isField(each) && isPromised(each));
  }

  patternAccess(pattern: TS.Node | undefined): DataAccess[] | undefined {
    // `{ 0: x, 1: y }`, which was written as `[x, y]`.
    if (pattern && ts.isArrayBindingPattern(pattern) && this.isArray(pattern))
      return [{ field: ELEMENTS, isPresent: this.isPresent(pattern), mayBeWatched: true }];
    if (!this.isTyped(pattern) || !ts.isObjectBindingPattern(pattern)) return undefined;
    const accesses = pattern.elements.map(({ propertyName, name, dotDotDotToken }) => {
      const key = propertyName ?? name;
      const isData = !dotDotDotToken && ts.isIdentifier(key) && this.isData(pattern, key.text);
      return isData
        ? { field: key.text, isPresent: this.isPresent(pattern), mayBeWatched: this.mayBeWatched(pattern) }
        : undefined;
    });
    return accesses.every((access) => !!access) ? accesses : undefined;
  }

  private fieldOf(access: TS.AccessExpression): string | undefined {
    const name = keyOf(access);
    if (access.expression.kind === ts.SyntaxKind.SuperKeyword) return undefined;
    if (this.isArray(access.expression)) {
      if (ts.isPropertyAccessExpression(access)) return name === "length" ? name : undefined;
      return this.typesOf(access.argumentExpression) & ~(TYPE.number | NULLISH) ? undefined : ELEMENTS;
    }
    const key = writtenKeyOf(access);
    if (!name || !key || !(this.isTrusted || this.frozen.hasMemberNamed(name))) return undefined;
    if (!this.isData(access.expression, key, this.frozen.classOfReceiver(access))) return undefined;
    return /^\d/.test(name) ? ELEMENTS : name;
  }
}

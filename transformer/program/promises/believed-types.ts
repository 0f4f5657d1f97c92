// The type that can be believed of an expression, given that every type which the program writes out is true.
//
// The checker's own answer cannot be, since it keeps a narrowing across calls, and infers other types from that:
//
//   if (this.shape instanceof Circle) {
//     this.flip();
//     const shapes = [this.shape];        Circle[] to the checker, and it holds a Square
//   }
//
// So a property has its declared type, and an inferred type counts only if all that it was inferred from is exact: the
// checker's type for it leaves out nothing that ours allows. Where nothing can be believed the answer is `any`.
import type TS from "typescript";
import { isAccess, keyOf } from "../../markers/shapes";
import { cached } from "../../memo";
import { childrenOf, isWrapper, resolveAlias, ts, unwrap } from "../../typescript";
import type { Sources } from "../sources";
import { meetingsOf, ownerOf, sourcesOfType, variableAt } from "./type-sources";

/** A part of the checker that its typings leave out. Both supported versions have it. */
interface CheckerInternals {
  getUnionType(types: TS.Type[]): TS.Type;
}

const DEEPEST_INFERENCE = 200;

const instances = new WeakMap<TS.TypeChecker, Map<boolean, BelievedTypes>>();

export function believedTypesOf({ checker, options }: Pick<Sources, "checker" | "options">): BelievedTypes {
  const checksIndexes = !!options.noUncheckedIndexedAccess;
  const ofChecker = cached(instances, checker, () => new Map());
  return cached(ofChecker, checksIndexes, () => new BelievedTypes(checker, checksIndexes));
}

/** The member that `access` names on whatever its receiver may be. */
export function believedMemberOf(access: TS.AccessExpression, checker: TS.TypeChecker): TS.Symbol | undefined {
  return believedTypesOf({ checker, options: {} }).memberOf(access);
}

export function writtenKeyOf(access: TS.AccessExpression): string | TS.PrivateIdentifier | undefined {
  return ts.isPropertyAccessExpression(access) && ts.isPrivateIdentifier(access.name) ? access.name : keyOf(access);
}

function isMissing({ flags }: TS.Type): boolean {
  return !!(flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined));
}

function isNumber(type: TS.Type): boolean {
  return type.isUnion() ? type.types.every(isNumber) : !!(type.flags & ts.TypeFlags.NumberLike);
}

export class BelievedTypes {
  private readonly types = new Map<TS.Node, TS.Type>();
  private readonly checked = new Map<TS.Node, TS.Type>();
  private readonly verdicts = { exact: new Map<TS.Node, boolean>(), exactIfPresent: new Map<TS.Node, boolean>() };
  private readonly narrowings = new Map<TS.Node, boolean>();
  /** The answers that may rest on a verdict which is still open. */
  private readonly trail: [Map<TS.Node, unknown>, TS.Node][] = [];
  /** Names that hold the very object that a test looked at, although its fields may have changed since. */
  private readonly tested = new Set<TS.Node>();
  private depth = 0;

  constructor(
    private readonly checker: TS.TypeChecker,
    private readonly checksIndexes: boolean,
  ) {}

  /** Of an expression, a parameter or a binding pattern. */
  of(node: TS.Node): TS.Type {
    const known = this.types.get(node);
    if (known || this.depth >= DEEPEST_INFERENCE) return known ?? this.checker.getAnyType();
    this.depth++;
    const type = this.compute(node);
    this.types.set(node, type);
    if (--this.depth > 0) this.trail.push([this.types, node]);
    else this.trail.length = 0;
    return type;
  }

  /** The members of a union, with each type parameter's constraint in its place. */
  partsOf(type: TS.Type): TS.Type[] {
    const resolved = this.checker.getBaseConstraintOfType(type) ?? type;
    return resolved.isUnion() ? resolved.types : [resolved];
  }

  memberOf(access: TS.AccessExpression): TS.Symbol | undefined {
    const key = writtenKeyOf(access);
    return key === undefined ? undefined : this.propertyOf(this.of(access.expression).getNonNullableType(), key);
  }

  /** What declares `key` for each type that `holder` may have. Empty if it may be anything else. */
  declarationsOf(holder: TS.Node, key: string | TS.PrivateIdentifier): TS.Declaration[] {
    const found = this.partsOf(this.of(holder).getNonNullableType()).map((part) => this.propertyOf(part, key));
    const declared = (this.isTested(holder) ? found.filter(Boolean) : found).map((each) => each?.declarations ?? []);
    return declared.every(({ length }) => length > 0) ? declared.flat() : [];
  }

  /** `{ size?: number }` may lack its key, and so may a class whose `size: number | undefined` is never assigned. */
  alwaysHas(holder: TS.Node, key: string): boolean {
    const { Any, Unknown, Undefined, Void, Instantiable } = ts.TypeFlags;
    return this.partsOf(this.of(holder).getNonNullableType()).every((part) => {
      const property = this.propertyOf(part, key);
      if (!property || property.flags & ts.SymbolFlags.Optional) return false;
      const types = this.partsOf(this.checker.getTypeOfSymbol(property));
      return types.every(({ flags }) => !(flags & (Any | Unknown | Undefined | Void | Instantiable)));
    });
  }

  private propertyOf(type: TS.Type, key: string | TS.PrivateIdentifier): TS.Symbol | undefined {
    const { checker } = this;
    const apparent = checker.getApparentType(type);
    return typeof key === "string"
      ? apparent.getProperty(key)
      : checker.getPrivateIdentifierPropertyOfType(apparent, key.text, key);
  }

  private isTested(holder: TS.Node): boolean {
    const source = (ts.isVariableDeclaration(holder.parent) && holder.parent.initializer) || holder;
    return this.tested.has(unwrap(source as TS.Expression));
  }

  private union(types: TS.Type[]): TS.Type {
    return types.length === 1 ? types[0] : (this.checker as unknown as CheckerInternals).getUnionType(types);
  }

  private compute(node: TS.Node): TS.Type {
    const { checker } = this;
    if (ts.isIdentifier(node) || node.kind === ts.SyntaxKind.ThisKeyword) return this.ofName(node);
    if (isAccess(node)) return this.orStopped(node, this.ofAccess(node));
    if (ts.isCallExpression(node) || ts.isNewExpression(node)) return this.orStopped(node, this.ofCall(node));
    if (ts.isNonNullExpression(node) && !ts.isOptionalChain(node)) return this.of(node.expression).getNonNullableType();
    if (ts.isAssertionExpression(node))
      return this.inferredFrom(node, ts.isConstTypeReference(node.type) ? [node.expression] : []);
    if (isWrapper(node) && !ts.isExpressionWithTypeArguments(node)) return this.of(node.expression);
    if (ts.isBinaryExpression(node)) return this.ofBinary(node);
    if (ts.isConditionalExpression(node)) return this.ofChoice(node, node.whenTrue, node.whenFalse);
    if (ts.isFunctionLike(node) || ts.isParameter(node)) return this.inferredFrom(node, sourcesOfType(node));
    if (ts.isObjectBindingPattern(node) || ts.isArrayBindingPattern(node)) {
      const { parent } = node;
      if (ts.isBindingElement(parent)) return this.ofElement(parent);
      const source = ts.isVariableDeclaration(parent) && !parent.type && parent.initializer;
      return source ? this.of(source) : this.inferredFrom(node, sourcesOfType(parent));
    }
    if (ts.isNumericLiteral(node)) return checker.getNumberLiteralType(Number(node.text));
    const isAlwaysAlike = ts.isTemplateExpression(node) || ts.isClassLike(node) || ts.isMetaProperty(node);
    return this.inferredFrom(node, isAlwaysAlike ? [] : operandsOf(node));
  }

  /** The checker makes a new type for a literal each time that it is asked. */
  private checkedAt(node: TS.Node): TS.Type {
    return cached(this.checked, node, () => this.checker.getTypeAtLocation(node));
  }

  private inferredFrom(node: TS.Node, sources: TS.Node[]): TS.Type {
    return sources.every((each) => this.isExact(each)) ? this.checkedAt(node) : this.checker.getAnyType();
  }

  /** With `ifPresent`, the checker may have left out null and undefined. */
  private isExact(node: TS.Node, ifPresent = false): boolean {
    if (ts.isSpreadElement(node) || ts.isParenthesizedExpression(node)) return this.isExact(node.expression, ifPresent);
    const type = this.of(node);
    // Whichever number it is, nothing that is inferred from it has another kind.
    if (type.flags & ts.TypeFlags.NumberLike) return true;
    const isCertain = !(type.flags & ts.TypeFlags.Any) && !this.partsOf(type).some(isMissing);
    if (isCertain && isNeverNarrowed(node) && this.isExact(node.expression)) return true;
    return this.covers(this.checkedAt(node), type, ifPresent);
  }

  private covers(wide: TS.Type, type: TS.Type, ifPresent = false): boolean {
    if (wide === type || wide.flags & ts.TypeFlags.Any) return true;
    const identityOf = (part: TS.Type): unknown =>
      isMissing(part) ? part.flags : ((part as TS.LiteralType).regularType ?? part);
    const parts = new Set(this.partsOf(wide).map(identityOf));
    return this.partsOf(type).every(
      (part) =>
        parts.has(identityOf(part)) ||
        (isMissing(part) ? ifPresent : parts.has(this.checker.getBaseTypeOfLiteralType(part))),
    );
  }

  /** In `node = node.next` the verdict rests on itself. It is assumed, and what was built on it goes if it fails. */
  private holds(verdicts: Map<TS.Node, boolean>, declaration: TS.Node, test: () => boolean): boolean {
    const known = verdicts.get(declaration);
    if (known !== undefined) return known;
    const start = this.trail.push([verdicts, declaration]);
    verdicts.set(declaration, true);
    if (test()) return true;
    verdicts.set(declaration, false);
    for (const [answers, node] of this.trail.splice(start)) if (answers.get(node)) answers.delete(node);
    return false;
  }

  private ofName(node: TS.Node): TS.Type {
    const { checker } = this;
    if (!ts.isIdentifier(node) && !hasThisParameter(node)) {
      // After `this.isLoaded()` it may be `this & { data: Data }`.
      const type = this.checkedAt(node);
      return type.isIntersection() ? type.types[0] : type;
    }
    const symbol = variableAt(node, checker);
    if (!symbol?.declarations) return this.checkedAt(node);
    const declared = this.ofSymbol(symbol);
    const variable = resolveAlias(checker, symbol);
    if (declared.flags & ts.TypeFlags.NumberLike || !(variable.flags & ts.SymbolFlags.Variable)) return declared;
    const narrowed = this.checkedAt(node);
    if (narrowed === declared || !this.covers(checker.getTypeOfSymbol(symbol), declared)) return declared;
    return this.keepsNarrowing(variable, node) ? this.lastingPartOf(narrowed, declared, node) : declared;
  }

  /** Whether the variable still has the value that was tested or assigned, and that value's type was exact. */
  private keepsNarrowing(variable: TS.Symbol, use: TS.Node): boolean {
    const declaration = variable.valueDeclaration as TS.VariableDeclaration | undefined;
    if (!declaration) return false;
    const owner = ownerOf(declaration);
    const isPrivate = ts.isSourceFile(owner)
      ? ts.isExternalModule(owner) && owner === use.getSourceFile()
      : !ts.isModuleBlock(owner);
    if (!isPrivate && !(ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const)) return false;
    return this.holds(this.narrowings, declaration, () => {
      const meetings = meetingsOf(variable, declaration, this.checker);
      const initializers = (variable.declarations as TS.VariableDeclaration[]).map(({ initializer }) => initializer);
      return (
        meetings.every(({ name, isWrite }) => !isWrite || ownerOf(name) === owner) &&
        meetings.every(({ value }) => value && this.isExact(value)) &&
        initializers.every((value) => !value || this.isExact(value))
      );
    });
  }

  /** A value stays the primitive or the instance that it is. A record that was `{ done: true }` need not stay so. */
  private lastingPartOf(narrowed: TS.Type, declared: TS.Type, name: TS.Node): TS.Type {
    const { checker } = this;
    const sortOf = (type: TS.Type): unknown => {
      if (type.isIntersection()) return type.types.map(sortOf).find(Boolean);
      if (!(type.flags & ts.TypeFlags.Object)) return type.flags & ts.TypeFlags.NonPrimitive ? undefined : type;
      if (checker.isArrayType(type) || checker.isTupleType(type)) return "array";
      return type.symbol?.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Variable) ? type.symbol : undefined;
    };
    const candidates = this.partsOf(declared);
    const lasting = this.partsOf(narrowed).flatMap((part) => {
      const sort = sortOf(part);
      const alike = candidates.filter((other) => sortOf(other) === sort);
      if (alike.length > 1 && alike.includes(part)) this.tested.add(name);
      if (alike.length > 0) return alike;
      return !sort ? [declared.getNonNullableType()] : part.isIntersection() ? part.types.filter(sortOf) : [part];
    });
    if (lasting.length === 0 || narrowed.flags & ts.TypeFlags.Never) return declared;
    const type = this.union(lasting);
    return this.covers(narrowed, type) ? narrowed : type;
  }

  /** Of a variable, a function or a property, wherever it is read. */
  private ofSymbol(symbol: TS.Symbol): TS.Type {
    const { checker, verdicts } = this;
    const type = checker.getTypeOfSymbol(symbol);
    const target = resolveAlias(checker, symbol);
    const declaration = target.valueDeclaration as TS.VariableDeclaration | TS.BindingElement | undefined;
    if (!declaration || ("type" in declaration && declaration.type)) return type;
    const assigned = (): TS.Node[] =>
      target.flags & ts.SymbolFlags.Variable && !(ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const)
        ? meetingsOf(target, declaration, checker).flatMap(({ value, isWrite }) => (isWrite && value) || [])
        : [];
    const isExact = (ifPresent: boolean): boolean =>
      (ts.isBindingElement(declaration)
        ? this.covers(type, this.ofElement(declaration), ifPresent)
        : sourcesOfType(declaration).every((each) => this.isExact(each, ifPresent))) &&
      assigned().every((each) => this.isExact(each, ifPresent));
    if (this.holds(verdicts.exact, declaration, () => isExact(false))) return type;
    const holdsItsSource =
      ts.isBindingElement(declaration) || (!!declaration.initializer && !ts.isParameter(declaration));
    return holdsItsSource && this.holds(verdicts.exactIfPresent, declaration, () => isExact(true))
      ? checker.getNullableType(type, ts.TypeFlags.Null | ts.TypeFlags.Undefined)
      : checker.getAnyType();
  }

  /** `const { timeout } = request` is narrowed as `request.timeout` is. */
  private ofElement(element: TS.BindingElement): TS.Type {
    const { parent, propertyName, name, initializer, dotDotDotToken } = element;
    const key = ts.isArrayBindingPattern(parent)
      ? this.checker.isTupleType(this.of(parent)) && String(parent.elements.indexOf(element))
      : ((propertyName ?? name) as Partial<TS.Identifier>).text;
    if (!key || dotDotDotToken) {
      const source = ts.isVariableDeclaration(parent.parent) && parent.parent.initializer;
      return this.inferredFrom(element, [source || parent]);
    }
    const type = this.ofProperty(parent, key);
    if (!initializer) return type;
    const given = this.partsOf(type).filter(({ flags }) => !(flags & ts.TypeFlags.Undefined));
    return this.union([...given, this.of(initializer)]);
  }

  private ofAccess(node: TS.AccessExpression): TS.Type {
    const key = writtenKeyOf(node);
    if (key !== undefined) return this.ofProperty(node.expression, key);
    const keys = this.partsOf(this.of((node as TS.ElementAccessExpression).argumentExpression));
    const ofKey = (each: TS.Type): TS.Type =>
      each.isStringLiteral() || each.isNumberLiteral()
        ? this.ofProperty(node.expression, String(each.value))
        : each.flags & (ts.TypeFlags.NumberLike | ts.TypeFlags.StringLike)
          ? this.ofProperty(node.expression, undefined, isNumber(each))
          : this.checker.getAnyType();
    return this.union(keys.map(ofKey));
  }

  private ofProperty(holder: TS.Node, key?: string | TS.PrivateIdentifier, isIndex = Number(key) >= 0): TS.Type {
    const { checker } = this;
    const ofPart = (part: TS.Type): TS.Type[] => {
      const property = key === undefined ? undefined : this.propertyOf(part, key);
      if (property) return [this.ofSymbol(property)];
      const apparent = checker.getApparentType(part);
      const element = (isIndex && apparent.getNumberIndexType()) || apparent.getStringIndexType();
      if (element) return this.checksIndexes ? [element, checker.getUndefinedType()] : [element];
      return [this.isTested(holder) ? checker.getUndefinedType() : checker.getAnyType()];
    };
    const type = this.of(holder).getNonNullableType();
    return this.union((type.isUnion() ? type.types : [type]).flatMap(ofPart));
  }

  private ofCall(node: TS.CallExpression | TS.NewExpression): TS.Type {
    const callee = this.of(node.expression).getNonNullableType();
    const [first, ...overloads] = ts.isNewExpression(node)
      ? callee.getConstructSignatures()
      : callee.getCallSignatures();
    if (first && !first.typeParameters && overloads.length === 0) return first.getReturnType();
    return this.isExact(node.expression, true)
      ? this.inferredFrom(node, [...(node.arguments ?? [])])
      : this.checker.getAnyType();
  }

  private orStopped(step: TS.Node & { expression: TS.Node }, type: TS.Type): TS.Type {
    const mayStop = ts.isOptionalChain(step) && this.partsOf(this.of(step.expression)).some(isMissing);
    return mayStop ? this.union([type, this.checker.getUndefinedType()]) : type;
  }

  private ofBinary(node: TS.BinaryExpression): TS.Type {
    const { checker } = this;
    const { left, right } = node;
    const operator = ts.tokenToString(node.operatorToken.kind) as string;
    if (operator === "=" || operator === ",") return this.of(right);
    if (/^([<>]=?|[=!]==?|in|instanceof)$/.test(operator)) return checker.getBooleanType();
    if (/^(&&|\|\||\?\?)=?$/.test(operator)) return this.ofChoice(node, left, right);
    // With a number on one side, only `+` can give anything else.
    if (isNumber(this.of(right)) && (operator[0] !== "+" || isNumber(this.of(left)))) return checker.getNumberType();
    return this.inferredFrom(node, [left, right]);
  }

  private ofChoice(node: TS.Node, first: TS.Node, second: TS.Node): TS.Type {
    const isExact = this.isExact(first) && this.isExact(second);
    return isExact ? this.checkedAt(node) : this.union([this.of(first), this.of(second)]);
  }
}

function hasThisParameter(use: TS.Node): boolean {
  const owner = ts.findAncestor(use, (outer) => ts.isFunctionLike(outer) && !ts.isArrowFunction(outer));
  const name = (owner as TS.SignatureDeclaration | undefined)?.parameters[0]?.name;
  return !!name && ts.isIdentifier(name) && name.text === "this";
}

/** A call, or a property of what has just been made or returned. */
function isNeverNarrowed(node: TS.Node): node is TS.CallExpression | TS.PropertyAccessExpression {
  if (!ts.isPropertyAccessExpression(node)) return ts.isCallExpression(node);
  const holder = unwrap(node.expression);
  return ts.isArrayLiteralExpression(holder) || ts.isNewExpression(holder) || isNeverNarrowed(holder);
}

/** The expressions and methods inside a literal or an operation. */
function operandsOf(node: TS.Node): TS.Node[] {
  return childrenOf(node).flatMap((child) => {
    if (ts.isPropertyAssignment(child)) return [child.initializer];
    if (ts.isFunctionLike(child) && !ts.isExpression(child)) return sourcesOfType(child);
    return ts.isTypeNode(child) ? [] : ts.isExpression(child) ? [child] : operandsOf(child);
  });
}

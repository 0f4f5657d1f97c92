// Resolves `receiver.name` to a method or getter of a class.
import type TS from "typescript";
import { hintedByClass, type Callee } from "../../inline/callee";
import { fieldKey, ITERATOR, spellingOf } from "../../ir/classes";
import type * as IR from "../../ir/nodes";
import { isDeclaredInlinable } from "../../ir/policy";
import { staticKey } from "../../ir/traverse";
import { isAccess, isIteratorGenerator, keyOf } from "../../markers/shapes";
import { cached } from "../../memo";
import { because, type Reason } from "../../reasons";
import { baseClassOf, isDecorated, symbolAt, ts, unwrap } from "../../typescript";
import { believedMemberOf, believedTypesOf } from "../promises/believed-types";
import { findReplacement } from "../promises/overrides";
import { recordOn } from "../publish/packages";
import { isStatic, keyOfMember } from "./class-parts";
import { behindLocalAliases, type Classes, type WithNames } from "./classes";

type Form = "method" | "get" | "set";

export class Methods {
  private marked: TS.ClassElement[] | undefined;
  private final: TS.ClassElement[] | undefined;
  private markedNames: Set<string> | undefined;
  private readonly replacements = new Map<TS.Node, Map<TS.Node | boolean, TS.Node | undefined>>();

  constructor(
    private readonly project: WithNames,
    private readonly classes: Classes,
  ) {}

  calleeOf(node: IR.Member, form: Form, isMarked: boolean): Callee | undefined {
    if (fieldKey(node.key) === ITERATOR) return form === "method" ? this.finalIteratorOf(node.object) : undefined;
    const name = node.key.kind === "PrivateName" ? node.key.name : staticKey(node.key);
    if (name === undefined) return undefined;
    const isSuper = node.object.kind === "Meta" && node.object.word === "super";
    const isAutomatic = !!this.project.settings.auto && (form === "method" || node.key.kind === "PrivateName");
    const mayBeFrozen = this.classes.frozen.hasMemberNamed(name);
    const isSought = isMarked || this.isMarkedName(name) || mayBeFrozen;
    if (!isSought && (isSuper || !isAutomatic)) return undefined;

    const named = node.key.kind === "PrivateName" ? undefined : this.staticMember(node.object, name);
    const isByType = !named && !isSuper && node.key.kind !== "PrivateName";
    if (isByType && !isSought) return undefined;
    const symbol = named?.symbol ?? this.symbolByType(node);
    const isOfForm = form === "get" ? ts.isGetAccessor : form === "set" ? ts.isSetAccessor : ts.isMethodDeclaration;
    const declarations = symbol?.declarations?.filter(isOfForm) ?? [];
    const declaration = (declarations.find((candidate) => "body" in candidate && candidate.body) ?? declarations[0]) as
      TS.MethodDeclaration | undefined;
    if (!symbol || !declaration || !ts.isClassLike(declaration.parent)) return undefined;
    if (isSuper && !this.extendsByName(node.origin as TS.Node, declaration.parent)) return undefined;

    const { frozen } = this.classes;
    const owner = isByType ? undefined : (named?.owners[0] ?? declaration.parent);
    const promised = !mayBeFrozen
      ? undefined
      : isByType
        ? frozen.classOfReceiver(node.origin as TS.AccessExpression)
        : owner && frozen.all.has(owner)
          ? owner
          : undefined;
    const callee = hintedByClass(this.describe(declaration, name, form), !!promised && !frozen.isPlanned(promised));
    // Its types say which class it is, and the package's JavaScript what that does.
    if (promised && !callee.body && frozen.installedEntryOf(promised) !== undefined) return undefined;

    const { inline } = callee.policy;
    // Without `always` or `@frozen` nobody has promised that the receiver is of this class.
    if (isByType && !promised && inline !== "always" && inline !== "never" && !isMarked) return undefined;
    const isVouchedFor =
      !!promised ||
      !!inline ||
      isMarked ||
      (isDeclaredInlinable(callee.policy) && !this.classes.isStaticInDoubt(declaration));
    // Whoever is handed a class may replace its static methods.
    if (named && !isVouchedFor && named.owners.some((each) => this.classes.doubtAboutStatic(each, name)))
      return undefined;
    const obstacle =
      callee.obstacle ?? this.obstacleTo(declaration, callee, symbol, isByType, promised, !!named && !isVouchedFor);
    return { ...callee, obstacle, isOfFrozenClass: !!promised, receiver: named || isSuper ? "class" : "checked" };
  }

  /** The `[Symbol.iterator]` that a value has by its type, if that is marked `always`. */
  private finalIteratorOf({ origin }: IR.Expression): Callee | undefined {
    const { project } = this;
    const marked = this.finalMembers().filter(isIteratorGenerator);
    if (marked.length === 0 || !origin || !ts.isExpression(origin) || project.packages.isBody(origin)) return undefined;
    if (origin.kind === ts.SyntaxKind.SuperKeyword) return undefined;
    const type = believedTypesOf(project).of(origin).getNonNullableType();
    for (const symbol of project.checker.getApparentType(type).getProperties()) {
      const declaration = marked.find((method) => symbol.declarations?.includes(method));
      if (!declaration || project.moduleOf(declaration.getSourceFile()).topLevel.has("Symbol")) continue;
      const callee = this.describe(declaration, spellingOf(ITERATOR), "method");
      const obstacle = callee.obstacle ?? this.obstacleTo(declaration, callee, symbol, true, undefined);
      return { ...callee, obstacle, receiver: "checked" };
    }
    return undefined;
  }

  /** Whether the class around `use` has `base` among the classes that it names. A mixin's base is any value of that type. */
  private extendsByName(use: TS.Node, base: TS.Node): boolean {
    const holder = ts.findAncestor(
      use,
      (node) => ts.isClassLike(node) || (ts.isObjectLiteralExpression(node.parent) && ts.isFunctionLike(node)),
    );
    const seen = new Set<TS.Node>();
    for (let owner = holder; owner && ts.isClassLike(owner) && !seen.has(owner);) {
      seen.add(owner);
      const heritage = baseClassOf(owner);
      owner = heritage && this.classNamedBy(heritage)?.declarations?.find(ts.isClassLike);
      if (owner === base) return true;
    }
    return false;
  }

  private classNamedBy(heritage: TS.Expression): TS.Symbol | undefined {
    const symbol = symbolAt(this.project.checker, unwrap(heritage));
    return symbol && symbol.flags & ts.SymbolFlags.Class ? symbol : undefined;
  }

  private isMarkedName(name: string): boolean {
    this.markedNames ??= new Set(this.markedMembers().map((member) => (member.name as TS.Identifier).text));
    return this.markedNames.has(name);
  }

  /** The class members, in the project or its packages, that have a marker. */
  private markedMembers(): TS.ClassElement[] {
    return (this.marked ??= [...this.project.markedFiles].flatMap((file) => this.markedMembersIn(file)));
  }

  markedMembersIn(file: TS.SourceFile): TS.ClassElement[] {
    const { project } = this;
    return (
      project.isOwn(file) ? [...project.markersOf(file).declarations.keys()] : project.packages.publishedMembers(file)
    )
      .filter(ts.isClassElement)
      .filter((member) => (member.name && !ts.isComputedPropertyName(member.name)) || isIteratorGenerator(member));
  }

  /** The public ones marked `always`, which nothing may override. */
  finalMembers(): TS.ClassElement[] {
    return (this.final ??= this.markedMembers().filter((member) => {
      const file = member.getSourceFile();
      const policy = this.project.isOwn(file)
        ? this.project.markersOf(file).declarations.get(member)
        : recordOn(member)?.record;
      return policy?.inline === "always" && !ts.isPrivateIdentifier(member.name as TS.Node);
    }));
  }

  /** The member of a class that is named outright, or of the classes that it names as its base. */
  private staticMember(
    object: IR.Expression,
    name: string,
  ): { symbol: TS.Symbol; owners: TS.ClassLikeDeclaration[] } | undefined {
    const owners: TS.ClassLikeDeclaration[] = [];
    const { resolver } = this.project;
    const entity = resolver.definitionOf(behindLocalAliases(object));
    const seen = new Set<TS.Symbol>();
    for (
      let owner = entity && resolver.symbolOf(entity);
      owner && owner.flags & ts.SymbolFlags.Class && !seen.has(owner);
    ) {
      seen.add(owner);
      const declaration = owner.declarations?.find(ts.isClassLike);
      const member = owner.exports?.get(ts.escapeLeadingUnderscores(name));
      if (declaration) owners.push(declaration);
      if (!declaration || isDecorated(declaration) || member) return member && { symbol: member, owners };
      const base = baseClassOf(declaration);
      owner = base && this.classNamedBy(base);
    }
    return undefined;
  }

  private symbolByType({ origin }: IR.Member): TS.Symbol | undefined {
    if (!origin) return undefined;
    if (this.project.packages.isBody(origin)) {
      const owner = isAccess(origin) ? this.project.packages.receiverOf(origin) : undefined;
      return owner && this.project.checker.getTypeAtLocation(owner).getProperty(keyOf(origin) as string);
    }
    return isAccess(origin) ? believedMemberOf(origin, this.project.checker) : undefined;
  }

  private describe(declaration: TS.MethodDeclaration, name: string, form: Form): Callee {
    const file = declaration.getSourceFile();
    if (!this.project.isOwn(file)) return { ...this.project.packages.calleeOfMember(declaration) };
    const key = isStatic(declaration) ? undefined : keyOfMember(declaration);
    const known = key && this.classes.ofDeclaration(declaration.parent as TS.ClassLikeDeclaration);
    // The summary's copy has no `super` in it.
    const body =
      known?.members.get(fieldKey(key as IR.Expression) as string)?.[form] ??
      this.project.moduleOf(file).functions.get(declaration);
    const policy = this.project.markersOf(file).declarations.get(declaration) ?? {};
    return {
      name,
      policy,
      body,
      declaration,
      obstacle: body ? undefined : because("noBody", "it has no body", declaration),
    };
  }

  private obstacleTo(
    declaration: TS.MethodDeclaration,
    callee: Callee,
    symbol: TS.Symbol,
    isByType: boolean,
    frozen: TS.ClassLikeDeclaration | undefined,
    isProved = false,
  ): Reason | undefined {
    if (isDecorated(declaration) || isDecorated(declaration.parent))
      return because("overridden", "a decorator may replace it", declaration);
    if (isByType && !frozen && callee.policy.inline !== "always") {
      const wayOut =
        "Mark the method itself /* @inline always */, or its class /* @frozen */. Each promises that nothing overrides it.";
      return because("unknownCallee", "the receiver may have another method of that name", declaration, wayOut);
    }
    const rival =
      symbol.declarations?.find((other) => other.parent !== declaration.parent) ??
      (isProved ? undefined : this.replacementOf(declaration, isByType, frozen));
    return (
      rival && because("overridden", "it is overridden", rival, "Remove the override, or remove /* @inline always */.")
    );
  }

  /** Code anywhere in the project that gives some receiver another function in this method's place. */
  private replacementOf(
    declaration: TS.MethodDeclaration | TS.GetAccessorDeclaration,
    isByType: boolean,
    owner: TS.ClassLikeDeclaration | undefined,
  ): TS.Node | undefined {
    if (ts.isPrivateIdentifier(declaration.name)) return undefined;
    const byKind = cached(this.replacements, declaration, () => new Map());
    return cached(byKind, (isByType && owner) || isByType, () =>
      findReplacement(this.project, declaration, {
        isStatic: isStatic(declaration),
        includesSubclasses: isByType,
        owner,
      }),
    );
  }
}

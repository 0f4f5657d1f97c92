// Resolves `receiver.name` to a method or getter of a class.
import type TS from "typescript";
import type { Callee } from "../../inline/callee";
import type * as IR from "../../ir/nodes";
import { staticKey } from "../../ir/traverse";
import type { Variable } from "../../ir/variables";
import { cached } from "../../memo";
import { because, type Reason } from "../../reasons";
import { baseClassOf, hasModifier, isDecorated, symbolAt, ts, unwrap } from "../../typescript";
import { recordOn, type WithPackages } from "../publish/packages";
import { findReplacement } from "./overrides";

type Form = "method" | "get";

/** As much of the resolver as its own parts may use. */
export interface WithNames extends WithPackages {
  readonly resolver: {
    entityOf(node: IR.Node): Variable | TS.Symbol | undefined;
    symbolOf(entity: Variable | TS.Symbol): TS.Symbol | undefined;
  };
}

export class Methods {
  private marked: TS.ClassElement[] | undefined;
  private final: TS.ClassElement[] | undefined;
  private markedNames: Set<string> | undefined;
  private readonly replacements = new Map<TS.Node, Map<boolean, TS.Node | undefined>>();

  constructor(private readonly project: WithNames) {}

  calleeOf(node: IR.Member, form: Form, isMarked: boolean): Callee | undefined {
    const name = node.key.kind === "PrivateName" ? node.key.name : staticKey(node.key);
    if (name === undefined) return undefined;
    const isSuper = node.object.kind === "Meta" && node.object.word === "super";
    const isAutomatic = !!this.project.settings.auto && form === "method";
    if (!isMarked && (isSuper || !isAutomatic) && !this.isMarkedName(name)) return undefined;

    const named = node.key.kind === "PrivateName" ? undefined : this.staticMember(node.object, name);
    const isByType = !named && !isSuper && node.key.kind !== "PrivateName";
    if (isByType && !isMarked && !this.isMarkedName(name)) return undefined;
    const symbol = named ?? this.symbolByType(node);
    const declarations = symbol?.declarations?.filter(form === "get" ? ts.isGetAccessor : ts.isMethodDeclaration) ?? [];
    const declaration = (declarations.find((candidate) => "body" in candidate && candidate.body) ?? declarations[0]) as
      TS.MethodDeclaration | undefined;
    if (!symbol || !declaration || !ts.isClassLike(declaration.parent)) return undefined;

    const callee = this.describe(symbol, declaration, name);
    const obstacle = callee.obstacle ?? this.obstacleTo(declaration, callee, symbol, isByType);
    // Without `always` nobody has promised that the receiver is of this class.
    if (isByType && callee.policy.inline !== "always" && callee.policy.inline !== "never" && !isMarked)
      return undefined;
    return { ...callee, obstacle, receiver: named || isSuper ? "class" : "checked" };
  }

  private isMarkedName(name: string): boolean {
    this.markedNames ??= new Set(this.markedMembers().map((member) => (member.name as TS.Identifier).text));
    return this.markedNames.has(name);
  }

  /** The class members, in the project or its packages, that have a marker. */
  private markedMembers(): TS.ClassElement[] {
    const { project } = this;
    return (this.marked ??= [...project.markedFiles]
      .flatMap((file) =>
        project.isOwn(file)
          ? [...project.markersOf(file).declarations.keys()]
          : project.packages.publishedMembers(file),
      )
      .filter(ts.isClassElement)
      .filter(({ name }) => name && !ts.isComputedPropertyName(name)));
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
  private staticMember(object: IR.Expression, name: string): TS.Symbol | undefined {
    const { resolver, checker } = this.project;
    const entity = resolver.entityOf(object);
    const seen = new Set<TS.Symbol>();
    for (
      let owner = entity && resolver.symbolOf(entity);
      owner && owner.flags & ts.SymbolFlags.Class && !seen.has(owner);
    ) {
      seen.add(owner);
      const declaration = owner.declarations?.find(ts.isClassLike);
      const member = owner.exports?.get(ts.escapeLeadingUnderscores(name));
      if (!declaration || isDecorated(declaration) || member) return member;
      const base = baseClassOf(declaration);
      owner = base && symbolAt(checker, unwrap(base));
    }
    return undefined;
  }

  private symbolByType({ origin }: IR.Member): TS.Symbol | undefined {
    if (!origin || this.project.packages.isBody(origin)) return undefined;
    const name = ts.isPropertyAccessExpression(origin)
      ? origin.name
      : (origin as TS.ElementAccessExpression).argumentExpression;
    return this.project.checker.getSymbolAtLocation(name);
  }

  private describe(symbol: TS.Symbol, declaration: TS.MethodDeclaration, name: string): Callee {
    const file = declaration.getSourceFile();
    if (!this.project.isOwn(file)) return this.project.packages.calleeOf(symbol);
    const body = this.project.moduleOf(file).functions.get(declaration);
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
  ): Reason | undefined {
    if (isDecorated(declaration) || isDecorated(declaration.parent))
      return because("overridden", "a decorator may replace it", declaration);
    if (isByType && callee.policy.inline !== "always") {
      const wayOut = "Mark the method itself /* @inline always */, which promises that nothing overrides it.";
      return because("unknownCallee", "the receiver may have another method of that name", declaration, wayOut);
    }
    const rival =
      symbol.declarations?.find((other) => other.parent !== declaration.parent) ??
      this.replacementOf(declaration, isByType);
    return (
      rival && because("overridden", "it is overridden", rival, "Remove the override, or remove /* @inline always */.")
    );
  }

  /** Code anywhere in the project that gives some receiver another function in this method's place. */
  private replacementOf(
    declaration: TS.MethodDeclaration | TS.GetAccessorDeclaration,
    isByType: boolean,
  ): TS.Node | undefined {
    if (ts.isPrivateIdentifier(declaration.name)) return undefined;
    const byKind = cached(this.replacements, declaration, () => new Map<boolean, TS.Node | undefined>());
    const isStatic = hasModifier(declaration, ts.SyntaxKind.StaticKeyword);
    return cached(byKind, isByType, () =>
      findReplacement(this.project, declaration, { isStatic, includesSubclasses: isByType }),
    );
  }
}

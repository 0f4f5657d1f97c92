// Resolves `receiver.name` to a method or an accessor of a class, in one of three ways:
//
//   Vec.zero()                 the class is named, so the model or a marker must vouch for the static member
//   this.#step(), super.m()    the syntax names the class
//   shape.area()               only the receiver's type does, so it takes a promise
import type TS from "typescript";
import { hintedByClass, type Callee } from "../../inline/callee";
import { fieldKey, ITERATOR, spellingOf } from "../../ir/classes";
import type * as IR from "../../ir/nodes";
import { isDeclaredInlinable } from "../../ir/policy";
import { staticKey } from "../../ir/traverse";
import { isAccess, isIteratorGenerator, keyOf } from "../../markers/shapes";
import { cached } from "../../memo";
import { because, type Reason } from "../../reasons";
import { isDecorated, ts } from "../../typescript";
import { mentionsMeta } from "../model/machine";
import { believedMemberOf, believedTypesOf } from "../promises/believed-types";
import { findReplacement } from "../promises/overrides";
import { isStatic, keyOfMember } from "./class-parts";
import { behindLocalAliases, type Classes, type WithNames } from "./classes";
import { MarkedMembers } from "./marked-members";
import { isAboveSuper, staticMemberOf, type StaticMember } from "./named-classes";

type Form = "method" | "get" | "set";

/** What a member that was found may still be replaced by. */
interface Exposed {
  /** An override or a stand-in, as well as an assignment. */
  byType: boolean;
  /** The frozen class whose promise covers it. */
  frozen?: TS.ClassLikeDeclaration;
}

export class Methods {
  readonly marked: MarkedMembers;
  private readonly replacements = new Map<TS.Node, Map<TS.Node | boolean, TS.Node | undefined>>();

  constructor(
    private readonly project: WithNames,
    private readonly classes: Classes,
  ) {
    this.marked = new MarkedMembers(project, classes.frozen);
  }

  calleeOf(node: IR.Member, form: Form, isMarked: boolean): Callee | undefined {
    const { key, object } = node;
    if (fieldKey(key) === ITERATOR) return form === "method" ? this.finalIteratorOf(object) : undefined;
    const name = key.kind === "PrivateName" ? key.name : staticKey(key);
    if (name === undefined) return undefined;
    const { resolver, settings, checker } = this.project;
    const isSought = isMarked || this.marked.includes(name, form);
    if (key.kind === "PrivateName") return isSought || settings.auto ? this.namedBySyntax(node, name, form) : undefined;
    if (object.kind === "Meta" && object.word === "super")
      return isSought ? this.namedBySyntax(node, name, form) : undefined;
    if (!isSought && !(settings.auto && form === "method")) return undefined;

    const entity = resolver.definitionOf(behindLocalAliases(object));
    const named = entity && staticMemberOf(resolver.symbolOf(entity), name, checker);
    if (named) return this.ofNamedClass(named, name, form, isMarked);
    return isSought ? this.ofType(node, name, form, isMarked) : undefined;
  }

  private ofNamedClass(
    { symbol, owners }: StaticMember,
    name: string,
    form: Form,
    isMarked: boolean,
  ): Callee | undefined {
    const { classes } = this;
    const declaration = declarationOf(symbol, form);
    if (!declaration) return undefined;
    const frozen = classes.frozen.all.has(owners[0]) ? owners[0] : undefined;
    const callee = this.describe(declaration, name, form, frozen);
    const { policy } = callee;
    const isVouchedFor =
      frozen || policy.inline || isMarked || (isDeclaredInlinable(policy) && !classes.isStaticInDoubt(declaration));
    // Whoever is handed a class may replace its static methods.
    if (!isVouchedFor && owners.some((owner) => classes.doubtAboutStatic(owner, name))) return undefined;
    const obstacle =
      callee.obstacle ?? this.obstacleTo(declaration, symbol, isVouchedFor ? { byType: false, frozen } : undefined);
    return { ...callee, obstacle, receiver: "class" };
  }

  private namedBySyntax(node: IR.Member, name: string, form: Form): Callee | undefined {
    const symbol = this.symbolByType(node);
    const declaration = symbol && declarationOf(symbol, form);
    const isSuper = node.key.kind !== "PrivateName";
    if (!declaration || (isSuper && !isAboveSuper(node.origin as TS.Node, declaration.parent, this.project.checker)))
      return undefined;
    const frozen = this.classes.frozen.all.has(declaration.parent) ? declaration.parent : undefined;
    const callee = this.describe(declaration, name, form, frozen);
    const obstacle =
      callee.obstacle ?? this.obstacleTo(declaration, symbol, isSuper ? { byType: false, frozen } : undefined);
    return { ...callee, obstacle, receiver: isSuper ? "class" : "checked" };
  }

  private ofType(node: IR.Member, name: string, form: Form, isMarked: boolean): Callee | undefined {
    const symbol = this.symbolByType(node);
    const declaration = symbol && declarationOf(symbol, form);
    if (!declaration) return undefined;
    const frozen = this.classes.frozen.classOfReceiver(node.origin as TS.AccessExpression);
    const callee = this.describe(declaration, name, form, frozen);
    // Its types say which class it is, and the package's JavaScript what that does.
    if (frozen && !callee.body && this.classes.frozen.installedEntryOf(frozen) !== undefined) return undefined;
    const { inline } = callee.policy;
    const isPromised = frozen || inline === "always";
    if (!isPromised && inline !== "never" && !isMarked) return undefined;
    const obstacle =
      callee.obstacle ??
      (isPromised || isOfDecorated(declaration)
        ? this.obstacleTo(declaration, symbol, { byType: true, frozen })
        : unpromised(declaration));
    return { ...callee, obstacle, receiver: "checked" };
  }

  /** The `[Symbol.iterator]` that a value has by its type, if that is marked `always`. */
  private finalIteratorOf({ origin }: IR.Expression): Callee | undefined {
    const { project } = this;
    const marked = this.marked.finals.filter(isIteratorGenerator);
    if (marked.length === 0 || !origin || !ts.isExpression(origin) || project.packages.isBody(origin)) return undefined;
    if (origin.kind === ts.SyntaxKind.SuperKeyword) return undefined;
    const type = believedTypesOf(project).of(origin).getNonNullableType();
    for (const symbol of project.checker.getApparentType(type).getProperties()) {
      const declaration = marked.find((method) => symbol.declarations?.includes(method)) as Member | undefined;
      if (!declaration || project.moduleOf(declaration.getSourceFile()).topLevel.has("Symbol")) continue;
      const callee = this.describe(declaration, spellingOf(ITERATOR), "method", undefined);
      return {
        ...callee,
        obstacle: callee.obstacle ?? this.obstacleTo(declaration, symbol, { byType: true }),
        receiver: "checked",
      };
    }
    return undefined;
  }

  private symbolByType({ origin }: IR.Member): TS.Symbol | undefined {
    const { packages, checker } = this.project;
    if (!origin || !isAccess(origin)) return undefined;
    if (!packages.isBody(origin)) return believedMemberOf(origin, checker);
    const owner = packages.receiverOf(origin);
    return owner && checker.getTypeAtLocation(owner).getProperty(keyOf(origin) as string);
  }

  private describe(declaration: Member, name: string, form: Form, frozen: TS.ClassLikeDeclaration | undefined): Callee {
    const file = declaration.getSourceFile();
    const callee = this.project.isOwn(file)
      ? this.describeOwn(declaration, name, form)
      : this.project.packages.calleeOfMember(declaration);
    return { ...hintedByClass(callee, !!frozen && !this.classes.frozen.isPlanned(frozen)), isOfFrozenClass: !!frozen };
  }

  private describeOwn(declaration: Member, name: string, form: Form): Callee {
    const { functions, markers } = this.project.moduleOf(declaration.getSourceFile());
    const written = functions.get(declaration);
    const key = isStatic(declaration) ? undefined : keyOfMember(declaration);
    // The summary's copy has no `super` in it.
    const known = key && mentionsMeta(written, "super") ? this.classes.ofDeclaration(declaration.parent) : undefined;
    const body = known?.members.get(fieldKey(key as IR.Expression) as string)?.[form] ?? written;
    const obstacle = body ? undefined : because("noBody", "it has no body", declaration);
    return { name, policy: markers.declarations.get(declaration) ?? {}, body, declaration, obstacle };
  }

  /** Without `exposed`, the language or the model has shown that no code replaces it. */
  private obstacleTo(declaration: Member, symbol: TS.Symbol, exposed: Exposed | undefined): Reason | undefined {
    if (isOfDecorated(declaration)) return because("overridden", "a decorator may replace it", declaration);
    const rival =
      symbol.declarations?.find((other) => other.parent !== declaration.parent) ??
      (exposed && this.replacementOf(declaration, exposed));
    return (
      rival && because("overridden", "it is overridden", rival, "Remove the override, or remove /* @inline always */.")
    );
  }

  /** Code anywhere in the project that gives some receiver another function in this member's place. */
  private replacementOf(declaration: Member, { byType, frozen }: Exposed): TS.Node | undefined {
    const search = { isStatic: isStatic(declaration), includesSubclasses: byType, owner: frozen };
    const byKind = cached(this.replacements, declaration, () => new Map());
    return cached(byKind, (byType && frozen) || byType, () => findReplacement(this.project, declaration, search));
  }
}

type Member = (TS.MethodDeclaration | TS.AccessorDeclaration) & { parent: TS.ClassLikeDeclaration };

/** Of overloads, the one with the body. */
function declarationOf({ declarations = [] }: TS.Symbol, form: Form): Member | undefined {
  const isOfForm = form === "get" ? ts.isGetAccessor : form === "set" ? ts.isSetAccessor : ts.isMethodDeclaration;
  const candidates = declarations.filter(isOfForm) as Member[];
  const declaration = candidates.find(({ body }) => body) ?? candidates.at(0);
  return declaration && ts.isClassLike(declaration.parent) ? declaration : undefined;
}

function isOfDecorated(member: Member): boolean {
  return isDecorated(member) || isDecorated(member.parent);
}

function unpromised(member: Member): Reason {
  const wayOut =
    "Mark the method itself /* @inline always */, or its class /* @frozen */. Each promises that nothing overrides it.";
  return because("unknownCallee", "the receiver may have another method of that name", member, wayOut);
}

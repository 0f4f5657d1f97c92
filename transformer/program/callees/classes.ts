// Sums up a class of a module's top level, or a function with a prototype, for the optimiser.
import type TS from "typescript";
import { startsEarly } from "../../inline/callee";
import { fieldKey, hasFieldOverMember, ITERATOR } from "../../ir/classes";
import type * as IR from "../../ir/nodes";
import { find, staticKey } from "../../ir/traverse";
import type { Module, Variable } from "../../ir/variables";
import { isAccess, outermost } from "../../markers/shapes";
import { cached } from "../../memo";
import { baseClassOf, hasModifier, isDecorated, ts } from "../../typescript";
import type { WithPackages } from "../publish/packages";
import {
  describeFields,
  isStatic,
  keyOfMember,
  prototypeMethods,
  usesOwnConstructor,
  withoutSuper,
} from "./class-parts";
import { Exposure, isShown } from "./exposure";
import { FrozenClasses } from "../promises/frozen";
import { findSubclass } from "../promises/overrides";
import { PublishedClasses } from "../publish/published-classes";

export interface WithNames extends WithPackages {
  readonly resolver: {
    entityOf(node: IR.Node): Variable | TS.Symbol | undefined;
    symbolOf(entity: Variable | TS.Symbol): TS.Symbol | undefined;
  };
}

export class Classes {
  readonly frozen: FrozenClasses;
  readonly exposure: Exposure;
  private readonly published: PublishedClasses;
  private readonly finals = new Map<TS.Node, boolean>();
  private readonly known = new Map<Variable, IR.KnownClass | undefined>();

  constructor(private readonly project: WithNames) {
    this.frozen = new FrozenClasses(project);
    this.exposure = new Exposure(project);
    this.published = new PublishedClasses(project, this.exposure, (node) => this.classOf(node));
  }

  /** The class that an expression certainly names, or is promised to. */
  classOf(node: IR.Expression): IR.KnownClass | undefined {
    if (startsEarly(node)) return undefined;
    const { origin } = node;
    if (node.kind === "Member" && staticKey(node.key) === "constructor") {
      const isWritten = origin && isAccess(origin) && !this.project.packages.isBody(origin);
      const declaration = isWritten ? this.frozen.classOfReceiver(origin) : undefined;
      return declaration && this.isFinal(declaration) ? this.ofDeclaration(declaration) : undefined;
    }
    const installed = this.project.installed.classOf(node);
    const entity = this.project.resolver.entityOf(node);
    if (installed && !(entity && !("kind" in entity) && this.published.of(entity.valueDeclaration))) return installed;
    if (!entity || !("kind" in entity)) return this.published.of(entity?.valueDeclaration);
    // A namespace's member is not there until its block has run.
    return node.kind === "Member" &&
      entity.container &&
      entity.module?.file === origin?.getSourceFile() &&
      origin &&
      origin.pos < (entity.declaration as TS.Node).end
      ? undefined
      : this.ofVariable(entity);
  }

  /** `this.constructor` of a subclass's instance is the subclass. One in another file is an error there. */
  isFinal(declaration: TS.ClassLikeDeclaration): boolean {
    const { project } = this;
    // A library's client may add a subclass, and breaks no promise by that.
    if (project.publishes) return false;
    const hasSubclass = (file: TS.SourceFile): boolean =>
      project.isOwn(file) && file.text.includes("extends") && !!findSubclass(project, declaration, file);
    return cached(
      this.finals,
      declaration,
      () => usesOwnConstructor(declaration) && !project.program.getSourceFiles().some(hasSubclass),
    );
  }

  /** The frozen class of which a value is an instance, by its type. */
  promisedClassOf({ origin }: IR.Expression): IR.KnownClass | undefined {
    const isWritten = origin && ts.isExpression(origin) && !this.project.packages.isBody(origin);
    const declaration = isWritten && this.frozen.hasAny ? this.frozen.classOfValue(origin) : undefined;
    return declaration && this.frozen.all.has(declaration) ? this.ofDeclaration(declaration) : undefined;
  }

  ofDeclaration(declaration: TS.ClassLikeDeclaration): IR.KnownClass | undefined {
    const file = declaration.getSourceFile();
    const holder = ts.isClassExpression(declaration) ? outermost(declaration).parent : declaration;
    const variable = this.project.isOwn(file) ? this.project.moduleOf(file).variables.get(holder) : undefined;
    if (variable) return this.ofVariable(variable);
    const entry = this.frozen.installedEntryOf(declaration);
    return (
      this.published.of(declaration) ?? (entry === undefined ? undefined : this.project.installed.frozenClassOf(entry))
    );
  }

  ofVariable(variable: Variable): IR.KnownClass | undefined {
    if (!variable.module || variable.isMutable) return undefined;
    return cached(this.known, variable, () => {
      // A class that extends itself has no base.
      this.known.set(variable, undefined);
      const { declaration, initializer } = variable;
      const syntax = initializer?.kind === "Verbatim" ? initializer.origin : declaration;
      if (syntax && ts.isClassLike(syntax)) return this.summariseClass(variable, syntax);
      return initializer?.kind === "Function" ? this.summariseFunction(variable, initializer) : undefined;
    });
  }

  private blank(variable: Variable, declaration: TS.Node): IR.KnownClass | undefined {
    const isFrozen = ts.isClassLike(declaration) && this.frozen.all.has(declaration);
    const uses = [declaration, variable.declaration as TS.Node].map((node) => this.exposure.usesOfPrototype(node));
    // `applyMixins(Sprite, [Jumpable])` gives it members that we cannot see.
    if (!isFrozen && (uses.some(({ isExposed }) => isExposed) || this.exposure.isHandedOut(variable, "prototype")))
      return undefined;
    return {
      name: variable.name,
      variable,
      declaration,
      isFrozen,
      isPlanned: this.frozen.isPlanned(declaration),
      mayAnswerInstanceOf: isShown(variable) && !isFrozen,
      members: new Map(uses.flatMap(({ assigned }) => [...assigned.keys()].map((key) => [key, {}] as const))),
      parameterFields: [],
      fields: [],
      setsFieldsFirst: false,
    };
  }

  private summariseClass(variable: Variable, declaration: TS.ClassLikeDeclaration): IR.KnownClass | undefined {
    const module = variable.module as Module;
    const known = this.blank(variable, declaration);
    const isOpaque = (member: TS.ClassElement): boolean =>
      isDecorated(member) ||
      (ts.isConstructorDeclaration(member) && member.parameters.some(isDecorated)) ||
      (!isStatic(member) &&
        (hasModifier(member, ts.SyntaxKind.AccessorKeyword) ||
          (!keyOfMember(member) && !!member.name && !isWellKnownSymbol(member.name))));
    if (!known || isDecorated(declaration) || declaration.members.some(isOpaque)) return undefined;

    const heritage = baseClassOf(declaration);
    if (heritage) {
      const slot = find(module.root, (node) => node.kind === "Slot" && node.origin === heritage) as IR.Slot | undefined;
      known.base =
        slot?.value.kind === "Member" && staticKey(slot.value.key) === "constructor"
          ? undefined
          : slot && this.classOf(slot.value);
      if (!known.base) return undefined;
    }
    const replaced = new Set(known.members.keys());
    for (const member of declaration.members) {
      const [key, body] = [keyOfMember(member), module.functions.get(member)];
      if (isStatic(member)) known.mayAnswerInstanceOf ||= !!member.name && !key;
      else if (
        body?.form === "method" &&
        member.name?.getText() === "[Symbol.iterator]" &&
        !module.topLevel.has("Symbol")
      )
        known.members.set(ITERATOR, { method: withoutSuper(body, known.base) });
      else if (member.name?.getText().includes("Symbol.iterator")) known.members.set(ITERATOR, {});
      else if (ts.isConstructorDeclaration(member)) known.construct ??= body;
      else if (key && body && !ts.isPropertyDeclaration(member) && !replaced.has(fieldKey(key) as string)) {
        const name = fieldKey(key) as string;
        const earlier = body.form === "method" || known.members.get(name)?.method ? {} : known.members.get(name);
        known.members.set(name, { ...earlier, [body.form]: withoutSuper(body, known.base) });
      }
    }
    describeFields(known, declaration, module);
    known.construct &&= withoutSuper(known.construct, known.base);
    return hasFieldOverMember(known) ? undefined : known;
  }

  private summariseFunction(variable: Variable, body: IR.FunctionNode): IR.KnownClass | undefined {
    const canConstruct =
      body.form === "function" && !body.isAsync && !body.isGenerator && !!body.receiver && !body.self;
    const known = canConstruct && !variable.container ? this.blank(variable, body.origin as TS.Node) : undefined;
    if (!known) return undefined;
    known.construct = body;
    const assigned = this.exposure.usesOfPrototype(variable.declaration as TS.Node).assigned;
    for (const [key, method] of prototypeMethods(
      variable,
      this.project.graph.isInCycle((variable.module as Module).file),
    ))
      if (assigned.get(key)?.length === 1) known.members.set(key, { method });
    return known;
  }
}

function isWellKnownSymbol(name: TS.PropertyName): boolean {
  const key = ts.isComputedPropertyName(name) ? name.expression : undefined;
  return (
    !!key && ts.isPropertyAccessExpression(key) && ts.isIdentifier(key.expression) && key.expression.text === "Symbol"
  );
}

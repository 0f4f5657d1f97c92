// Sums up a class of a module's top level, or a function with a prototype, for the optimiser.
import type TS from "typescript";
import { startsEarly } from "../../inline/callee";
import { fieldKey, hasFieldOverMember, ITERATOR } from "../../ir/classes";
import type * as IR from "../../ir/nodes";
import { rootObjectOf, staticKey, walk } from "../../ir/traverse";
import type { Module, Variable } from "../../ir/variables";
import { isAccess, outermost } from "../../markers/shapes";
import { cached } from "../../memo";
import { baseClassOf, hasModifier, isDecorated, ts } from "../../typescript";
import { STORED } from "../model/flow";
import { mayAnswerInstanceOf, prototypeOf, type Doubt } from "../model/model";
import { finalValueOf, isThing, type Property, type Thing, type Value } from "../model/values";
import { FrozenClasses } from "../promises/frozen";
import { findSubclass } from "../promises/overrides";
import type { WithPackages } from "../publish/packages";
import { PublishedClasses } from "../publish/published-classes";
import type { Sources } from "../sources";
import { describeFields, isStatic, keyOfMember, usesOwnConstructor, withoutSuper } from "./class-parts";

export interface WithNames extends WithPackages {
  readonly resolver: {
    entityOf(node: IR.Node): Variable | TS.Symbol | undefined;
    definitionOf(node: IR.Expression): Variable | TS.Symbol | undefined;
    symbolOf(entity: Variable | TS.Symbol): TS.Symbol | undefined;
  };
}

export class Classes {
  readonly frozen: FrozenClasses;

  private readonly published: PublishedClasses;
  private readonly finals = new Map<TS.Node, boolean>();
  private readonly known = new Map<Variable, IR.KnownClass | undefined>();

  constructor(private readonly project: WithNames) {
    this.frozen = new FrozenClasses(project);

    this.published = new PublishedClasses(project, (node) => this.classOf(node));
  }

  /** The class that an expression certainly names, or is promised to. */
  classOf(written: IR.Expression): IR.KnownClass | undefined {
    const node = behindLocalAliases(written);
    if (startsEarly(node)) return this.project.installed.classOf(node);
    const { origin } = node;
    if (node.kind === "Member" && staticKey(node.key) === "constructor") {
      const isWritten = origin && isAccess(origin) && !this.project.packages.isBody(origin);
      const declaration = isWritten ? this.frozen.classOfReceiver(origin) : undefined;
      return declaration && this.isFinal(declaration) ? this.ofDeclaration(declaration) : undefined;
    }
    const installed = this.project.installed.classOf(node);
    const entity = installed ? this.project.resolver.entityOf(node) : this.project.resolver.definitionOf(node);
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
      project.isOwn(file) && !!findSubclass(project, declaration, file);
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
    const variable = variableHolding(declaration, this.project);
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

  /** Why the class's instances may have members that we cannot see, as after `applyMixins(Sprite, [Jumpable])`. */
  doubtAbout(declaration: TS.Node): Doubt | undefined {
    if (this.isFrozen(declaration)) return undefined;
    const model = this.project.models.ofProgram;
    const made = model.madeBy(declaration);
    // A function's summary has no base, so it would miss an inherited setter for a field.
    return made?.hasNewPrototype ? { text: "is given another prototype" } : model.doubtAboutPrototypeOf(made);
  }

  /** Why a class, or a base that it inherits from, may come to have another static member of this name. */
  doubtAboutStatic(declaration: TS.ClassLikeDeclaration, name: string): Doubt | undefined {
    const model = this.project.models.ofProgram;
    const made = variableHolding(declaration, this.project) && model.madeBy(declaration);
    const property = made?.properties.get(name);
    const isAdded = !!property && !isWrittenOn(property, made as Thing);
    // `extends Shapes.Dot` need not give the class that was declared under that name.
    const isTraced = !!property || isThing(made?.prototype);
    return (
      model.doubtAbout(isTraced ? made : undefined, name) ??
      (isAdded ? { text: "is given that member after it is defined" } : undefined)
    );
  }

  /** A marker on a whole class does not vouch for a static method that its own module may replace. */
  isStaticInDoubt(member: TS.Node): boolean {
    const { parent } = member;
    if (!ts.isClassDeclaration(parent) || !isStatic(member) || !this.project.isOwn(parent.getSourceFile()))
      return false;
    const module = this.project.moduleOf(parent.getSourceFile());
    const { markers } = module;
    const variable = module.variables.get(parent);
    if (!variable || !markers.declarations.get(parent)?.inlinable) return false;
    if (variable.isMutable) return true;
    if (markers.frozenClasses.has(parent) || markers.declarations.get(member)?.inline) return false;
    const [model, key] = [this.project.models.of(module), keyOfMember(member as TS.ClassElement)];
    return !!model.doubtAbout(model.madeBy(parent), (key && fieldKey(key)) ?? "", STORED);
  }

  private isFrozen(declaration: TS.Node): boolean {
    return ts.isClassLike(declaration) && this.frozen.all.has(declaration);
  }

  /** A summary with the members that were put on the prototype after the class was made. */
  private blank(variable: Variable, declaration: TS.Node): IR.KnownClass | undefined {
    if (this.doubtAbout(declaration)) return undefined;
    const isFrozen = this.isFrozen(declaration);
    const { models } = this.project;
    const made = (isFrozen ? models.ofPrototypes : models.ofProgram)?.madeBy(declaration);
    const prototype = prototypeOf(made);
    const members: IR.KnownClass["members"] = new Map();
    for (const [key, property] of prototype?.properties ?? []) {
      const isOfProtocol = key !== ITERATOR && key.includes("#Symbol.");
      if ((key === "constructor" && !property.cell.varies) || isOfProtocol || isWrittenOn(property, prototype as Thing))
        continue;
      // A write to some prototype or other does not break the promise.
      if (isFrozen && property.cell.value && property.cell.varies && !property.cell.isTargeted) continue;
      const method =
        property.accessors || ts.isClassLike(declaration)
          ? undefined
          : methodIn(finalValueOf(property.cell), variable.module as Module);
      members.set(key, method ? { method } : {});
    }
    return {
      name: variable.name,
      variable,
      declaration,
      isFrozen,
      isPlanned: this.frozen.isPlanned(declaration),
      mayAnswerInstanceOf: !!made && mayAnswerInstanceOf(made, isFrozen),
      members,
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
      const slot = slotsIn(module).get(heritage);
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
    return known && { ...known, construct: body };
  }
}

/** `Vec3` for the `V` of a function's own `const V = Vec3`. The model has the names of the top level alone. */
export function behindLocalAliases(node: IR.Expression): IR.Expression {
  let behind = node;
  const seen = new Set<Variable>();
  while (behind.kind === "Identifier" && !behind.isEarly) {
    // Once two variables have been merged, one may seem to be its own first value.
    if (seen.has(behind.variable)) return node;
    seen.add(behind.variable);
    const { module, kind, isMutable, initializer } = behind.variable;
    const isPath =
      initializer?.kind === "Identifier" ||
      (initializer?.kind === "Member" && staticKey(initializer.key) !== "constructor");
    if (module || kind !== "const" || isMutable || !isPath) break;
    behind = initializer;
  }
  const root = rootObjectOf(behind);
  return root.kind === "Identifier" && !root.isEarly && (root.variable.module || root.variable.kind === "import")
    ? behind
    : node;
}

/** The top-level variable that a class or a function of the project is declared as. */
export function variableHolding(syntax: TS.Node, project: Sources): Variable | undefined {
  const file = syntax.getSourceFile();
  const holder = ts.isExpression(syntax) ? outermost(syntax).parent : syntax;
  return project.isOwn(file) ? project.moduleOf(file).variables.get(holder) : undefined;
}

/** Whether the property is still the member that the class's own syntax gave it. */
function isWrittenOn({ cell, accessors }: Property, owner: Thing): boolean {
  const member = accessors ? (accessors.get ?? accessors.set) : cell.value;
  return !cell.varies && isThing(member) && member.code?.writtenOn === owner;
}

/** The function of `C.prototype.key = function () {}`, if it needs nothing but its module's top level. */
function methodIn(value: Value | undefined, module: Module): IR.FunctionNode | undefined {
  const { body, scope } = (isThing(value) && !value.code?.class && value.code) || {};
  const outer = body?.self ? scope?.parent : scope;
  return body?.form === "function" && outer?.module === module && !outer.parent ? body : undefined;
}

const slots = new WeakMap<Module, Map<TS.Node, IR.Slot>>();

function slotsIn(module: Module): Map<TS.Node, IR.Slot> {
  return cached(slots, module, () => {
    const found = new Map<TS.Node, IR.Slot>();
    walk(module.root, (node) => (node.kind === "Slot" && found.set(node.origin, node), node.kind !== "Function"));
    return found;
  });
}

function isWellKnownSymbol(name: TS.PropertyName): boolean {
  const key = ts.isComputedPropertyName(name) ? name.expression : undefined;
  return (
    !!key && ts.isPropertyAccessExpression(key) && ts.isIdentifier(key.expression) && key.expression.text === "Symbol"
  );
}

// Follows a name through imports, namespaces and aliases to the declaration that it certainly means.
// Only bindings are followed, never types: a parameter of type `typeof f` may hold any function.
import type TS from "typescript";
import { computeConstant } from "../../analysis/constants";
import type { Promises } from "../../analysis/surroundings";
import { calleeOfVariable, startsEarly, type Callee } from "../../inline/callee";
import { literal } from "../../ir/build";
import type * as IR from "../../ir/nodes";
import { isClientOnly } from "../../ir/policy";
import { rootObjectOf, staticKey } from "../../ir/traverse";
import { isNamespaceProperty, type Module, type Variable } from "../../ir/variables";
import { cached } from "../../memo";
import { because, type Reason } from "../../reasons";
import { enumValue, resolveAlias, symbolAt, ts } from "../../typescript";
import { Boundaries } from "../link/boundaries";
import { isOwn, isThing } from "../model/values";
import { promisesOf } from "../promises/declared-types";
import type { WithPackages } from "../publish/packages";
import { Members } from "../whole/members";
import { classSyntaxOf } from "./class-parts";
import { Classes, variableHolding } from "./classes";
import { calleeInConstant } from "./constant-objects";
import { obstacleToWalking } from "./generators";
import { Methods } from "./methods";
import { calleeOfValue, requiredValueOf } from "./required";

/** A variable of the project's source, or else the symbol of something that has none. */
export type Entity = Variable | TS.Symbol;

export function isVariable(entity: Entity): entity is Variable {
  return "kind" in entity;
}

function isValueOfLocal({ module, kind }: Variable): boolean {
  return !module && (kind === "parameter" || kind === "const" || kind === "let" || kind === "this" || kind === "var");
}

/** Most members are, and the passes ask about each many times. */
function isFieldOfLocal(node: IR.Node): boolean {
  const root = rootObjectOf(node);
  return root !== node && (root.kind !== "Identifier" || isValueOfLocal(root.variable));
}

const LONGEST_ALIAS_CHAIN = 200;

export interface WithResolver extends WithPackages {
  readonly resolver: Resolver;
}

export class Resolver {
  private readonly imports = new Map<Variable, Entity | undefined>();
  private readonly exportTables = new Map<TS.Symbol, Map<string, TS.Symbol>>();
  private readonly constants = new Map<Entity, IR.Literal | undefined>();
  private readonly symbols = new Map<TS.Node, TS.Symbol | undefined>();
  private readonly entities = new Map<TS.Symbol, Entity | undefined>();
  private constantDepth = 0;
  readonly classes: Classes;
  readonly methods: Methods;
  readonly members: Members;
  private readonly boundaries: Boundaries<Entity>;
  private promised: Promises | undefined;

  constructor(private readonly project: WithResolver) {
    this.boundaries = new Boundaries(project, (symbol) => this.entityOfSymbol(symbol));
    this.classes = new Classes(project);
    this.methods = new Methods(project, this.classes);
    this.members = new Members(project, this.classes);
  }

  get promises(): Promises {
    return (this.promised ??= promisesOf(this.project, this.classes.frozen));
  }

  /** The method, getter or setter that `node` names, as a member of a constant object or of a class. */
  memberCalleeOf(node: IR.Member, form: "method" | "get" | "set", isMarked: boolean): Callee | undefined {
    const method = this.methods.calleeOf(node, form, isMarked);
    if (method && method.obstacle?.name !== "unknownCallee") return method;
    return calleeInConstant(node, form, this.project) ?? this.members.onlyCalleeOf(node, form) ?? method;
  }

  entityOf(node: IR.Node, isMarked = false): Entity | undefined {
    const entity = this.declaredEntityOf(node, isMarked);
    return entity && this.boundaryBefore(node, entity) ? undefined : entity;
  }

  /** Whether some module has a directive such as "use client". */
  get hasBoundaries(): boolean {
    return this.boundaries.hasAny;
  }

  /** `entity` is what `node` is declared to be. */
  private boundaryBefore(node: IR.Node, entity: Entity | undefined): Reason | undefined {
    const root = rootObjectOf(node);
    if (root.kind !== "Identifier" || root.variable.kind !== "import" || !this.boundaries.hasAny) return undefined;
    const boundary = entity && this.boundaries.between(root.variable, entity);
    if (boundary || node.kind !== "Member") return boundary;
    return this.boundaryBefore(node.object, this.declaredEntityOf(node.object, false));
  }

  private declaredEntityOf(node: IR.Node, isMarked: boolean): Entity | undefined {
    const required = requiredValueOf(node, this.project);
    const holder = isThing(required) && required.origin && variableHolding(required.origin, this.project);
    if (holder && !holder.isMutable) return holder;
    if (node.kind === "Identifier")
      return isNamespaceProperty(node.variable)
        ? this.unlessReplaced(this.behind(node.variable), isMarked)
        : this.behind(node.variable);
    if (node.kind !== "Member" || isFieldOfLocal(node)) return undefined;
    const key = staticKey(node.key);
    const owner = key === undefined ? undefined : this.declaredEntityOf(node.object, false);
    const symbol = owner && this.symbolOf(owner);
    const isContainer = symbol && symbol.flags & (ts.SymbolFlags.ValueModule | ts.SymbolFlags.Enum);
    const member = isContainer ? this.entityOfSymbol(this.exportsOf(symbol).get(key as string)) : undefined;
    return member && this.isChangedEnumMember(member, owner as Entity)
      ? undefined
      : this.unlessReplaced(member, isMarked);
  }

  /** `(Level as any).Low = 5`. As for a namespace, that is looked for only where all files are read anyway. */
  private isChangedEnumMember(member: Entity, owner: Entity): boolean {
    const { settings, models } = this.project;
    if (!settings.auto || isVariable(member) || !(member.flags & ts.SymbolFlags.EnumMember)) return false;
    return isVariable(owner) && !!models.ofProgram.doubtAboutEnum(owner, member.name);
  }

  /** `Shapes.Dot = Other` needs no cast. Another member does, which is looked for only where all files are read anyway. */
  private unlessReplaced(entity: Entity | undefined, isMarked: boolean): Entity | undefined {
    if (!entity || !isVariable(entity) || !entity.container || entity.isMutable) return entity;
    const syntax = classSyntaxOf(entity);
    if (entity.kind === "enum" || entity.kind === "namespace" || (!syntax && !this.project.settings.auto))
      return entity;
    const { declarations, frozenClasses } = (entity.module as Module).markers;
    const hasMarker = syntax
      ? frozenClasses.has(syntax) || syntax.members.some((each) => declarations.has(each))
      : entity.policy;
    return this.project.models.ofProgram.doubtAboutMember(entity, isMarked || !!hasMarker) ? undefined : entity;
  }

  /** The same as `entityOf`, but for `const V = Vec3` or `const { Dot } = Shapes` the class or function that it holds. */
  definitionOf(node: IR.Expression): Entity | undefined {
    const entity = this.entityOf(node);
    const root = rootObjectOf(node);
    if (root.kind !== "Identifier" || !root.variable.module || root.isEarly) return entity;
    // The model is not built for `new Map()` or `list.push(x)`.
    const holder = entity ?? this.behind(root.variable);
    const isHeld = holder && isVariable(holder) && ["const", "let"].includes(holder.kind);
    const form = isHeld ? (holder.initializer?.kind ?? "pattern") : "";
    if (!(entity ? ["Identifier", "Member", "pattern"] : ["Object"]).includes(form)) return entity;
    const value = this.project.models.ofProgram.valueOf(node);
    const syntax = isThing(value) && value.code && isOwn(value) ? value.origin : undefined;
    return (syntax && variableHolding(syntax, this.project)) ?? entity;
  }

  /** The same, if it has certainly been given its value when `node` runs. */
  private initializedEntityOf(node: IR.Identifier | IR.Member): Entity | undefined {
    const entity = startsEarly(node) ? undefined : this.entityOf(node);
    const declaration =
      entity && node.kind === "Member"
        ? isVariable(entity)
          ? entity.declaration
          : entity.valueDeclaration
        : undefined;
    // `Layout.gap` is undefined above `namespace Layout { export const gap = 1; }`, even if an earlier block made Layout.
    const isAbove =
      declaration &&
      node.origin &&
      node.origin.pos < declaration.end &&
      node.origin.getSourceFile() === declaration.getSourceFile();
    return isAbove ? undefined : entity;
  }

  /** What an import stands for. Any other variable stands for itself. */
  behind(variable: Variable): Entity | undefined {
    if (variable.kind !== "import") return variable;
    // Only the model knows what a package imports.
    if (this.project.installed.homeOf(variable)) return undefined;
    return cached(this.imports, variable, () => {
      const name = (variable.declaration as TS.NamedDeclaration | undefined)?.name;
      return this.entityOfSymbol(variable.symbol ?? (name && this.project.checker.getSymbolAtLocation(name)));
    });
  }

  symbolOf(entity: Entity): TS.Symbol | undefined {
    if (!isVariable(entity)) return entity;
    if (entity.assignment || !["namespace", "enum", "class", "function"].includes(entity.kind)) return undefined;
    if (this.project.installed.homeOf(entity)) return undefined;
    const { checker } = this.project;
    const declaration = entity.declaration as TS.NamedDeclaration | undefined;
    return (
      declaration &&
      cached(this.symbols, declaration, () =>
        declaration.name ? symbolAt(checker, declaration.name) : checker.getTypeAtLocation(declaration).symbol,
      )
    );
  }

  exportsOf(symbol: TS.Symbol): Map<string, TS.Symbol> {
    return cached(this.exportTables, symbol, () => {
      const members =
        symbol.flags & ts.SymbolFlags.Module
          ? this.project.checker.getExportsOfModule(symbol)
          : [...(symbol.exports?.values() ?? [])];
      return new Map(members.map((member) => [member.name, member]));
    });
  }

  entityOfSymbol(alias: TS.Symbol | undefined): Entity | undefined {
    return alias && cached(this.entities, alias, () => this.findEntity(alias));
  }

  private findEntity(alias: TS.Symbol): Entity | undefined {
    const symbol = resolveAlias(this.project.checker, alias);
    if (!symbol?.valueDeclaration || !(symbol.flags & ts.SymbolFlags.Value)) return undefined;
    const file = symbol.valueDeclaration.getSourceFile();
    if (!this.project.isOwn(file) || ts.isSourceFile(symbol.valueDeclaration)) return symbol;
    const { variables, isScript, isCommonJs } = this.project.moduleOf(file);
    const variable = symbol.declarations?.map((declaration) => variables.get(declaration)).find((found) => found);
    // `module.exports = { f }` is an object that anyone may change, whatever the checker makes of it.
    if (isScript && alias !== symbol) return undefined;
    if (isCommonJs && (alias !== symbol || !variable)) return undefined;
    return variable ?? symbol;
  }

  /** Whether it is a function with no symbol, of this project or of a package. */
  isClientOnly(entity: Entity | undefined): boolean {
    if (!entity) return false;
    return isVariable(entity) ? isClientOnly(entity.policy) : this.project.packages.isClientOnly(entity);
  }

  /** Whether an import, or a path through namespaces, always gives the same value. */
  isStable(node: IR.Identifier | IR.Member): boolean {
    if (isFieldOfLocal(node)) return false;
    if (this.project.installed.valueOf(node) ?? requiredValueOf(node, this.project)) return true;
    const entity = this.initializedEntityOf(node);
    if (!entity) return false;
    if (isVariable(entity)) return !entity.isMutable;
    if (entity.flags & ts.SymbolFlags.Variable)
      return !!(ts.getCombinedNodeFlags(entity.valueDeclaration as TS.Node) & ts.NodeFlags.Const);
    return !!(
      entity.flags &
      (ts.SymbolFlags.Function |
        ts.SymbolFlags.Class |
        ts.SymbolFlags.Enum |
        ts.SymbolFlags.EnumMember |
        ts.SymbolFlags.ValueModule)
    );
  }

  constantOf(node: IR.Identifier | IR.Member): IR.Literal | undefined {
    if (node.kind === "Member" ? isFieldOfLocal(node) : isValueOfLocal(node.variable) && !node.variable.initializer)
      return undefined;
    const installed = this.project.installed.constantOf(node);
    if (installed) return installed;
    const required = requiredValueOf(node, this.project);
    if (required?.kind === "Literal") return literal(required.value);
    const entity = this.initializedEntityOf(node);
    if (!entity || (isVariable(entity) && !entity.initializer) || this.constantDepth > LONGEST_ALIAS_CHAIN)
      return undefined;
    if (!this.constants.has(entity)) {
      this.constants.set(entity, undefined);
      this.constantDepth++;
      this.constants.set(entity, this.computeConstantOf(entity));
      this.constantDepth--;
    }
    return this.constants.get(entity);
  }

  readonly evaluate = (node: IR.Node): IR.Literal | undefined =>
    computeConstant(node, this.evaluate) ??
    (node.kind === "Identifier" || node.kind === "Member" ? this.constantOf(node) : undefined);

  private computeConstantOf(entity: Entity): IR.Literal | undefined {
    if (isVariable(entity)) {
      const constant =
        entity.isMutable || entity.isIntroduced ? undefined : this.evaluate(entity.initializer as IR.Expression);
      return constant && literal(constant.value);
    }
    const declaration = entity.valueDeclaration as TS.Declaration;
    // A package may change a value in its next version, unless it published it.
    if (!this.project.isOwn(declaration.getSourceFile())) return this.project.packages.constantOf(entity);
    const isDefined =
      ts.isEnumMember(declaration) && !(ts.getCombinedModifierFlags(declaration.parent) & ts.ModifierFlags.Ambient);
    const value = isDefined ? enumValue(this.project.checker, declaration) : undefined;
    return value === undefined ? undefined : literal(value);
  }

  /** The function that calling `node` runs, if that is known. */
  calleeOf(node: IR.Expression, isMarked: boolean): Callee | undefined {
    let isIndirect = false;
    let boundary: Reason | undefined;
    for (let step = 0; step < LONGEST_ALIAS_CHAIN; step++) {
      const entity =
        node.kind === "Identifier" && node.variable.kind === "global"
          ? this.globalFunction(node)
          : this.declaredEntityOf(node, isMarked);
      boundary ??= this.boundaryBefore(node, entity);
      const installed = this.installedCalleeOf(node, entity);
      if (installed) return step > 0 && installed.receiver ? undefined : { ...installed, isIndirect };
      const required =
        entity && isVariable(entity) && entity.initializer?.kind === "Function"
          ? undefined
          : this.requiredCalleeOf(node, isMarked);
      if (required) return { ...required, isIndirect };
      if (!entity || (!isVariable(entity) && entity.flags & ts.SymbolFlags.ClassMember)) {
        return node.kind === "Member" && step === 0 ? this.memberCalleeOf(node, "method", isMarked) : undefined;
      }
      const value = isVariable(entity) && !entity.isMutable ? entity.initializer : undefined;
      if (value?.kind !== "Identifier" && value?.kind !== "Member") {
        const callee = isVariable(entity) ? calleeOfVariable(entity, node) : this.calleeOfSymbol(entity);
        return (
          callee && {
            ...callee,
            isIndirect,
            obstacle: boundary ?? callee.obstacle ?? obstacleToWalking(callee, this.project.models, isMarked),
          }
        );
      }
      if (startsEarly(node)) return undefined;
      isIndirect ||= (entity as Variable).isIntroduced;
      node = value;
    }
    return undefined;
  }

  private requiredCalleeOf(node: IR.Expression, isMarked: boolean): Callee | undefined {
    const name = node.kind === "Member" ? staticKey(node.key) : (node as IR.Identifier).variable?.name;
    const callee = calleeOfValue(requiredValueOf(node, this.project), name ?? "function");
    // A static method is found by way of its class, with its receiver.
    if (!callee || ts.isClassLike((callee.declaration as TS.Node).parent)) return undefined;
    return { ...callee, obstacle: obstacleToWalking(callee, this.project.models, isMarked) };
  }

  /** What a package publishes for us, markers included, comes before what we make of its JavaScript. */
  private installedCalleeOf(node: IR.Expression, entity: Entity | undefined): Callee | undefined {
    const callee = this.project.installed.calleeOf(node);
    const published = callee && entity && !isVariable(entity) ? this.calleeOfSymbol(entity) : undefined;
    return published?.body || published?.policy.inline ? undefined : callee;
  }

  private globalFunction(node: IR.Identifier): TS.Symbol | undefined {
    const isFromSource =
      node.origin && this.project.isOwn(node.origin.getSourceFile()) && !this.project.packages.isBody(node.origin);
    const symbol = isFromSource ? symbolAt(this.project.checker, node.origin as TS.Node) : undefined;
    return symbol?.valueDeclaration && this.project.isOwn(symbol.valueDeclaration.getSourceFile()) ? symbol : undefined;
  }

  private calleeOfSymbol(symbol: TS.Symbol): Callee {
    const declaration = symbol.valueDeclaration as TS.Declaration;
    const file = declaration.getSourceFile();
    if (!this.project.isOwn(file)) return this.project.packages.calleeOf(symbol);
    const { declarations } = this.project.markersOf(file);
    const policy = symbol.declarations?.map((node) => declarations.get(node)).find((found) => found) ?? {};
    const text = ts.isExternalModule(file)
      ? "its body is not visible here"
      : "it is a global, which another script may replace";
    return { name: symbol.name, policy, declaration, obstacle: because("noBody", text, declaration) };
  }
}

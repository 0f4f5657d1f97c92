// The members of classes and constant objects that another file may copy, found from their own module alone.
import type TS from "typescript";
import { builtinName } from "../../analysis/builtins";
import { definitionIn } from "../../analysis/definitions";
import { summaryOf } from "../../inline/summary";
import type * as IR from "../../ir/nodes";
import { isTargetOf } from "../../ir/timing";
import { find, staticKey, walk } from "../../ir/traverse";
import type { Module, Variable } from "../../ir/variables";
import { cached } from "../../memo";
import { baseClassOf, ts, unwrap } from "../../typescript";
import { classSyntaxOf, isStatic, keyOfMember } from "../callees/class-parts";
import type { WithResolver } from "../callees/resolve";
import { isDefaultExport, isExported } from "../exported";

export interface Member {
  body: IR.FunctionNode;
  /** Its own marker, or else the one that `@frozen` implies. */
  inline: IR.Call["marker"];
}

export class Members {
  private readonly lists = new Map<Variable, Member[]>();
  private written: Set<Variable> | undefined;
  private assigned: Map<Variable, IR.FunctionNode[]> | undefined;

  constructor(
    private readonly module: Module,
    private readonly project: WithResolver,
  ) {}

  /** What may be copied by code that can name the variable, or that holds an instance of it. */
  of(variable: Variable): Member[] {
    if (variable.module !== this.module || variable.isMutable) return [];
    return cached(this.lists, variable, () => {
      const syntax = classSyntaxOf(variable);
      if (syntax) return this.ofClass(syntax, false, new Set());
      const { initializer } = variable;
      if (initializer?.kind !== "Function") return initializer ? ofConstant(initializer) : [];
      if (initializer.form !== "function" || !initializer.receiver) return [];
      return [initializer, ...(this.prototypeFunctions.get(variable) ?? [])].map((body) => ({
        body,
        inline: body.policy?.inline,
      }));
    });
  }

  /** By C, the functions that the top level assigns with `C.prototype.key = function () {}`. */
  private get prototypeFunctions(): Map<Variable, IR.FunctionNode[]> {
    if (this.assigned) return this.assigned;
    const assigned = (this.assigned = new Map<Variable, IR.FunctionNode[]>());
    for (const { target, value } of this.module.root.body.flatMap((statement) => definitionIn(statement) ?? [])) {
      const holder = target.kind === "Member" && target.object.kind === "Member" ? target.object : undefined;
      if (holder?.object.kind === "Identifier" && staticKey(holder.key) === "prototype" && value?.kind === "Function")
        cached(assigned, holder.object.variable, () => []).push(value);
    }
    return assigned;
  }

  /** A base in another file cannot know that it is inherited, so it offers only what it would anyway. */
  private ofClass(syntax: TS.ClassLikeDeclaration, isInherited: boolean, seen: Set<TS.Node>): Member[] {
    if (seen.has(syntax)) return [];
    seen.add(syntax);
    const isFrozen = isInherited || this.isFrozen(syntax);
    const isHinted = isFrozen && !this.project.resolver.classes.frozen.isPlanned(syntax);
    const own = syntax.members.flatMap((member): Member[] => {
      const body = this.module.functions.get(member);
      // Whoever is handed a class may replace its unmarked statics, so those stay calls.
      if (!body || (isStatic(member) && (!ts.isFunctionLike(member) || (!isFrozen && !body.policy)))) return [];
      return [{ body, inline: body.policy?.inline ?? (isHinted ? "optimized" : undefined) }];
    });
    const heritage = baseClassOf(syntax);
    const name = heritage && unwrap(heritage);
    const variable = name && ts.isIdentifier(name) ? this.module.topLevel.get(name.text) : undefined;
    const base = variable && classSyntaxOf(variable);
    return [...own, ...(base ? this.ofClass(base, isFrozen, seen) : variable ? this.of(variable) : [])];
  }

  private isFrozen(syntax: TS.ClassLikeDeclaration | undefined): boolean {
    return !!syntax && this.project.resolver.classes.frozen.all.has(syntax);
  }

  /** The variables that other files can name, and the frozen classes whose instances they can be given. */
  get offered(): Variable[] {
    const variables = [...new Set(this.module.variables.values())];
    const shown = variables.filter((variable) => isExported(variable) || isDefaultExport(variable));
    const hidden = variables.filter((variable) => !shown.includes(variable) && this.isFrozen(classSyntaxOf(variable)));
    const typed = hidden.length > 0 ? declarationsInExportedTypes(this.module.file, this.project.checker) : undefined;
    return [...shown, ...hidden.filter((variable) => typed?.has(classSyntaxOf(variable) as TS.Node))];
  }

  /**
   * Whether a member is better left a call, because a link would cost its module an object that can be dissolved:
   *
   *   const temp = new Vec(0, 0);   class Body { push(force) { temp.copy(force).scale(2); ... } }
   */
  usesScratch(body: IR.FunctionNode): boolean {
    const owner = body.origin?.parent;
    if (!owner || !ts.isClassLike(owner)) return false;
    const holder = this.module.variables.get(owner);
    const isAskedFor = !!body.policy || (this.isFrozen(owner) && !!holder && isExported(holder));
    return summaryOf(body).free.some(
      ({ node: { variable } }) => this.isPrivateRecord(variable) && (!isAskedFor || this.isWritten(variable)),
    );
  }

  private isPrivateRecord({ module, exportName, isMutable, initializer }: Variable): boolean {
    if (module !== this.module || exportName !== undefined || isMutable || !initializer) return false;
    if (initializer.kind === "New") return builtinName(initializer.callee) === undefined;
    if (initializer.kind === "Object") return !find(initializer, (node) => node.kind === "Function");
    const maker = initializer.kind === "Call" && this.project.resolver.calleeOf(initializer.callee, false)?.body;
    return !!maker && summaryOf(maker).returnsRecord;
  }

  private isWritten(variable: Variable): boolean {
    if (!this.written) {
      const written = (this.written = new Set());
      walk(this.module.root, (node, parent) => {
        if (node.kind !== "Member" || node.object.kind !== "Identifier" || !parent) return;
        const held = node.object.variable;
        const isCalled = parent.kind === "Call" && parent.callee === node;
        if (isTargetOf(parent, node) || (isCalled && this.writesItself(held, staticKey(node.key)))) written.add(held);
      });
    }
    return this.written.has(variable);
  }

  private writesItself({ initializer }: Variable, name: string | undefined): boolean {
    const entity = initializer?.kind === "New" ? this.project.resolver.entityOf(initializer.callee) : undefined;
    if (!entity || !("kind" in entity)) return false;
    return !!classSyntaxOf(entity)?.members.some((member) => {
      const key = keyOfMember(member);
      const body = key?.kind === "Literal" && key.value === name && entity.module?.functions.get(member);
      const isStore = (node: IR.Node): boolean =>
        (node.kind === "Assign" || node.kind === "Update") && node.target.kind === "Member";
      return !!body && !!find(body, isStore);
    });
  }
}

/** `Object.freeze` protects every function in the literal. Without it, only a marker's author vouches for one. */
function ofConstant(initializer: IR.Expression): Member[] {
  const isFrozen = initializer.kind === "Call" && builtinName(initializer.callee) === "Object.freeze";
  const holder = isFrozen ? initializer.args[0] : initializer;
  return (holder?.kind === "Object" ? holder.properties : []).flatMap(({ value }): Member[] => {
    const isAlias = isFrozen && value.kind === "Identifier" && !value.variable.isMutable;
    const body = isAlias ? value.variable.initializer : value;
    return body?.kind === "Function" && (isFrozen || body.policy?.inline)
      ? [{ body, inline: body.policy?.inline }]
      : [];
  });
}

/** A generic type can unfold without end. */
const MOST_TYPES = 2_000;

/** The declarations of every type that a file's exports lead to. */
function declarationsInExportedTypes(file: TS.SourceFile, checker: TS.TypeChecker): Set<TS.Node> {
  const found = new Set<TS.Node>();
  const exports = checker.getExportsOfModule(checker.getSymbolAtLocation(file) as TS.Symbol);
  const types = new Set(
    exports.flatMap((each) => [checker.getTypeOfSymbol(each), checker.getDeclaredTypeOfSymbol(each)]),
  );
  for (const type of types) {
    if (types.size > MOST_TYPES) break;
    const declarations = type.symbol?.declarations ?? [];
    for (const declaration of declarations) found.add(declaration);
    const isOwn = declarations.some((declaration) => declaration.getSourceFile() === file);
    const signatures = isOwn ? [...type.getCallSignatures(), ...type.getConstructSignatures()] : [];
    const symbols = [...(isOwn ? type.getProperties() : []), ...signatures.flatMap(({ parameters }) => parameters)];
    const next = [
      ...(type.isUnionOrIntersection() ? type.types : []),
      ...((type as TS.ObjectType).objectFlags & ts.ObjectFlags.Reference
        ? checker.getTypeArguments(type as TS.TypeReference)
        : (type.aliasTypeArguments ?? [])),
      ...signatures.map((signature) => signature.getReturnType()),
      ...symbols.map((symbol) => checker.getTypeOfSymbol(symbol)),
    ];
    for (const each of next) types.add(each);
  }
  return found;
}

// The state shared while one file is lifted.
import type TS from "typescript";
import { reference } from "../ir/build";
import type * as IR from "../ir/nodes";
import { globalVariable, type Module, type NamespaceBlock, type Variable, type VariableKind } from "../ir/variables";
import { cached } from "../memo";
import { ts } from "../typescript";
import { Rules } from "./rules";
import { Scope } from "./scope";

export interface LiftHost {
  /** Absent for a published body, which belongs to no program. */
  checker?: TS.TypeChecker;
  options?: TS.CompilerOptions;
  isAlwaysStrict: boolean;
  /** A bundler or a runner compiles what we give back. */
  isHosted?: boolean;
  /** It is a file of a listed package, which is taken to load without an error. */
  isInstalled?: boolean;
  /** Whether the named module imports this one, directly or not. */
  importsBack(specifier: TS.StringLiteralLike): boolean;
  /** Variables that the file may use without declaring them. */
  given?: Variable[];
}

export interface JumpTarget {
  label: IR.Label;
  takes: "break" | "break and continue" | "name only";
}

/**
 * Deeper syntax is left as written, so that no pass can overflow the stack. The `never` markers in this folder keep
 * each level's frames small enough for that when we inline ourselves.
 */
export const MAX_NESTING = 400;

export class Lifter {
  scope = new Scope(undefined, undefined);
  readonly moduleScope = this.scope;
  namespace: NamespaceBlock | undefined;
  /** The function whose `this` is in force. */
  receiverOwner: IR.FunctionNode | undefined;
  readonly outerReceiver = globalVariable("this");
  jumpTargets: JumpTarget[] = [];
  readonly classes: TS.ClassLikeDeclaration[] = [];
  readonly classDeclarations: IR.ClassDeclaration[] = [];
  readonly liftedCalls = new Set<TS.Node>();
  readonly earlyImports = new Set<Variable>();
  readonly rules: Rules;
  nesting = 0;
  isStrict: boolean;

  constructor(
    readonly module: Module,
    readonly host: LiftHost,
  ) {
    this.isStrict = module.isStrict;
    this.rules = new Rules(module.file);
  }

  inScope<Result>(
    lift: (scope: Scope) => Result,
    owner = this.scope.owner,
    isOpen?: (variable: Variable) => boolean,
  ): Result {
    const outer = this.scope;
    const scope = (this.scope = new Scope(outer, owner));
    const result = lift(scope);
    scope.close(isOpen);
    for (const variable of scope.names.values())
      if (variable.isPinned) cached(this.module.pinnedLocals, variable.name, () => []).push(variable);
    this.scope = outer;
    return result;
  }

  lookUp(name: string): Variable | undefined {
    return this.scope.lookUp(name);
  }

  use(name: TS.Identifier): IR.Identifier {
    return this.useName(name.text, name);
  }

  useName(name: string, origin: TS.Node): IR.Identifier {
    const node = reference(this.outerReceiver, origin);
    if (!this.scope.resolve(name, node, this.scope.owner)) node.variable = globalVariable(name);
    if (this.earlyImports.has(node.variable)) node.isEarly = true;
    return node;
  }

  /** A name that is assigned to. */
  write(name: TS.Identifier): IR.Identifier {
    const node = this.use(name);
    noteAssignment(node.variable, name);
    // No variable stands for a function's own `arguments`, so an assignment to it cannot be followed.
    if (node.variable === globalVariable("arguments")) {
      this.makeDynamic(name, () => false);
      this.exposeParameters(name);
    }
    return node;
  }

  /** The name in a declaration whose value has just been lifted. */
  define(name: TS.Identifier, isVar = false): IR.Identifier {
    const variable = isVar ? this.lookUp(name.text) : this.scope.names.get(name.text);
    if (!variable) return this.use(name);
    if (!isVar) this.scope.markInitialized(variable);
    else if (isBlockScoped(variable)) this.makeDynamic(name, (other) => other === name.text);
    return reference(variable, name);
  }

  markerOn(node: TS.Node): IR.Call["marker"] {
    const marker = this.module.markers.calls.get(node);
    if (marker) this.liftedCalls.add(node);
    return marker;
  }

  /** Records that `cause` may read or assign any visible variable, or those for which `mayName` holds. */
  makeDynamic(cause: TS.Node, mayName: (name: string) => boolean = () => true): void {
    if (!this.scope.owner) this.module.dynamicScope ??= cause;
    for (const scope of this.scope.chain()) {
      if (scope.owner) scope.owner.dynamicScope ??= cause;
      for (const variable of scope.names.values()) if (mayName(variable.name)) expose(variable, cause);
    }
  }

  /** In sloppy code `arguments[0] = 1` assigns to the first parameter. */
  exposeParameters(cause: TS.Node): void {
    const parameters = [...this.scope.chain()].find(({ hasArguments }) => hasArguments);
    for (const variable of parameters?.names.values() ?? []) expose(variable, cause);
  }

  ownerOfPrivateName(name: string): TS.ClassLikeDeclaration | undefined {
    return this.classes.findLast((candidate) => declaresPrivateName(candidate, name));
  }
}

/** A `var` of its name is then an error, which TypeScript reports but emits. */
function isBlockScoped({ kind, declaration }: Variable): boolean {
  return isLexical(kind) && !(declaration && ts.isCatchClause(declaration.parent));
}

export function isLexical(kind: VariableKind): boolean {
  return kind === "let" || kind === "const" || kind === "class";
}

function expose(variable: Variable, cause: TS.Node): void {
  Object.assign(variable, { isPinned: true, isFixed: true, isCaptured: true });
  if (variable.kind !== "const" && variable.kind !== "import") noteAssignment(variable, cause);
}

function declaresPrivateName(declaration: TS.ClassLikeDeclaration, name: string): boolean {
  return declaration.members.some(
    (member) => member.name && ts.isPrivateIdentifier(member.name) && member.name.text === name,
  );
}

export function noteAssignment(variable: Variable, place: TS.Node): void {
  if (variable.kind === "global") return;
  variable.assignment ??= place;
  variable.isMutable = true;
  // Assigning to a const throws, which it would not if the variable were merged with another.
  if (variable.kind !== "let" && variable.kind !== "var" && variable.kind !== "parameter") variable.isFixed = true;
}

import type TS from "typescript";
import type { Markers, Policy } from "./policy";
import type { Block, Expression, FunctionNode } from "./nodes";

export type VariableKind =
  "const" | "let" | "var" | "parameter" | "function" | "class" | "enum" | "namespace" | "import" | "global" | "this";

/** A module as one file names it. */
export interface Gateway {
  importer: TS.SourceFile;
  specifier: TS.StringLiteralLike;
}

export interface ImportedName {
  gateway: Gateway;
  /** Export names from the module down: empty for the module's namespace. */
  path: string[];
}

export interface Variable {
  name: string;
  kind: VariableKind;
  /** The name in its declaration. */
  declaration?: TS.Node;
  /** Set for the variables of a module's or a namespace's top level. */
  module?: Module;
  /** The namespace block whose top level declares it. */
  container?: NamespaceBlock;
  /** The function of a package that declares it, and runs as the module loads. */
  wrapper?: TS.Node;
  /** Its export's name; in a namespace, its property's. */
  exportName?: string;
  imported?: ImportedName;
  /** What a name in a published body stands for. Without `imported`, no import of the client reaches it. */
  symbol?: TS.Symbol;
  /** The value it is declared with. */
  initializer?: Expression;
  /** The first place that assigns to it after its declaration. */
  assignment?: TS.Node;
  policy?: Policy;
  isMutable: boolean;
  /** Code outside its function can reach it. */
  isCaptured: boolean;
  /** Its spelling shows at run time or in syntax that we do not rewrite. */
  isPinned: boolean;
  /** Its declaration and its uses must stay as they are. */
  isFixed: boolean;
  /** Made by an expansion, so free to rename or remove. */
  isIntroduced: boolean;
  /** Its name is ours, so any name of the author's is better. */
  isNameless?: boolean;
  /** Declared with no value, yet assigned on every path before it is read. */
  isAlwaysAssigned?: boolean;
  /** Each assignment to it stands for a `return`: control goes straight on to its one use. */
  isResult?: boolean;
  /** A component's compiler turns its reads and writes into calls, so only its own file can name it. */
  isReactive?: boolean;
  /** A parameter that an expansion bound to a function literal. */
  isCallback?: boolean;
}

export interface NamespaceBlock {
  variable: Variable;
  origin: TS.ModuleDeclaration;
}

/** A lifted source file. It is never changed; passes work on a copy of `root`. */
export interface Module {
  file: TS.SourceFile;
  /** What TypeScript compiles it with, after us. */
  options: TS.CompilerOptions;
  target: TS.ScriptTarget;
  /** Another compiler than TypeScript's gets its JSX. */
  leavesJsx: boolean;
  markers: Markers;
  root: Block;
  /** The variables of the module's and its namespaces' top levels, by declaring node. */
  variables: Map<TS.Node, Variable>;
  topLevel: Map<string, Variable>;
  /** The pinned variables of every other scope, by name. */
  pinnedLocals: Map<string, Variable[]>;
  functions: Map<TS.Node, FunctionNode>;
  labelNames: Set<string>;
  isStrict: boolean;
  /** Its top-level names are globals. */
  isScript: boolean;
  /** A JavaScript file of the project with `require` or `exports`, which can take no `import` or `export`. */
  isCommonJs: boolean;
  dynamicScope?: TS.Node;
  /** Tagged templates, and calls in syntax that is emitted as written. None can be expanded. */
  fixedCalls: Map<TS.Node, Expression | undefined>;
}

export function createVariable(name: string, kind: VariableKind, traits?: Partial<Variable>): Variable {
  // With every field present from the start, the engine gives all variables one layout.
  const variable: Variable = {
    name,
    kind,
    declaration: undefined,
    module: undefined,
    container: undefined,
    wrapper: undefined,
    exportName: undefined,
    imported: undefined,
    symbol: undefined,
    initializer: undefined,
    assignment: undefined,
    policy: undefined,
    isMutable: false,
    isCaptured: false,
    isPinned: false,
    isFixed: false,
    isIntroduced: false,
    isNameless: false,
    isAlwaysAssigned: false,
    isResult: false,
    isReactive: false,
    isCallback: false,
  };
  return traits ? Object.assign(variable, traits) : variable;
}

export function temporary(name: string, traits?: Partial<Variable>): Variable {
  const variable = createVariable(name, "let", traits);
  variable.isIntroduced = true;
  return variable;
}

/** Whether it lives only as a property of its namespace, so that calling it passes the namespace as `this`. */
export function isNamespaceProperty({ container, exportName, kind }: Variable): boolean {
  return !!container && exportName !== undefined && kind !== "function" && kind !== "class";
}

const globals = new Map<string, Variable>();

export function globalVariable(name: string): Variable {
  let variable = globals.get(name);
  if (!variable) {
    variable = createVariable(name, "global", { isMutable: true, isCaptured: true, isPinned: true, isFixed: true });
    globals.set(name, variable);
  }
  return variable;
}

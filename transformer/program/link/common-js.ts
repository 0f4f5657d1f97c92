// Links between the project's CommonJS files. They are accessors of one object, which the exports hold under a symbol,
// since code that wraps each of `Object.getOwnPropertyNames(lib)` would find a name. A caller reads one that cannot
// change once:
//
//   Object.defineProperty(module.exports, Symbol.for("__inline_0a1b2c3d_"), { value: {} });
//   Object.defineProperty(module.exports[Symbol.for("__inline_0a1b2c3d_")], "__inline_0a1b2c3d_TABLE", { get: () => TABLE });
//   const TABLE = require("./lib")[Symbol.for("__inline_0a1b2c3d_")].__inline_0a1b2c3d_TABLE;
import type TS from "typescript";
import { call, literal, member } from "../../ir/build";
import type * as IR from "../../ir/nodes";
import { walk } from "../../ir/traverse";
import type { Module, Variable } from "../../ir/variables";
import { assignsExports, isOnlyTested, specifierRequiredBy } from "../../lift/common-js";
import { reachGlobal } from "../../lower/implied-globals";
import { cached } from "../../memo";
import { ts, unwrap, walkSyntax } from "../../typescript";
import { OPEN } from "../model/flow";
import type { WithModels } from "../model/models";
import type { WithGraph } from "./graph";
import { linkName } from "./names";
import { pathBetween } from "./specifiers";

const prologues = new WeakMap<TS.SourceFile, TS.Statement[]>();

/** The directives and `require`s that open the file. None of its own code has run when they end. */
export function prologueOf(file: TS.SourceFile): TS.Statement[] {
  return cached(prologues, file, () => {
    const end = file.statements.findIndex((statement) => !requiredIn(statement));
    return file.statements.slice(0, end < 0 ? undefined : end);
  });
}

/** Undefined for a statement that does anything else. */
function requiredIn(statement: TS.Statement): TS.StringLiteralLike[] | undefined {
  if (ts.isExpressionStatement(statement) && ts.isStringLiteral(statement.expression)) return [];
  const isPlain = (name: TS.BindingName): boolean =>
    ts.isIdentifier(name) ||
    (ts.isObjectBindingPattern(name) &&
      name.elements.every(
        (each) =>
          !each.initializer && each.propertyName?.kind !== ts.SyntaxKind.ComputedPropertyName && isPlain(each.name),
      ));
  const values = ts.isVariableStatement(statement)
    ? statement.declarationList.declarations.map(({ name, initializer }) => (isPlain(name) ? initializer : undefined))
    : [ts.isExpressionStatement(statement) ? statement.expression : undefined];
  const specifiers = values.map(specifierRequiredBy);
  return specifiers.every((each) => !!each) ? specifiers : undefined;
}

export function afterPrologue(root: IR.Block, { file }: Module, statements: IR.Statement[]): void {
  const prologue = new Set<TS.Node | undefined>(prologueOf(file));
  const start = root.body.findLastIndex(({ anchor }) => prologue.has(anchor)) + 1;
  root.body = root.body.toSpliced(start, 0, ...statements);
}

/** The key under which the file with this id keeps its links, as `module` can write it. */
export function keyOfLinks(id: string, module: Module): IR.Expression {
  return call(member(reachGlobal("Symbol", module), "for"), [literal(linkName("alias", "", id))], true);
}

/** How the module can require a file that has finished loading by the end of its prologue. */
export function specifierOfLoaded(module: Module, home: TS.SourceFile, project: WithGraph): string | undefined {
  const { graph } = project;
  const reached = new Set([module.file]);
  for (const file of reached) {
    if (!project.moduleOf(file).isCommonJs || project.moduleOf(file).topLevel.has("require")) continue;
    for (const specifier of graph.isInLoop(file) ? [] : prologueOf(file).flatMap((each) => requiredIn(each) ?? [])) {
      const target = graph.targetOf(specifier, file);
      if (target === home && file === module.file) return specifier.text;
      // Only a path is sure to lead to the same file from elsewhere, and `rootDirs` moves files.
      if (!target || !project.isOwn(target) || !specifier.text.startsWith(".") || project.options.rootDirs) continue;
      if (target === home) return /\.c?js$/.test(home.fileName) ? pathBetween(module.file, home) : undefined;
      reached.add(target);
    }
  }
  return undefined;
}

export interface Exports {
  /** The statements that assign to `module.exports` or to a property of it. */
  statements: Set<TS.Node | undefined>;
  /** The one that replaces the object. */
  replacement?: TS.Node;
}

/** Undefined unless the file's importers are sure to get an object of its own making, which can take another property. */
export function exportsOf(module: Module, project: WithModels): Exports | undefined {
  const { file, topLevel, dynamicScope } = module;
  if (dynamicScope || ["module", "exports", "Object"].some((name) => topLevel.has(name))) return undefined;
  // In a loop, another file may have frozen the object by the end of the prologue. ES5 has no symbols.
  if (project.graph.isInLoop(file) || project.target < ts.ScriptTarget.ES2015) return undefined;
  const found: Exports = { statements: new Set() };
  for (const statement of file.statements) {
    const assignment = ts.isExpressionStatement(statement) && statement.expression;
    if (!assignment || !assignsExports(assignment)) continue;
    found.statements.add(statement);
    if (assignment.left.getText() !== "module.exports") continue;
    if (found.replacement || !isFresh(assignment.right, module, project)) return undefined;
    found.replacement = statement;
  }
  let isPlain = found.statements.size > 0;
  walkSyntax(file, (node) => {
    if (ts.isReturnStatement(node)) isPlain &&= !!ts.findAncestor(node, ts.isFunctionLike);
    const { parent } = node;
    if (!ts.isIdentifier(node) || node.text !== "module" || (parent as TS.NamedDeclaration).name === node) return;
    if (isOnlyTested(node)) return;
    const isOnlyRead =
      ts.isPropertyAccessExpression(parent) &&
      (parent.name.text !== "exports" || ts.isPropertyAccessExpression(parent.parent));
    isPlain &&= isOnlyRead || parent.parent.parent === found.replacement;
  });
  return isPlain ? found : undefined;
}

function isFresh(written: TS.Expression, module: Module, { models }: WithModels): boolean {
  const value = unwrap(written);
  if (!ts.isIdentifier(value)) return ts.isObjectLiteralExpression(value) || ts.isFunctionLike(value);
  const { kind, isMutable, declaration } = module.topLevel.get(value.text) ?? ({} as Partial<Variable>);
  if (isMutable || (kind !== "class" && kind !== "function")) return false;
  // Whoever is handed it may freeze it.
  const made = models.of(module).madeBy(declaration);
  return !!made && !made.isFrozen && made.exposure !== OPEN;
}

/** The functions and the module's variables that its exports are given. */
export function assignedToExports(
  module: Module,
  { statements }: Exports,
): { functions: IR.FunctionNode[]; variables: Variable[] } {
  const [functions, variables]: [IR.FunctionNode[], Variable[]] = [[], []];
  for (const statement of module.root.body.filter(({ anchor, origin }) => statements.has(anchor ?? origin))) {
    walk(statement, (node) => {
      const variable = node.kind === "Identifier" && node.variable.module === module ? node.variable : undefined;
      const value = variable ? variable.initializer : node;
      if (variable) variables.push(variable);
      if (value?.kind === "Function") functions.push(value);
      return node.kind !== "Function";
    });
  }
  return { functions, variables };
}

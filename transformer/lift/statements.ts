import type TS from "typescript";
import { reference } from "../ir/build";
import type * as IR from "../ir/nodes";
import { append, boundVariables } from "../ir/traverse";
import { hasModifier, isErased, runsCodeWhenDefined, ts, unwrap } from "../typescript";
import { liftAsAssignments, repeatsCatchParameter } from "./catch-vars";
import { liftControl } from "./control";
import { declareStatements, DEFAULT, keywordOf } from "./declarations";
import { liftExpression, liftNamed } from "./expressions";
import { liftForeignLabel } from "./foreign";
import { liftFunction } from "./functions";
import { MAX_NESTING, noteAssignment, type Lifter } from "./lifter";
import { liftModuleSyntax, opaque } from "./module-syntax";
import { liftBindingName } from "./patterns";
import { isMemberOfMath, isOnlyCalledInItsBlock, noteMembersOfMath } from "./known-values";
import { liftClass, pinNames } from "./verbatim";

export function isDirective(statements: readonly TS.Statement[], index: number): boolean {
  for (; index >= 0; index--) {
    const statement = statements[index];
    if (!ts.isExpressionStatement(statement) || !ts.isStringLiteral(statement.expression)) return false;
  }
  return true;
}

/** Lifts statements whose declarations the current scope already holds. */
export function liftStatements(
  lifter: Lifter,
  statements: readonly TS.Statement[],
  mayHaveDirectives = false,
): IR.Statement[] {
  const lifted: IR.Statement[] = [];
  statements.forEach((statement, index) => {
    lifter.scope.step++;
    const parts =
      mayHaveDirectives && isDirective(statements, index) ? [opaque(statement)] : liftStatement(lifter, statement);
    for (const part of parts) {
      part.origin ??= statement;
      part.anchor = statement;
    }
    append(lifted, parts);
  });
  return lifted;
}

/** A block, or the single statement that stands for one. */
/* @inline never */
export function liftBlock(lifter: Lifter, node: TS.Statement): IR.Statement[] {
  const statements = ts.isBlock(node) ? node.statements : [node];
  return lifter.inScope(() => {
    declareBlock(lifter, statements);
    return liftStatements(lifter, statements);
  });
}

export function declareBlock(lifter: Lifter, statements: readonly TS.Statement[]): void {
  declareStatements(lifter, statements);
  // In sloppy code a function in a block also assigns to a variable outside it.
  const leaking = lifter.isStrict ? undefined : statements.find(ts.isFunctionDeclaration);
  if (leaking) lifter.makeDynamic(leaking, (name) => name === leaking.name?.text);
}

function liftStatement(lifter: Lifter, node: TS.Statement): IR.Statement[] {
  if (ts.isEmptyStatement(node)) return [];
  if (isErased(node) || ts.isDebuggerStatement(node)) return [opaque(node)];
  if (lifter.nesting > MAX_NESTING || ts.isWithStatement(node) || hasSloppyHeader(node) || hasLetAsBody(node)) {
    lifter.makeDynamic(node, (name) => name === "let");
    return [opaque(node, pinNames(lifter, node, true))];
  }
  if (ts.isExpressionStatement(node)) return [{ kind: "Expression", value: liftExpression(lifter, node.expression) }];
  if (ts.isVariableStatement(node)) {
    const isExported = hasModifier(node, ts.SyntaxKind.ExportKeyword);
    return liftDeclarators(lifter, node.declarationList).map((part) =>
      part.kind === "Declare" ? Object.assign(part, { isExported }) : part,
    );
  }
  if (ts.isReturnStatement(node))
    return [{ kind: "Return", value: node.expression && liftExpression(lifter, node.expression) }];
  if (ts.isThrowStatement(node)) return [{ kind: "Throw", value: liftExpression(lifter, node.expression) }];
  if (ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node)) return [liftNamedDeclaration(lifter, node)];

  lifter.nesting++;
  const lifted = liftModuleSyntax(lifter, node) ?? liftForeignLabel(lifter, node) ?? liftControl(lifter, node, []);
  lifter.nesting--;
  return [lifted];
}

/** In `while (test) let`, a line break and `{}`, the word is a variable's name. TypeScript takes it for a declaration. */
function hasLetAsBody(node: TS.Statement): boolean {
  const { statement, thenStatement, elseStatement } = node as Partial<
    Pick<TS.IfStatement, "thenStatement" | "elseStatement"> & Pick<TS.WhileStatement, "statement">
  >;
  return [statement, thenStatement, elseStatement].some(
    (body) => body && ts.isVariableStatement(body) && keywordOf(body.declarationList) === "let",
  );
}

/** `for (var key = first() in table)`, or `for (let in table)` with a variable called `let`. */
function hasSloppyHeader(node: TS.Statement): boolean {
  if (ts.isLabeledStatement(node)) return hasSloppyHeader(node.statement);
  if (!(ts.isForInStatement(node) || ts.isForOfStatement(node)) || !ts.isVariableDeclarationList(node.initializer))
    return false;
  const { declarations } = node.initializer;
  return declarations.length !== 1 || !!declarations[0].initializer;
}

function liftNamedDeclaration(lifter: Lifter, node: TS.FunctionDeclaration | TS.ClassDeclaration): IR.Statement {
  const { scope } = lifter;
  const variable = lifter.lookUp(node.name?.text ?? DEFAULT);
  if (!variable) throw new Error("A declaration was not entered in its scope.");
  const id = reference(variable, node.name);
  if (ts.isFunctionDeclaration(node)) {
    scope.markDormant(variable);
    const value = (variable.initializer = liftFunction(lifter, node));
    return { kind: "FunctionDeclaration", id, value, isExported: hasModifier(node, ts.SyntaxKind.ExportKeyword) };
  }
  if (!runsCodeWhenDefined(node)) scope.markDormant(variable);
  const value = liftClass(lifter, node);
  scope.markInitialized(variable);
  const declaration: IR.ClassDeclaration = { kind: "ClassDeclaration", id, value };
  lifter.classDeclarations.push(declaration);
  return declaration;
}

/* @inline never */
export function liftDeclarators(lifter: Lifter, list: TS.VariableDeclarationList): IR.Statement[] {
  const keyword = keywordOf(list);
  if (keyword === "var" && repeatsCatchParameter(lifter, list)) return [liftAsAssignments(lifter, list)];
  // A function made in a `for` header keeps the first turn's variables, so its body cannot run on a later turn's.
  const isStatement = ts.isVariableStatement(list.parent);
  // A script's names are globals, which another script may assign to.
  const isOfModule = isStatement && lifter.scope === lifter.moduleScope && !lifter.module.isScript;
  return list.declarations.map((node) => {
    const { scope } = lifter;
    const variable = ts.isIdentifier(node.name) ? lifter.lookUp(node.name.text) : undefined;
    const isFunction = !!node.initializer && ts.isFunctionLike(unwrap(node.initializer));
    const isDefinition = !!variable && variable.declaration === node && scope.names.get(variable.name) === variable;
    if (isDefinition && isFunction && isStatement) scope.markDormant(variable);

    const value = node.initializer && liftNamed(lifter, node.initializer, node.name);
    const target = liftBindingName(lifter, node.name, keyword === "var");
    if (isDefinition && isStatement) variable.initializer = value;
    if (keyword === "const" && isOfModule) noteMembersOfMath(target, value);
    if (keyword === "var" && value) {
      const isOfBlock = !isDefinition && isFunction && isStatement && variable?.declaration === node;
      if (isOfBlock && isOnlyCalledInItsBlock(node)) variable.initializer = value;
      else if (!isDefinition) for (const assigned of boundVariables(target)) noteAssignment(assigned, node);
      else if (isFunction || (isOfModule && isMemberOfMath(value))) scope.markInitialized(variable);
      else variable.initializer = undefined;
    }
    return { kind: "Declare", keyword, target, value, origin: node };
  });
}

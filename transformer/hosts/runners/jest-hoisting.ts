// `jest.mock("./clock")` must run before the `require` that an import has become, as it does under babel-jest.
//
// babel-jest's own plugin does not serve. It would not know an imported `jest` once TypeScript has compiled the import,
// and it refuses a factory that names anything outside itself, as one does that holds a copy or a compiler's helper.
import type TS from "typescript";
import type { Compiler } from "../compiler";

const HOISTED = new Set(["mock", "unmock", "deepUnmock", "enableAutomock", "disableAutomock"]);
const GLOBAL_CONSTANTS = new Set(["undefined", "NaN", "Infinity"]);

/** It runs after TypeScript's own transformers, where an imported name is still spelt as it was written. */
export function hoistMocks(ts: Compiler): TS.TransformerFactory<TS.SourceFile> {
  return (context) => (file) => {
    if (!file.text.includes("jest")) return file;
    const hoisting = new Hoisting(ts, ts.getOriginalNode(file) as TS.SourceFile);
    const visit = (node: TS.Node): TS.Node => {
      const visited = ts.visitEachChild(node, visit, context);
      return ts.isBlock(visited) ? ts.factory.updateBlock(visited, hoisting.sorted(visited.statements)) : visited;
    };
    const visited = ts.visitEachChild(file, visit, context);
    return ts.factory.updateSourceFile(visited, hoisting.sorted(visited.statements));
  };
}

class Hoisting {
  /** The ways in which the file can spell the object, such as `jest` and `globals.jest`. */
  private readonly spellings = new Set(["jest"]);

  constructor(
    private readonly ts: Compiler,
    file: TS.SourceFile,
  ) {
    for (const statement of file.statements) {
      const bindings = this.importsGlobals(statement) && statement.importClause?.namedBindings;
      if (!bindings) continue;
      if (ts.isNamespaceImport(bindings)) this.spellings.add(`${bindings.name.text}.jest`);
      else
        for (const { name, propertyName } of bindings.elements)
          if (propertyName?.text === "jest") this.spellings.add(name.text);
    }
  }

  sorted(given: readonly TS.Statement[]): readonly TS.Statement[] {
    const { ts } = this;
    const calls = given.filter((each) => ts.isExpressionStatement(each) && this.isHoistedCall(each.expression));
    if (calls.length === 0) return given;
    const statements = given.flatMap((each) => this.oneByOne(each));
    const constants = this.constantsReadBy(calls, statements);
    const rankOf = (statement: TS.Statement): number => {
      if (ts.isExpressionStatement(statement) && ts.isStringLiteral(statement.expression)) return 0;
      if (this.importsGlobals(ts.getOriginalNode(statement))) return 1;
      return constants.has(statement) ? 2 : calls.includes(statement) ? 3 : 4;
    };
    return statements.toSorted((a, b) => rankOf(a) - rankOf(b));
  }

  private importsGlobals(node: TS.Node): node is TS.ImportDeclaration {
    return this.ts.isImportDeclaration(node) && (node.moduleSpecifier as TS.StringLiteral).text === "@jest/globals";
  }

  private isHoistedCall(node: TS.Node): boolean {
    const { ts } = this;
    const spelt = (part: TS.Node): string =>
      ts.isIdentifier(part)
        ? part.text
        : ts.isPropertyAccessExpression(part)
          ? `${spelt(part.expression)}.${part.name.text}`
          : "";
    if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return false;
    const { expression: object, name } = node.expression;
    return HOISTED.has(name.text) && (this.spellings.has(spelt(object)) || this.isHoistedCall(object));
  }

  /** In `const LIMIT = 5, clock = start();` only the first may move. */
  private oneByOne(statement: TS.Statement): TS.Statement[] {
    const { ts } = this;
    if (!ts.isVariableStatement(statement) || statement.declarationList.declarations.length === 1) return [statement];
    const { declarations, flags } = statement.declarationList;
    return declarations.map((each) => {
      const list = ts.factory.createVariableDeclarationList([each], flags);
      return ts.setSourceMapRange(ts.factory.createVariableStatement(undefined, list), each);
    });
  }

  /** A factory runs at the first `require`, so the constants that it reads go before that, if they can go anywhere. */
  private constantsReadBy(calls: TS.Statement[], statements: TS.Statement[]): Set<TS.Statement> {
    const { ts } = this;
    const movable = new Map<string, TS.Statement>();
    const functions = statements.flatMap((each) => (ts.isFunctionDeclaration(each) && each.name?.text) || []);
    const isKnown = (name: string): boolean =>
      movable.has(name) || functions.includes(name) || GLOBAL_CONSTANTS.has(name);
    for (const statement of statements.filter(ts.isVariableStatement)) {
      const [{ name, initializer }] = statement.declarationList.declarations;
      if (ts.isIdentifier(name) && initializer && this.isPure(initializer, isKnown))
        if (!this.isAssigned(name.text, statements)) movable.set(name.text, statement);
    }
    const readers = new Set(calls);
    const visit = (node: TS.Node): void => {
      if (ts.isIdentifier(node) && movable.has(node.text)) readers.add(movable.get(node.text) as TS.Statement);
      if (ts.isPropertyAccessExpression(node)) visit(node.expression);
      else ts.forEachChild(node, visit);
    };
    for (const reader of readers) visit(reader);
    return new Set([...readers].slice(calls.length));
  }

  private isPure(node: TS.Node, isKnown: (name: string) => boolean): boolean {
    const { ts } = this;
    const { SyntaxKind: Kind } = ts;
    if (ts.isIdentifier(node)) return isKnown(node.text);
    if (node.kind <= Kind.LastToken) return node.kind !== Kind.ThisKeyword;
    if (ts.isFunctionLike(node) || ts.isPropertyAssignment(node)) {
      const { name, initializer } = node as Partial<TS.PropertyAssignment>;
      if (name && ts.isComputedPropertyName(name) && !this.isPure(name.expression, isKnown)) return false;
      return !initializer || this.isPure(initializer, isKnown);
    }
    const joinsValues = [
      ...[Kind.ArrayLiteralExpression, Kind.ObjectLiteralExpression, Kind.ShorthandPropertyAssignment],
      ...[Kind.BinaryExpression, Kind.PrefixUnaryExpression, Kind.TypeOfExpression, Kind.VoidExpression],
      ...[Kind.TemplateExpression, Kind.TemplateSpan, Kind.ParenthesizedExpression, Kind.PartiallyEmittedExpression],
    ].includes(node.kind);
    return joinsValues && !ts.forEachChild(node, (child) => !this.isPure(child, isKnown));
  }

  /** By name, whatever shadows it. */
  private isAssigned(name: string, statements: TS.Statement[]): boolean {
    const { ts } = this;
    const { SyntaxKind: Kind } = ts;
    const names = (node: TS.Node): boolean =>
      ts.isIdentifier(node)
        ? node.text === name
        : !ts.isPropertyAccessExpression(node) && !!ts.forEachChild(node, names);
    const assigns = (node: TS.Node): boolean => {
      const { left, operatorToken } = node as Partial<TS.BinaryExpression>;
      const { operand, operator } = node as Partial<TS.PrefixUnaryExpression>;
      const kind = operatorToken?.kind ?? Kind.Unknown;
      const isUpdate = operator === Kind.PlusPlusToken || operator === Kind.MinusMinusToken;
      const target = kind >= Kind.FirstAssignment && kind <= Kind.LastAssignment ? left : isUpdate && operand;
      return (!!target && names(target)) || !!ts.forEachChild(node, assigns);
    };
    return statements.some(assigns);
  }
}

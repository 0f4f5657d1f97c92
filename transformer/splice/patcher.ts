// Compares a file with what it became, and finds small edits that turn the text of one into the other.
import type TS from "typescript";
import { realParameters } from "../lift/functions";
import { cached } from "../memo";
import { childrenOf, hasModifier, ts } from "../typescript";
import { print } from "./print";
import { edited, joined, plain, type Edit, type MarkedText } from "./text";

type Pair = [before: TS.Node, after: TS.Node];
type StatementList = TS.SourceFile | TS.Block | TS.ModuleBlock;

export class Patcher {
  constructor(
    private readonly file: TS.SourceFile,
    /** The author's statement that each new one came out of. */
    private readonly anchors: Map<TS.Node, TS.Node>,
  ) {}

  editsBetween(before: TS.Node, after: TS.Node): Edit[] {
    if (before === after) return [];
    if (isStatementList(before) && isStatementList(after)) return this.editsInList(before, after.statements);
    const edits = ts.getOriginalNode(after) === before ? this.editsInParts(after) : undefined;
    return edits ?? [this.replacement(before, this.printed(after, before))];
  }

  /** For a node that is still its original, but for some of its parts. */
  private editsInParts(after: TS.Node): Edit[] | undefined {
    const before = ts.getOriginalNode(after);
    const isOwn = before.kind === after.kind && ts.isParseTreeNode(before) && before.getSourceFile() === this.file;
    const pairs = isOwn ? changedParts(before, after) : undefined;
    return pairs?.flatMap(([old, part]) => this.editsBetween(old, part));
  }

  private editsInList(list: StatementList, statements: readonly TS.Statement[]): Edit[] {
    const before = list.statements;
    const indexes = new Map<TS.Node | undefined, number>(before.map((statement, index) => [statement, index]));
    const groups = new Map<number, TS.Statement[]>();
    let current = 0;
    for (const statement of statements) {
      const own = indexes.get(ts.getOriginalNode(statement));
      // A statement with no source, or one that moved down, goes with the one before it.
      current = Math.max(current, own ?? indexes.get(this.anchorOf(statement)) ?? 0);
      if (!ts.isNotEmittedStatement(statement)) cached(groups, current, () => []).push(statement);
    }
    if (before.length === 0) {
      const lines = statements.flatMap((statement) => [plain("\n"), this.printed(statement, list)]);
      return [{ start: before.pos, end: before.pos, ...joined(lines) }];
    }
    return before.flatMap((old, index) => this.editsOfStatement(old, groups.get(index) ?? [], before[index - 1]));
  }

  private anchorOf(node: TS.Node & { original?: TS.Node }): TS.Node | undefined {
    return this.anchors.get(node) ?? (node.original && this.anchorOf(node.original));
  }

  private editsOfStatement(old: TS.Statement, group: TS.Statement[], previous: TS.Statement | undefined): Edit[] {
    // With nothing in its place, `/* @__NO_SIDE_EFFECTS__ */` before it would pass to the next function.
    if (group.length === 0) return [this.replacement(old, plain(";"))];
    const lineBreak = plain(`\n${this.indentationOf(old)}`);
    const lines = (list: TS.Statement[]): MarkedText[] => list.flatMap((each) => [lineBreak, this.printed(each, old)]);
    const [first, ...rest] = group;
    const inPlace = first === old ? [] : this.editsInPlace(old, first);
    if (inPlace) {
      const closing = plain(this.lacksSemicolon(old) ? ";" : "");
      const added = { start: old.end, end: old.end, ...joined([closing, ...lines(rest)]) };
      const isSame = first === old && rest.length === 0;
      return isSame ? [] : [...inPlace, added];
    }
    // `a = b` with no semicolon would run on into `(c = d).e();`, or into `;` that stands for a dropped statement.
    const opening = plain(previous && this.lacksSemicolon(previous) ? ";" : "");
    return [this.replacement(old, joined([opening, ...lines(group).slice(1)]))];
  }

  private editsInPlace(old: TS.Statement, statement: TS.Statement): Edit[] | undefined {
    if (ts.getOriginalNode(statement) === old) return this.editsInParts(statement);
    const pairs = changedInitializers(old, statement);
    return pairs?.flatMap(([before, after]) => this.editsBetween(before, after));
  }

  private replacement(old: TS.Node, text: MarkedText): Edit {
    const start = old.getStart(this.file);
    return {
      start,
      end: old.end,
      text: text.text,
      marks: [{ at: 0, file: this.file, position: start }, ...text.marks],
    };
  }

  private printed(root: TS.Node, place: TS.Node): MarkedText {
    const depth = Math.ceil(this.indentationOf(place).length / 4);
    return print(root, this.file, depth, (node) => this.authorsText(node));
  }

  private authorsText(node: TS.Node): MarkedText | undefined {
    const isCode = ts.isStatement(node) || ts.isExpression(node) || ts.isClassElement(node) || ts.isParameter(node);
    if (!isCode || ts.isIdentifier(node) || ts.isOmittedExpression(node)) return undefined;
    const before = ts.getOriginalNode(node);
    const edits = ts.isParseTreeNode(node) ? [] : this.editsInParts(node);
    if (!edits) return undefined;
    const text = edited(this.file, edits, before.getStart(this.file), before.end);
    return ts.isStatement(before) && this.lacksSemicolon(before) ? joined([text, plain(";")]) : text;
  }

  private lacksSemicolon(statement: TS.Node): boolean {
    if (this.file.text[statement.end - 1] === ";") return false;
    if (ts.isIfStatement(statement)) return this.lacksSemicolon(statement.elseStatement ?? statement.thenStatement);
    if ("statement" in statement && !ts.isDoStatement(statement))
      return this.lacksSemicolon(statement.statement as TS.Node);
    const endsInBlock = ["body", "statements", "members", "caseBlock", "tryBlock"].some(
      (key) => (statement as unknown as Record<string, unknown>)[key],
    );
    return !endsInBlock;
  }

  private indentationOf(node: TS.Node): string {
    const start = node.getStart(this.file);
    const { character } = this.file.getLineAndCharacterOfPosition(start);
    return /^[ \t]*/.exec(this.file.text.slice(start - character, Math.min(start, start - character + 80)))?.[0] ?? "";
  }
}

function isStatementList(node: TS.Node): node is StatementList {
  return ts.isSourceFile(node) || ts.isBlock(node) || ts.isModuleBlock(node);
}

/** The parts of a rebuilt node beside their originals, if nothing else about it differs. */
function changedParts(before: TS.Node, after: TS.Node): Pair[] | undefined {
  // Only the factory's `update` functions give a node its original's range, and they change nothing but children.
  if (after.pos === before.pos && after.end === before.end) {
    const [old, parts] = [childrenOf(before), childrenOf(after)];
    const isSameShape = old.length === parts.length && !ts.isImportDeclaration(before);
    return isSameShape ? old.map((child, index) => [child, parts[index]]) : undefined;
  }
  if (!ts.isFunctionLike(before)) return undefined;
  const [old, rebuilt] = [before, after] as TS.FunctionLikeDeclaration[];
  const parameters = realParameters(old);
  const hasSameHead =
    isExported(old) === isExported(rebuilt) &&
    nameOf(old) === nameOf(rebuilt) &&
    !(old.name && ts.isComputedPropertyName(old.name)) &&
    parameters.length === rebuilt.parameters.length &&
    parameters.every((parameter, index) => parameter === rebuilt.parameters[index]);
  return hasSameHead && old.body && rebuilt.body ? [[old.body, rebuilt.body]] : undefined;
}

/** `const size: Size = twice(n)` keeps its type when only the value changes. */
function changedInitializers(before: TS.Statement, after: TS.Statement): Pair[] | undefined {
  if (!ts.isVariableStatement(before) || !ts.isVariableStatement(after)) return undefined;
  const [old, rebuilt] = [before.declarationList, after.declarationList];
  const hasSameHead =
    isExported(before) === isExported(after) &&
    (old.flags & ts.NodeFlags.BlockScoped) === (rebuilt.flags & ts.NodeFlags.BlockScoped) &&
    old.declarations.length === rebuilt.declarations.length;
  if (!hasSameHead) return undefined;
  const pairs: Pair[] = [];
  for (const [index, declaration] of old.declarations.entries()) {
    const other = rebuilt.declarations[index];
    if (!ts.isIdentifier(declaration.name) || nameOf(declaration) !== nameOf(other)) return undefined;
    if (declaration.initializer && other.initializer) pairs.push([declaration.initializer, other.initializer]);
    else if (declaration.initializer || other.initializer) return undefined;
  }
  return pairs;
}

function isExported(node: TS.Node): boolean {
  return hasModifier(node, ts.SyntaxKind.ExportKeyword);
}

function nameOf({ name }: TS.NamedDeclaration): string | undefined {
  return name && "text" in name ? name.text : undefined;
}

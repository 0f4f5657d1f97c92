import type TS from "typescript";
import type * as IR from "../ir/nodes";
import type { Module, Variable } from "../ir/variables";
import { ts } from "../typescript";
import { Lowerer, type LowerOptions } from "./lowerer";
import type { Names } from "./names";
import { lowerStatements } from "./statements";

/** What lowering needs to know of the build. */
export interface LowerHost {
  target: TS.ScriptTarget;
  packages: { isPublished(file: TS.SourceFile): boolean };
}

/** TypeScript's own answer to which bindings it would keep. It asks no more once we have changed the statement. */
export interface Elision {
  isReferencedAliasDeclaration(node: TS.Node): boolean;
  isValueAliasDeclaration(node: TS.Node): boolean;
}

type Spell = (variable: Variable) => TS.Identifier;

/** Has the last word on the file's imports and exports. */
export interface ModuleStatementWriter {
  /** What is emitted for one of the file's own top-level statements. */
  rewrite(statement: TS.Statement, identifier: Spell, elision: Elision): TS.Statement[];
  /** The statements that end the file. */
  closing(identifier: Spell): TS.Statement[];
}

/** A file after every pass. */
export interface Rewritten {
  module: Module;
  root: IR.Block;
  names: Names;
  moduleStatements: ModuleStatementWriter;
  /** The legal comments that go before the file's own top-level statements. */
  notices: Map<TS.Node | undefined, string[]>;
}

export interface Mapping extends Pick<LowerOptions, "onStatement"> {
  writesMap?: boolean;
}

export function lowerFile(
  host: LowerHost,
  { module, root, names, moduleStatements, notices }: Rewritten,
  elision: Elision,
  { writesMap, onStatement }: Mapping,
): TS.SourceFile {
  const { file } = module;
  const isMapped = writesMap ? (source: TS.SourceFile): boolean => !host.packages.isPublished(source) : undefined;
  const [unwritten, noticesOf] = [new Map(notices), new Map<TS.Node, string[] | undefined>()];
  const noteStatement: LowerOptions["onStatement"] = (source, emitted) => {
    if (unwritten.has(source)) noticesOf.set(emitted, unwritten.get(source));
    unwritten.delete(source);
    onStatement?.(source, emitted);
  };
  const lowerer = new Lowerer(root, names, module, { target: host.target, isMapped, onStatement: noteStatement });
  const identifier = (variable: Variable): TS.Identifier => lowerer.identifier(variable);
  const statements = lowerStatements(lowerer, root.body).flatMap((statement) => [
    ...(noticesOf.get(statement) ?? []).map((text) => commentStatement(text, module)),
    ...moduleStatements.rewrite(statement, identifier, elision),
  ]);
  statements.push(...moduleStatements.closing(identifier));
  return ts.factory.updateSourceFile(file, ts.setTextRange(ts.factory.createNodeArray(statements), file.statements));
}

function commentStatement(text: string, { options }: Module): TS.Statement {
  const { factory } = ts;
  // `removeComments` would drop a comment of ours, and the printer writes a name as it stands.
  if (options.removeComments) return factory.createExpressionStatement(factory.createIdentifier(`/*${text}*/`));
  const holder = factory.createNotEmittedStatement(factory.createEmptyStatement());
  return ts.addSyntheticLeadingComment(holder, ts.SyntaxKind.MultiLineCommentTrivia, text, true);
}

// TypeScript in, TypeScript out: a rewritten file as edits of its own text, for a host that compiles it itself.
import type TS from "typescript";
import { lowerFile, type Rewritten } from "../lower/file";
import type { Project } from "../program/project";
import { hasModifier, ts } from "../typescript";
import { KEEPS_ALL, SplicedImports } from "./imports";
import type { KeptModules } from "./kept-modules";
import { parenthesizeLessThan } from "./parenthesize-less-than";
import { Patcher } from "./patcher";
import { protectSnapshots } from "./snapshots";
import type { Edit } from "./text";

export interface Spliced {
  edits: Edit[];
  /** The statements among the edits that keep modules in a bundle, as text. */
  keeping: string;
  /** The legal comments of the code that was copied from packages, each on a line. */
  notices: string;
}

export function spliceFile(project: Project, rewritten: Rewritten, keptModules: KeptModules): Spliced {
  const { file } = rewritten.module;
  const moduleStatements = new SplicedImports(project, rewritten, keptModules);
  const anchors = new Map<TS.Node, TS.Node>();
  const lowered = lowerFile(project, { ...rewritten, moduleStatements, notices: new Map() }, KEEPS_ALL, {
    writesMap: true,
    onStatement: (source, statement) => anchors.set(statement, source),
  });
  const written = withoutStrayOverloads(lowered.statements);
  const statements = protectSnapshots(written);
  for (const [index, statement] of written.entries()) {
    const anchor = anchors.get(statement);
    if (anchor) anchors.set(statements[index], anchor);
  }
  const finished = parenthesizeLessThan(ts.factory.updateSourceFile(lowered, statements));
  const edits = withNotices(new Patcher(file, anchors).editsBetween(file, finished), rewritten);

  const { keeping } = moduleStatements;
  const printer = keeping.length > 0 && ts.createPrinter({ removeComments: true });
  const lines = printer
    ? [...keeping, ...statements.slice(-1)].map((each) => printer.printNode(ts.EmitHint.Unspecified, each, file))
    : [];
  return {
    edits: edits.filter(({ start, end, text }) => text !== file.text.slice(start, end)),
    keeping: lines.join("\n"),
    notices: noticesIn(rewritten),
  };
}

/** A function may have been dropped, or have lost its `export`. Its overloads alone would be a syntax error to some. */
function withoutStrayOverloads(statements: readonly TS.Statement[]): TS.Statement[] {
  const keyOf = (node: TS.FunctionDeclaration): string =>
    `${node.name?.text} ${hasModifier(node, ts.SyntaxKind.ExportKeyword)}`;
  const implemented = new Set(
    statements.flatMap((each) => (ts.isFunctionDeclaration(each) && each.body ? keyOf(each) : [])),
  );
  return statements.filter(
    (each) =>
      !ts.isFunctionDeclaration(each) ||
      implemented.has(keyOf(each)) ||
      hasModifier(each, ts.SyntaxKind.DeclareKeyword),
  );
}

function noticesIn({ notices }: Rewritten): string {
  return [...new Set([...notices.values()].flat())].map((each) => `/*${each}*/\n`).join("");
}

function withNotices(edits: Edit[], rewritten: Rewritten): Edit[] {
  const { notices, module } = rewritten;
  const added = [...notices].map(([statement, texts]): Edit => {
    const start = (statement ?? module.file.statements.at(-1))?.getStart(module.file) ?? 0;
    return { start, end: start, text: texts.map((text) => `/*${text}*/\n`).join(""), marks: [] };
  });
  // With `removeComments` the compiler that comes after us keeps only the `/*!` comments that open the file.
  if (added.length > 0 && module.options.removeComments) {
    const { text } = module.file;
    const start = /^#!.*\n/.exec(text)?.[0].length ?? 0;
    const comments = noticesIn(rewritten);
    added.unshift({
      start,
      end: start,
      text: /^\s*\/\*!/.test(text.slice(start)) ? comments : `${comments}\n`,
      marks: [],
    });
  }
  return added.length > 0 ? [...added, ...edits].sort((first, second) => first.start - second.start) : edits;
}

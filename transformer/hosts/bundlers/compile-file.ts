import path from "node:path";
import type TS from "typescript";
import type { Session } from "../../session";
import type { Compiler } from "../compiler";
import { emitInMemory } from "../emit-in-memory";
import { withSlashes } from "../tsconfig";
import { toBuildError, type BuildError } from "./errors";
import { parenthesizeLessThan } from "./parenthesize-less-than";

export interface SourceMap {
  version: number;
  sources: string[];
  sourcesContent: string[];
  names: string[];
  mappings: string;
}

export interface Compiled {
  /** Absent when the file passes through, or has errors. */
  output?: { code: string; map: SourceMap };
  errors: BuildError[];
  keepsUnusedArithmetic?: boolean;
}

export function compileFile(ts: Compiler, session: Session, file: TS.SourceFile): Compiled {
  const emitted = session.changes(file)
    ? emitInMemory(session.project.program, file, { before: [session.before], after: [parenthesizeLessThan(ts)] })
    : undefined;
  // Emitting can add to these.
  const errors = [...session.optionDiagnostics(), ...session.diagnosticsOf(file)].map((each) => toBuildError(ts, each));
  if (!emitted?.map || errors.length > 0) return { errors };

  const { version, sources: mapped, sourcesContent, names, mappings } = JSON.parse(emitted.map) as SourceMap;
  // Bundlers disagree on what a relative source is relative to.
  const absolute = mapped.map((source) => withSlashes(path.resolve(path.dirname(file.fileName), source)));
  const code = emitted.code.replace(/\/\/# sourceMappingURL=.*$/, "");
  const map = { version, sources: absolute, sourcesContent, names, mappings };
  return { output: { code, map }, errors, keepsUnusedArithmetic: session.keepsUnusedArithmetic(file) };
}

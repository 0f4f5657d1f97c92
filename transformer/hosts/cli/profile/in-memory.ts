// A host that compiles files as they load keeps their maps in memory, and its profile names the `.ts` file.
import type { TraceMap } from "@jridgewell/trace-mapping";
import type TS from "typescript";
import { edited, type Edit } from "../../../session";
import { runnableOptions } from "../../runners/transpile";
import { composed, toSourceMap } from "../../workspace/source-map";
import { parseMap } from "./disk";
import type { CallFrame } from "./frames";
import type { ProjectFiles } from "./project-files";

/** Where V8 says that a function, or a class with no constructor, starts. */
const FUNCTION_START = /^(\(|async\b|class\b|static\b|[\w$]+\s*=>)/;

function startsFunctions(code: string, frames: CallFrame[]): boolean {
  const lines = code.split("\n");
  return frames.every(
    ({ functionName, lineNumber, columnNumber }) =>
      lineNumber + columnNumber === 0 ||
      functionName.startsWith("<") ||
      FUNCTION_START.test(lines[lineNumber]?.slice(columnNumber) ?? ""),
  );
}

/**
 * The maps that the file would have had under `ts-inlinable/register`, or with its types blanked as Node does it.
 * Only those are given whose code has a function at the very place of each frame.
 */
export function* mapsInMemory(project: ProjectFiles, file: TS.SourceFile, frames: CallFrame[]): Generator<TraceMap> {
  const { ts } = project;
  const session = project.sessionOf(file);
  const textWith = (edits: Edit[]): { code: string; map: object } => {
    const marked = edited(file, edits, 0, file.text.length);
    return { code: marked.text, map: toSourceMap(marked, file, true) };
  };
  const spliced = session.splice(file);
  const written = textWith([]);
  for (const input of spliced ? [textWith(spliced.edits), written] : [written])
    for (const isEsm of [session.emitsEsm(file), !session.emitsEsm(file)]) {
      const { outputText, sourceMapText = "" } = ts.transpileModule(input.code, {
        fileName: file.fileName.replace(/\.[cm](?=[jt]s$)/, "."),
        compilerOptions: runnableOptions(ts, session.project.options, isEsm),
      });
      if (startsFunctions(outputText, frames)) yield parseMap(composed(sourceMapText, input.map)) as TraceMap;
    }
  if (startsFunctions(file.text, frames)) yield parseMap(written.map) as TraceMap;
}

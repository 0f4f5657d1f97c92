// `ts-inlinable explain`: each call, what was decided and why, and the code that it became.
import fs from "node:fs";
import path from "node:path";
import type TS from "typescript";
import type { Session } from "../../../session";
import { emitInMemory } from "../../emit-in-memory";
import { compilerOf, type ProjectFlags } from "../flags";
import { errorsOf, openSessions } from "../inspect";
import { isColourful, Reporter } from "../reporter";
import { UserError } from "../user-error";
import { renderPage, type ExplainedFile } from "./page";
import { renderJson, renderText } from "./text";

export interface ExplainFlags extends ProjectFlags {
  json?: boolean;
  html?: string;
}

interface Subject {
  session: Session;
  file: TS.SourceFile;
}

export function explain(place: string | undefined, flags: ExplainFlags): number {
  const ts = compilerOf(flags);
  const [, fileName, lineText] = /^(.*?)(?::(\d+)(?::\d+)?)?$/s.exec(place ?? "") as RegExpExecArray;
  const line = lineText === undefined ? undefined : Number(lineText);
  const sessions = openSessions(ts, flags);
  const subjects = subjectsOf(sessions, fileName);
  const isAsked = (row: { line: number }): boolean => line === undefined || row.line === line;
  const explained = subjects
    .map(({ session, file }) => ({
      session,
      file,
      name: path.relative("", file.fileName),
      calls: session.explain(file).filter(isAsked),
      objects: session.objects(file).filter(isAsked),
      remarks: session.remarks(file).filter(isAsked),
    }))
    .filter(({ calls, objects, remarks }) => calls.length + objects.length + remarks.length > 0);

  if (flags.json) console.log(renderJson(explained));
  else if (flags.html) {
    const files = explained.map(({ session, file, name, calls }): ExplainedFile => {
      const { code } = emitInMemory(session.project.program, file, { before: [session.before] });
      return { name, source: file.text, output: code, calls };
    });
    writePage(flags.html, renderPage(files));
  } else console.log(renderText(explained, isColourful(process.stdout)));

  // Errors go to the other stream, so that --json stays JSON.
  const filesOf = (session: Session): TS.SourceFile[] =>
    subjects.filter((subject) => subject.session === session).map(({ file }) => file);
  const errors = sessions.flatMap((session) => errorsOf(session, filesOf(session)));
  new Reporter(ts, {}, process.stderr).reportAll(errors);
  return errors.length > 0 ? ts.ExitStatus.DiagnosticsPresent_OutputsGenerated : ts.ExitStatus.Success;
}

function subjectsOf(sessions: Session[], fileName: string): Subject[] {
  const all = sessions.flatMap((session) => session.files.map((file) => ({ session, file })));
  if (!fileName) return all;
  const subject = all.find(({ file }) => path.resolve(file.fileName) === path.resolve(fileName));
  if (subject) return [subject];
  throw new UserError(
    fs.existsSync(fileName) ? `'${fileName}' is not one of the project's source files.` : `Cannot find '${fileName}'.`,
  );
}

function writePage(fileName: string, page: string): void {
  // In `explain --html=src/main.ts` the page would overwrite a source file.
  if (!/\.html?$/i.test(fileName))
    throw new UserError(`The page's name must end in .html, and '${fileName}' does not.`);
  try {
    fs.mkdirSync(path.dirname(fileName), { recursive: true });
    fs.writeFileSync(fileName, page);
  } catch (error) {
    throw new UserError(`Cannot write '${fileName}': ${(error as Error).message}`);
  }
  console.log(`Wrote ${fileName}`);
}

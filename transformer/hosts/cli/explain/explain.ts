// `ts-inlinable explain`: each call, what was decided and why, and the code that it became.
import fs from "node:fs";
import path from "node:path";
import type TS from "typescript";
import type { Session } from "../../../session";
import { withSlashes } from "../../tsconfig";
import { compilerOf, type ProjectFlags } from "../flags";
import { errorsOf, openSessions } from "../inspect";
import { heatOf, ranked, type Heat } from "../profile/heat";
import { readCpuProfile } from "../profile/read";
import { isColourful, Reporter } from "../reporter";
import { UserError } from "../user-error";
import { highlight } from "./markup";
import { outputOf } from "./output";
import { renderPage, type ShownFile } from "./page";
import { renderJson, renderRanking, renderText, type Ranking } from "./text";

export interface ExplainFlags extends ProjectFlags {
  json?: boolean;
  html?: string;
  profile?: string;
}

interface Subject {
  session: Session;
  file: TS.SourceFile;
}

export function explain(place: string | undefined, flags: ExplainFlags): number {
  const ts = compilerOf(flags);
  const [, fileName, lineText] = /^(.*?)(?::(\d+)(?::\d+)?)?$/s.exec(place ?? "") as RegExpExecArray;
  const line = lineText === undefined ? undefined : Number(lineText);
  const frames = flags.profile === undefined ? undefined : readCpuProfile(flags.profile);
  // The page follows the source map from each line of output.
  const sessions = openSessions(ts, flags, { sourceMap: !!flags.html });
  const subjects = subjectsOf(sessions, fileName);
  const heat = frames && heatOf(frames, ts, sessions, [path.dirname(path.resolve(flags.profile as string))]);
  if (heat?.own.size === 0) {
    const advice = "Record it from a build with 'sourceMap', and keep the maps in the project or beside the profile.";
    throw new UserError(`No function of the project is in the profile '${flags.profile}'. ${advice}`);
  }
  const ranking = heat && rankingOf(heat, subjects);

  const isAsked = (row: { line: number }): boolean => line === undefined || row.line === line;
  const explained = subjects
    .map((subject) => ({
      ...subject,
      name: path.relative("", subject.file.fileName),
      reportedName: reportedNameOf(subject),
      calls: subject.session.explain(subject.file).filter(isAsked),
      objects: subject.session.objects(subject.file).filter(isAsked),
      remarks: subject.session.remarks(subject.file).filter(isAsked),
    }))
    .filter(
      ({ calls, objects, remarks, reportedName, file: source }) =>
        calls.length + objects.length + remarks.length > 0 ||
        heat?.lines.has(source) ||
        ranking?.functions.some(({ file }) => file === reportedName),
    );

  if (flags.json) console.log(renderJson(explained, ranking));
  else if (flags.html) {
    const files = explained.map(({ session, file, ...explanation }): ShownFile => {
      const { file: output, sourceLines } = outputOf(ts, session, file);
      const lines = { source: highlight(ts, file), output: highlight(ts, output), sourceLines };
      return { ...explanation, ...lines, heat: heat?.lines.get(file) ?? new Map() };
    });
    writePage(flags.html, renderPage(files, ranking));
  } else {
    console.log(renderText(explained, isColourful(process.stdout)));
    if (ranking) console.log(`\n${renderRanking(ranking)}`);
  }

  // Errors go to the other stream, so that --json stays JSON.
  const filesOf = (session: Session): TS.SourceFile[] =>
    subjects.filter((subject) => subject.session === session).map(({ file }) => file);
  const errors = sessions.flatMap((session) => errorsOf(session, filesOf(session)));
  new Reporter(ts, {}, process.stderr).reportAll([...sessions.flatMap((session) => session.planWarnings()), ...errors]);
  return errors.length > 0 ? ts.ExitStatus.DiagnosticsPresent_OutputsGenerated : ts.ExitStatus.Success;
}

function reportedNameOf({ session, file }: Subject): string {
  return withSlashes(path.relative(session.project.directory, file.fileName));
}

function rankingOf({ own, elsewhere }: Heat, subjects: Subject[]): Ranking {
  const names = new Map(subjects.map((subject) => [subject.file, reportedNameOf(subject)]));
  const functions = ranked(own).flatMap(([{ entry, file, start, end }, share]) => {
    const name = names.get(file);
    const [line, endLine] = [start, end].map((position) => file.getLineAndCharacterOfPosition(position).line + 1);
    return name === undefined ? [] : [{ name: entry.slice(name.length + 1), file: name, line, endLine, share }];
  });
  return { functions, elsewhere: ranked(elsewhere).map(([name, share]) => ({ name, share })) };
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

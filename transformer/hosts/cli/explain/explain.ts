// `ts-inlinable explain`: the changes that would help most, and then each call, what was decided and why.
import fs from "node:fs";
import path from "node:path";
import type TS from "typescript";
import { Session, type Report } from "../../../session";
import type { Compiler } from "../../compiler";
import { compilerOf, type ProjectFlags } from "../flags";
import { errorsOf, openSessions } from "../inspect";
import { heatOf } from "../profile/heat";
import { readCpuProfile } from "../profile/read";
import { counted, isColourful, Reporter } from "../reporter";
import { UserError } from "../user-error";
import { advise, MOST_SUGGESTIONS, type Question } from "./advice/advise";
import { outputOf } from "./output";
import { renderPage, type ShownSuggestion } from "./page";
import { hasMoved, packageSubjectsOf, readReport, rowsByFile, rowsFrom } from "./read-report";
import { reportedNameOf, type Explanation, type Subject } from "./rows";
import { isShown, Shares } from "./shares";
import { renderJson, renderText } from "./text";

export interface ExplainFlags extends ProjectFlags {
  json?: boolean;
  html?: string;
  profile?: string;
  trials?: boolean;
}

export function explain(place: string | undefined, flags: ExplainFlags): number {
  // In `explain --html=src/main.ts` the page would overwrite a source file.
  if (flags.html !== undefined && !/\.html?$/i.test(flags.html))
    throw new UserError(`The page's name must end in .html, and '${flags.html}' does not.`);
  const [, fileName, lineText] = /^(.*?)(?::(\d+)(?::\d+)?)?$/s.exec(place ?? "") as RegExpExecArray;
  const line = lineText === undefined ? undefined : Number(lineText);
  const report = flags.report === undefined ? undefined : readReport(flags.report);
  const frames = flags.profile === undefined ? undefined : readCpuProfile(flags.profile);
  const ts = compilerOf(flags);
  // The page follows the source map from each line of output.
  const opened = openSessions(ts, flags, { sourceMap: !!flags.html });
  const sessions = report ? [sessionBehind(ts, report, opened, flags)] : opened;
  // A package's whole source would swamp the page.
  const inPackages = report && (fileName || !flags.html) ? packageSubjectsOf(ts, report, sessions[0]) : [];
  const named = subjectsOf(sessions, inPackages, fileName);
  const subjects = report ? unchanged(ts, named, report) : named;
  const heat = frames && heatOf(frames, ts, sessions, [path.dirname(path.resolve(flags.profile as string))]);
  if (heat?.own.size === 0) {
    const advice = "Record it from a build with 'sourceMap', and keep the maps in the project or beside the profile.";
    throw new UserError(`No function of the project is in the profile '${flags.profile}'. ${advice}`);
  }
  const shares = heat && new Shares(heat, subjects);

  const whole = subjects.map((subject): Explanation => {
    const { session, file } = subject;
    const rows = report
      ? rowsFrom(report, subject)
      : { calls: session.explain(file), objects: session.objects(file), remarks: session.remarks(file) };
    return { ...subject, name: path.relative("", file.fileName), ...rows };
  });
  const isAsked = (row: { line: number }): boolean => line === undefined || row.line === line;
  const question = { ts, shares, isAsked, wantsSuggestions: line === undefined, isFromReport: !!report };
  const suggestions = flags.trials === false ? [] : suggestionsFor(sessions, whole, question);
  const files = whole
    .map(({ calls, objects, remarks, ...rest }) => ({
      ...rest,
      calls: calls.filter(isAsked),
      objects: objects.filter(isAsked),
      remarks: remarks.filter(isAsked),
    }))
    .filter(
      ({ calls, objects, remarks, file }) =>
        calls.length + objects.length + remarks.length > 0 ||
        isShown(shares?.ofFile(file)) ||
        shares?.linesOf(file).size,
    );

  const advice = suggestions.map(({ suggestion }) => suggestion);
  if (flags.json) console.log(renderJson(files, advice, shares?.ranking));
  else if (flags.html) {
    // A report has no code, and ours may not be what the host emitted.
    const shown = files.map((file) => ({ ...file, output: report ? undefined : outputOf(ts, file) }));
    writePage(flags.html, renderPage(ts, { files: shown, suggestions, shares, report: flags.report }));
  } else console.log(renderText(files, advice, shares?.ranking, isColourful(process.stdout)));
  return report ? ts.ExitStatus.Success : reportErrors(ts, sessions, subjects);
}

function suggestionsFor(
  sessions: Session[],
  all: Explanation[],
  question: Omit<Question, "session" | "files" | "onTrial">,
): ShownSuggestion[] {
  let count = 0;
  const onTrial = (files: number): void =>
    showProgress(`Trying advice: build ${++count}, of ${counted(files, "file")}. --no-trials skips this.`);
  const lists = sessions.map((session) => {
    // A trial is no bundler's build, and leaves a package's own code alone.
    const own = new Set(session.files);
    const files = all.filter((each) => each.session === session && own.has(each.file));
    return advise({ ...question, session, files, onTrial }).map((each) => ({ ...each, session }));
  });
  showProgress("");
  // Each counts on those before it in its own project, so that order is kept.
  return Array.from({ length: MOST_SUGGESTIONS }).flatMap(
    () => lists.toSorted((first, second) => (second[0]?.weight ?? 0) - (first[0]?.weight ?? 0))[0]?.shift() ?? [],
  );
}

function showProgress(text: string): void {
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${text}`);
}

/** They go to the other stream, so that --json stays JSON. */
function reportErrors(ts: Compiler, sessions: Session[], subjects: Subject[]): number {
  const filesIn = (session: Session): TS.SourceFile[] =>
    subjects.filter((subject) => subject.session === session).map(({ file }) => file);
  const errors = sessions.flatMap((session) => errorsOf(session, filesIn(session)));
  new Reporter(ts, {}, process.stderr).reportAll([...sessions.flatMap((session) => session.planWarnings()), ...errors]);
  return errors.length > 0 ? ts.ExitStatus.DiagnosticsPresent_OutputsGenerated : ts.ExitStatus.Success;
}

/** The project that has the most of the report's files, with the options that the build had. */
function sessionBehind(ts: Compiler, report: Report, sessions: Session[], flags: ExplainFlags): Session {
  const names = rowsByFile(report);
  const counts = sessions.map(
    (session) => session.files.filter((file) => names.has(reportedNameOf({ session, file }))).length,
  );
  const most = Math.max(...counts);
  if (sessions.length === 0 || (most === 0 && names.size > 0))
    throw new UserError(`No file of the project is in the report '${flags.report}'. Name its tsconfig with --project.`);
  return new Session(sessions[counts.indexOf(most)].program, report.options ?? {}, ts);
}

function unchanged(ts: Compiler, subjects: Subject[], report: Report): Subject[] {
  const changed = subjects.filter((subject) => hasMoved(ts, report, subject));
  if (changed.length === 0) return subjects;
  const names = changed.slice(0, 3).map(({ file }) => path.relative("", file.fileName));
  const message = `${counted(changed.length, "file")} changed after the report was written (${names.join(", ")}${changed.length > names.length ? ", ..." : ""})`;
  if (changed.length === subjects.length) throw new UserError(`${message}. Build again.`);
  console.error(`warning: ${message}, and will be left out. Build again.`);
  return subjects.filter((subject) => !changed.includes(subject));
}

function subjectsOf(sessions: Session[], inPackages: Subject[], fileName: string): Subject[] {
  const all = [...sessions.flatMap((session) => session.files.map((file) => ({ session, file }))), ...inPackages];
  if (!fileName) return all;
  const subject = all.find(({ file }) => path.resolve(file.fileName) === path.resolve(fileName));
  if (subject) return [subject];
  throw new UserError(
    fs.existsSync(fileName) ? `'${fileName}' is not one of the project's source files.` : `Cannot find '${fileName}'.`,
  );
}

function writePage(fileName: string, page: string): void {
  try {
    fs.mkdirSync(path.dirname(fileName), { recursive: true });
    fs.writeFileSync(fileName, page);
  } catch (error) {
    throw new UserError(`Cannot write '${fileName}': ${(error as Error).message}`);
  }
  console.log(`Wrote ${fileName}`);
}

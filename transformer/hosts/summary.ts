// What we say after a build: a warning if no source file reached us, and on a terminal one line on what was done.
//
// One command may run several builds: a browser's and a server's, one for each format, or one of styles alone. None can
// tell whether it is the last, so the account is kept for the process and given as it exits.
import type TS from "typescript";
import { CODES, type Gains, type Session } from "../session";

export interface EndedBuild {
  /** What to check if no file reached us, as a clause that follows "Check that". Absent if that is no fault. */
  advice?: string;
  /** False for a development build, and for one whose log level hides such lines. */
  showsGains: boolean;
  /** The process lives on, so a warning cannot wait for its exit. */
  isWatching?: boolean;
}

export const NO_GAINS: Gains = { calls: 0, objects: 0 };

/** By file name, so that a file counts once however many builds take it. */
const files = new Map<string, Gains | undefined>();
let hasEnded = false;
let advice: string | undefined;
let showsGains = false;
let hasWarned = false;

function isOnTerminal(): boolean {
  return !!process.stdout.isTTY && !!process.stderr.isTTY;
}

/** Says that a source file has reached us, in this process or another. With no `gains`, no total can be given. */
export function noteFile(fileName: string, gains: Gains | undefined): void {
  files.set(fileName, gains);
}

/** The same for a file of a program. It is counted only where the count will be shown. */
export function noteCompiled(session: Session, file: TS.SourceFile): void {
  noteFile(file.fileName, isOnTerminal() ? session.gainsIn(file) : undefined);
}

/** A host calls this after each build that succeeds. */
export function noteBuildEnd(build: EndedBuild): void {
  if (!hasEnded) process.once("exit", (status) => status || process.exitCode || sumUp());
  hasEnded = true;
  advice ??= build.advice;
  showsGains ||= build.showsGains && !build.isWatching;
  if (build.isWatching) warnIfIdle();
}

function warnIfIdle(): void {
  if (files.size > 0 || !advice || hasWarned) return;
  hasWarned = true;
  process.stderr.write(
    `warning TS${CODES.nothingReached}: No source file reached ts-inlinable, so nothing was inlined. ` +
      `Check that ${advice}. Files in node_modules are left alone, and JavaScript files need "allowJs".\n`,
  );
}

function sumUp(): void {
  warnIfIdle();
  const all = [...files.values()];
  if (showsGains && isOnTerminal() && all.length > 0 && all.every((gains) => !!gains))
    process.stderr.write(`ts-inlinable: ${describe(all)}\n`);
}

function describe(all: Gains[]): string {
  const total = (key: keyof Gains): number => all.reduce((sum, gains) => sum + gains[key], 0);
  const changed = all.filter(({ calls, objects }) => calls + objects > 0).length;
  const line = `inlined ${counted(total("calls"), "call")} and removed ${counted(total("objects"), "object")}`;
  return changed > 0
    ? `${line} in ${counted(changed, "file")}.`
    : `${line} in ${counted(all.length, "file")}. 'ts-inlinable explain --auto' shows what could be inlined.`;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

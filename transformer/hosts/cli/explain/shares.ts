// A profile's shares, by function, by line and by file.
import type TS from "typescript";
import { cached } from "../../../memo";
import type { ListedFunction, Location } from "../../../session";
import { ranked, type Heat } from "../profile/heat";
import { positionOf, reportedNameOf, type Subject } from "./rows";

export interface RankedFunction {
  name: string;
  file: string;
  line: number;
  endLine: number;
  /** Its first line, if no line of it has a share. */
  hottestLine: number;
  share: number;
}

/** A profile's functions and its other costs, each list with the largest share first. Shares are from 0 to 1. */
export interface Ranking {
  functions: RankedFunction[];
  elsewhere: { name: string; share: number }[];
}

/** Whether it is more than "0.0%". */
export function isShown(share: number | undefined): share is number {
  return share !== undefined && share >= 0.0005;
}

export function percent(share: number): string {
  return `${(share * 100).toFixed(1)}%`;
}

export class Shares {
  private readonly sampled = new Map<TS.SourceFile, Map<string, [ListedFunction, number]>>();
  private readonly functions = new Map<TS.SourceFile, ListedFunction[]>();
  readonly ranking: Ranking;
  readonly fileOf = new Map<RankedFunction, TS.SourceFile>();

  constructor(
    private readonly heat: Heat,
    subjects: Subject[],
  ) {
    for (const [listed, share] of heat.own)
      cached(this.sampled, listed.file, () => new Map()).set(keyOf(listed), [listed, share]);
    const byFile = new Map(subjects.map((subject) => [subject.file, subject]));
    const functions = ranked(heat.own).flatMap(([listed, share]) => {
      const subject = byFile.get(listed.file);
      return subject ? [this.rank(subject, listed, share)] : [];
    });
    const inPackages = [...heat.own].flatMap(([{ entry, packageName }, share]) =>
      packageName ? [[entry, share] as const] : [],
    );
    const elsewhere = ranked(new Map([...heat.elsewhere, ...inPackages]));
    this.ranking = { functions, elsewhere: elsewhere.map(([name, share]) => ({ name, share })) };
  }

  linesOf(file: TS.SourceFile): Map<number, number> {
    return this.heat.lines.get(file) ?? new Map();
  }

  ofFile(file: TS.SourceFile): number {
    return [...(this.sampled.get(file)?.values() ?? [])].reduce((sum, [, share]) => sum + share, 0);
  }

  /** The innermost function around a place, and its share, if it has one. */
  around(subject: Subject, place: Location): [ListedFunction, number] | undefined {
    const position = positionOf(place, subject.file);
    const listed = this.functionsIn(subject).findLast(({ start, end }) => start <= position && position < end);
    return listed && this.sampled.get(subject.file)?.get(keyOf(listed));
  }

  private functionsIn({ session, file }: Subject): ListedFunction[] {
    return cached(this.functions, file, () => session.functionsIn(file));
  }

  private rank(subject: Subject, listed: ListedFunction, share: number): RankedFunction {
    const file = reportedNameOf(subject);
    const linesOf = ({ start, end }: ListedFunction): number[] =>
      [start, end].map((position) => subject.file.getLineAndCharacterOfPosition(position).line + 1);
    const [line, endLine] = linesOf(listed);
    const inner = this.functionsIn(subject)
      .filter(({ start, end }) => start >= listed.start && end <= listed.end && end - start < listed.end - listed.start)
      .map(linesOf);
    const isOwn = (at: number): boolean =>
      at >= line && at <= endLine && !inner.some(([first, last]) => at > first && at < last);
    const hottestLine = ranked(this.linesOf(subject.file)).find(([at]) => isOwn(at))?.[0] ?? line;
    const entry = { name: listed.entry.slice(file.length + 1), file, line, endLine, hottestLine, share };
    this.fileOf.set(entry, subject.file);
    return entry;
  }
}

/** A module's own code starts where its first function does. */
function keyOf({ start, end }: ListedFunction): string {
  return `${start}-${end}`;
}

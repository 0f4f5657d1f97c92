// Tries advice before it is given, and finds the few changes that would help most.
//
// In a small project each piece of advice gets a build of its own. In a large one that would take hours, so all of one
// kind share a build, which says what each piece does for the rows that give it. The best few are then tried one on top
// of another, as a user would follow them.
import type TS from "typescript";
import { cached } from "../../../../memo";
import { CODES, WHOLE_PROGRAM, type Fix, type ListedFunction, type Location, type Session } from "../../../../session";
import type { Compiler } from "../../../compiler";
import { isCall, spell, type Explanation, type Row } from "../rows";
import type { Shares } from "../shares";
import { countsAsCall, whatIsLeft } from "./comparison";
import { buildWith, type Trial, type TrialError } from "./trial";

export interface Suggestion {
  help: string;
  fix: Fix;
  /** What goes once it and the suggestions before it are followed. The hottest come first. */
  calls: (Location & { callee: string })[];
  objects: Location[];
  /** That of the functions which hold them. */
  share?: number;
}

export interface Question {
  ts: Compiler;
  session: Session;
  files: Explanation[];
  shares: Shares | undefined;
  /** Whether to try a row's advice. */
  isAsked(row: Row): boolean;
  wantsSuggestions: boolean;
  /** The rows are of a host's build, which may differ from a trial for reasons of its own. */
  isFromReport: boolean;
  onTrial(files: number): void;
}

export const MOST_SUGGESTIONS = 5;
const MOST_TRIALS = 12;
/** However large the project is. */
const MOST_TRIED_ALONE = 4;
/** In characters of source. */
const LARGEST_TRIAL = 600_000;
/** What a trial costs before it builds anything, as so many characters. */
const SETTING_UP = 20_000;

/** With no profile, or equal shares, more rows weigh more. */
const TIE_BREAK = 1e-9;

interface Candidate {
  fix: Fix;
  help: string;
  /** Those that give this advice. */
  rows: Row[];
  /** What it was last seen to remove. */
  removed: Row[];
}

/** Writes each verdict into its row. The weights of the suggestions compare across projects. */
export function advise(question: Question): { suggestion: Suggestion; weight: number }[] {
  return new Adviser(question).run();
}

class Adviser {
  private readonly homes = new Map<Row, Explanation>();
  /** How many calls and objects are left in each function that has a share. */
  private readonly crowds = new Map<ListedFunction | undefined, number>();
  private readonly trials = new Map<string, Trial>();
  private trialsLeft = MOST_TRIALS;
  /** Undefined for a row whose advice works. */
  private readonly obstacles = new Map<Row, string | undefined>();

  constructor(private readonly question: Question) {
    for (const file of question.files)
      for (const row of [...file.calls.filter(({ outcome }) => outcome === "kept"), ...file.objects]) {
        this.homes.set(row, file);
        const holder = this.holderOf(row)?.[0];
        this.crowds.set(holder, (this.crowds.get(holder) ?? 0) + 1);
      }
  }

  run(): { suggestion: Suggestion; weight: number }[] {
    const byFix = new Map<string, Candidate>();
    for (const row of this.homes.keys()) {
      const { fix, help } = row;
      if (fix && help && this.question.isAsked(row))
        cached(byFix, JSON.stringify(fix), () => ({ fix, help, rows: [], removed: [] })).rows.push(row);
    }
    // It stands last, so that a narrower promise which removes as much comes first.
    const direct = [...this.homes.keys()].filter(
      (row) => isCall(row) && row.isDirectInWholeProgram && this.question.isAsked(row),
    );
    const isAdvised = byFix.delete(JSON.stringify(WHOLE_PROGRAM.fix));
    if (direct.length > 0 && (isAdvised || this.question.wantsSuggestions))
      byFix.set(JSON.stringify(WHOLE_PROGRAM.fix), { ...WHOLE_PROGRAM, rows: direct, removed: [] });
    const candidates = this.bestFirst([...byFix.values()], ({ rows }) => rows);
    const size = this.question.session.files.reduce((sum, { text }) => sum + text.length, SETTING_UP);
    const isEachAlone = candidates.length <= Math.max(MOST_TRIED_ALONE, LARGEST_TRIAL / size);
    if (isEachAlone) this.trialsLeft = candidates.length + MOST_SUGGESTIONS;
    const batches = new Map<unknown, Candidate[]>();
    for (const each of candidates) cached(batches, isEachAlone ? each : kindOf(each), () => []).push(each);
    for (const batch of batches.values()) this.screen(batch);
    const alone = isEachAlone ? [...this.obstacles] : [];
    const best = this.question.wantsSuggestions ? this.confirm(candidates) : [];

    for (const [row, obstacle] of new Map([...this.obstacles, ...alone]))
      Object.assign(row, obstacle ? { obstacle, help: undefined, fix: undefined } : { isTried: true });
    return best.map((candidate) => ({ suggestion: this.suggest(candidate), weight: this.weigh(candidate.removed) }));
  }

  private holderOf(row: Row): [ListedFunction, number] | undefined {
    return this.question.shares?.around(this.homes.get(row) as Explanation, row);
  }

  /** A function's share is spread over all that is left in it, so that one call of fifty does not claim the whole. */
  private weigh(rows: Row[]): number {
    const heatOf = (row: Row): number => {
      const [holder, share] = this.holderOf(row) ?? [];
      return share ? share / (this.crowds.get(holder) as number) : 0;
    };
    return rows.reduce((sum, row) => sum + (row.code === CODES.coldPath ? 0 : heatOf(row) + TIE_BREAK), 0);
  }

  private bestFirst<Item>(items: Item[], rowsOf: (item: Item) => Row[]): Item[] {
    const weights = new Map(items.map((item) => [item, this.weigh(rowsOf(item))]));
    return items.toSorted((first, second) => (weights.get(second) as number) - (weights.get(first) as number));
  }

  /** As many of the candidates as fit in one trial, and the files to build for them. */
  private fit(candidates: Candidate[]): [Candidate[], TS.SourceFile[]] {
    const files = new Set<TS.SourceFile>();
    let size = 0;
    const add = (wanted: TS.SourceFile[]): boolean => {
      const added = [...new Set(wanted)].filter((file) => !files.has(file));
      const more = added.reduce((sum, { text }) => sum + text.length, 0);
      if (size + more > LARGEST_TRIAL) return false;
      size += more;
      for (const file of added) files.add(file);
      return true;
    };
    const fitting = candidates.filter(({ fix: { marker }, rows }) => {
      const homes = this.bestFirst(rows, (row) => [row]).map((row) => (this.homes.get(row) as Explanation).file);
      if (!marker) return homes.filter((file) => add([file])).length > 0;
      // A marker can fail the build in its own file, and wherever its function is used.
      const { program, project, files: all } = this.question.session;
      const marked = program.getSourceFile(`${project.directory}/${marker.file}`);
      return (
        !!marked && add([...homes, marked, ...all.filter(({ text }) => marker.name && text.includes(marker.name))])
      );
    });
    return [fitting, [...files]];
  }

  /** Undefined once there have been enough. */
  private build(candidates: Candidate[], files: TS.SourceFile[]): Trial | undefined {
    const { ts, session } = this.question;
    const fixes = candidates.map(({ fix }) => fix);
    const key = JSON.stringify([fixes, files.map(({ fileName }) => fileName)]);
    if (files.length === 0 || (this.trialsLeft === 0 && !this.trials.has(key))) return undefined;
    return cached(this.trials, key, () => {
      this.trialsLeft--;
      this.question.onTrial(files.length);
      return buildWith(ts, session, fixes, files);
    });
  }

  private screen(candidates: Candidate[]): void {
    const [fitting, files] = this.fit(candidates);
    const trial = this.build(fitting, files);
    if (!trial) return;
    const owners = new Map(
      trial.errors.map((error) => [error, fitting.length === 1 ? fitting : blame(error, fitting)]),
    );
    const isOwedTo = (error: TrialError, candidate: Candidate): boolean => !!owners.get(error)?.includes(candidate);
    const unexplained = trial.errors.filter((error) => owners.get(error)?.length === 0);
    const left = this.leftIn(trial);
    const suspects: Candidate[] = [];
    for (const candidate of fitting) {
      // Two markers on one line, or at one chain of calls, cannot be told apart by an error's place.
      const errors = trial.errors.filter((error) => isOwedTo(error, candidate));
      const own = errors.find((error) => owners.get(error)?.length === 1);
      const mayCause = ({ places: [place] }: TrialError): boolean =>
        !place || this.fit([candidate])[1].some(({ fileName }) => fileName.endsWith(place.file.replace(/^[./]+/, "")));
      if (!own && (errors.length > 0 || unexplained.some(mayCause))) suspects.push(candidate);
      else this.judge(candidate, trial, left, own);
    }
    // The rest of the trials are for the suggestions.
    const half = Math.ceil(suspects.length / 2);
    for (const part of [suspects.slice(0, half), suspects.slice(half)])
      if (part.length > 0 && this.trialsLeft > MOST_SUGGESTIONS) this.screen(part);
  }

  private leftIn({ rows }: Trial): Map<Row, Row | undefined> {
    return new Map(
      this.question.files.flatMap((before) => {
        const after = rows.get(before.file);
        return after ? [...whatIsLeft(before, after)] : [];
      }),
    );
  }

  private judge(candidate: Candidate, trial: Trial, left: Map<Row, Row | undefined>, error?: TrialError): void {
    const { fix, rows } = candidate;
    const deed = describeFix(fix);
    candidate.removed = error ? [] : rows.filter((row) => left.has(row) && !left.get(row));
    const advised = rows.filter((row) => !fix.wholeProgram || row.fix?.wholeProgram);
    for (const row of error ? advised : advised.filter((each) => left.has(each))) {
      const now = left.get(row);
      if (error) this.obstacles.set(row, `${deed} would fail the build${whereAndWhy(error)}`);
      else if (!now || (row.code === CODES.functionValue && isCopiedIn(trial, fix))) this.obstacles.set(row, undefined);
      else this.obstacles.set(row, `${deed} would not be enough: ${now.reason}.`);
    }
  }

  private confirm(candidates: Candidate[]): Candidate[] {
    const chosen: Candidate[] = [];
    for (const candidate of this.bestFirst(candidates, ({ removed }) => removed)) {
      if (chosen.length === MOST_SUGGESTIONS || this.weigh(candidate.removed) === 0) break;
      const trial = this.build([...chosen, candidate], this.fit([candidate])[1]);
      if (!trial) break;
      const left = this.leftIn(trial);
      this.judge(candidate, trial, left, trial.errors[0]);
      if (trial.errors.length > 0) continue;
      const claimed = new Set(chosen.flatMap(({ removed }) => removed));
      const gone = this.question.isFromReport ? candidate.removed : [...left.keys()].filter((row) => !left.get(row));
      candidate.removed = gone.filter((row) => !claimed.has(row));
      if (!candidate.removed.some((row) => this.counts(row))) continue;
      // What one change pastes into a function may leave no room for what an earlier one did.
      for (const earlier of chosen) earlier.removed = earlier.removed.filter((row) => !left.get(row));
      chosen.push(candidate);
    }
    return chosen;
  }

  private counts(row: Row): boolean {
    return !isCall(row) || countsAsCall(row, (this.homes.get(row) as Explanation).objects);
  }

  private suggest({ help, fix, removed }: Candidate): Suggestion {
    const rows = this.bestFirst(removed, (row) => [row]).filter((row) => this.counts(row));
    const placeOf = ({ file, line, column }: Row): Location => ({ file, line, column });
    const holders = new Set(rows.map((row) => this.holderOf(row)));
    return {
      help,
      fix,
      calls: rows.filter(isCall).map((call) => ({ ...placeOf(call), callee: call.callee })),
      objects: rows.filter((row) => !isCall(row)).map(placeOf),
      share: this.question.shares && [...holders].reduce((sum, holder) => sum + (holder?.[1] ?? 0), 0),
    };
  }
}

/** What shares a trial. Another marker could make a function pass `@noAllocation`, and an option changes every function. */
function kindOf({ fix: { marker, trust, wholeProgram } }: Candidate): string {
  if (wholeProgram) return "wholeProgram";
  return marker ? (marker.text === "@noAllocation" ? marker.text : "marker") : (trust ?? "entry");
}

/** The markers that an error points to. */
function blame({ places }: TrialError, candidates: Candidate[]): Candidate[] {
  const [place] = places;
  const isAbove = ({ fix: { marker } }: Candidate): boolean =>
    marker?.text === "@noAllocation" && marker.file === place?.file && marker.line <= place.line;
  const lineOf = ({ fix }: Candidate): number => fix.marker?.line ?? 0;
  const above = candidates.filter(isAbove);
  if (above.length > 0) return above.filter((each) => lineOf(each) === Math.max(...above.map(lineOf)));
  return candidates.filter(
    ({ fix: { marker }, rows }) =>
      marker &&
      place &&
      (places.some(({ file, line }) => marker.file === file && marker.line === line) ||
        rows.some((row) => spell(row) === spell(place))),
  );
}

/** The call of a parameter stays in the function itself, and goes in the copies that its callers get. */
function isCopiedIn({ rows }: Trial, { marker }: Fix): boolean {
  return [...rows.values()].some(({ calls }) =>
    calls.some(
      ({ callee, outcome, code }) => callee === marker?.name && (outcome === "inlined" || code === CODES.specialized),
    ),
  );
}

function describeFix({ marker, frozen, packages, wholeProgram }: Fix): string {
  if (wholeProgram) return "Setting 'wholeProgram'";
  if (marker) return `Marking ${marker.name ? `'${marker.name}'` : "it"} /* ${marker.text} */`;
  if (packages) return `Listing '${packages[0]}'`;
  return frozen ? `Freezing '${frozen[0].slice(frozen[0].lastIndexOf("#") + 1)}'` : `Setting trust: "types"`;
}

/** Without its last sentence, which says how to end an error that the user does not have. */
function whereAndWhy({ message, places: [place] }: TrialError): string {
  return `${place ? ` at ${spell(place)}` : ""}. ${message.replace(/(?<=\.) [A-Z].*$/, "")}`;
}

// Builds some of a project's files in memory, as they would be if the user had followed some advice.
import path from "node:path";
import type TS from "typescript";
import { cached } from "../../../../memo";
import type { Options } from "../../../../options";
import { Session, type Fix, type Location, type Marker } from "../../../../session";
import type { Compiler } from "../../../compiler";
import { createPlainProgram } from "../../../plugin-entry";
import { positionOf, reportedNameOf, type Rows } from "../rows";

export interface TrialError {
  message: string;
  /** Where it is, and then the places that it refers to. None for an error in the options. */
  places: Location[];
}

/** Every place in it is of the source as the user has it, without the markers that were added. */
export interface Trial {
  rows: Map<TS.SourceFile, Rows>;
  /** Those that the build does not have without the advice. */
  errors: TrialError[];
}

export function buildWith(ts: Compiler, base: Session, fixes: Fix[], files: TS.SourceFile[]): Trial {
  const markers = new Markers(fixes.flatMap(({ marker }) => marker ?? []));
  const session = new Session(markers.applyTo(ts, base), optionsWith(base.options, fixes), ts);
  const trial: Trial = { rows: new Map(), errors: [] };
  const noteErrors = (errorsOf: (session: Session) => TS.Diagnostic[]): void => {
    const errors = errorsOf(session).map((error) => describe(ts, error, session, markers));
    const keyOf = ({ message, places: [place] }: TrialError): string => `${place?.line} ${message}`;
    const known = errors.length > 0 ? errorsOf(base).map((error) => keyOf(describe(ts, error, base))) : [];
    trial.errors.push(...errors.filter((error) => !known.includes(keyOf(error))));
  };
  noteErrors((each) => each.optionDiagnostics());
  for (const original of files) {
    const fileIn = ({ program }: Session): TS.SourceFile => program.getSourceFile(original.fileName) as TS.SourceFile;
    noteErrors((each) => each.diagnosticsOf(fileIn(each)));
    trial.rows.set(original, {
      calls: session.calls(fileIn(session)).map((row) => markers.undo(row)),
      objects: session
        .objects(fileIn(session))
        .map((row) => ({ ...markers.undo(row), from: row.from && markers.undo(row.from) })),
    });
  }
  return trial;
}

function optionsWith(options: Options, fixes: Fix[]): Options {
  const joined = (key: "frozen" | "packages"): string[] => [
    ...new Set([options, ...fixes].flatMap((each) => each[key] ?? [])),
  ];
  const trust = fixes.find((fix) => fix.trust)?.trust ?? options.trust;
  const wholeProgram = fixes.some((fix) => fix.wholeProgram) || options.wholeProgram;
  return { ...options, wholeProgram, frozen: joined("frozen"), packages: joined("packages"), trust };
}

function describe(ts: Compiler, error: TS.Diagnostic, session: Session, markers = new Markers([])): TrialError {
  const places = [error, ...(error.relatedInformation ?? [])].flatMap(({ file, start }) => {
    if (!file || start === undefined || file.fileName.endsWith(".json")) return [];
    const { line, character } = file.getLineAndCharacterOfPosition(start);
    return [markers.undo({ file: reportedNameOf({ session, file }), line: line + 1, column: character + 1 })];
  });
  return { message: ts.flattenDiagnosticMessageText(error.messageText, "\n").split("\n")[0], places };
}

const commentOf = ({ text }: Marker): string => ` /* ${text} */ `;

/** Comments to add. None of them adds a line. */
class Markers {
  private readonly byFile = new Map<string, Marker[]>();

  constructor(markers: Marker[]) {
    for (const marker of markers.toSorted((first, second) => first.line - second.line || first.column - second.column))
      cached(this.byFile, marker.file, () => []).push(marker);
  }

  applyTo(ts: Compiler, session: Session): TS.Program {
    const { program } = session;
    if (this.byFile.size === 0) return program;
    const options = program.getCompilerOptions();
    const host = ts.createCompilerHost(options);
    const read = host.getSourceFile;
    host.getSourceFile = (name, version, ...rest) => {
      const file: (TS.SourceFile & { redirectInfo?: unknown }) | undefined = program.getSourceFile(name);
      // A second copy of a package stands for the first, but only in its own program.
      if (!file || file.redirectInfo || path.resolve(file.fileName) !== path.resolve(name))
        return read(name, version, ...rest);
      const markers = this.byFile.get(reportedNameOf({ session, file }));
      if (!markers) return file;
      const text = markers.reduceRight((edited, marker) => {
        const at = positionOf(marker, file);
        return edited.slice(0, at) + commentOf(marker) + edited.slice(at);
      }, file.text);
      return ts.createSourceFile(name, text, version);
    };
    const [rootNames, projectReferences] = [program.getRootFileNames(), program.getProjectReferences()];
    return createPlainProgram(ts, { rootNames, options, projectReferences, host });
  }

  undo<Place extends Location>(place: Place): Place {
    let { column } = place;
    for (const marker of this.byFile.get(place.file) ?? [])
      if (marker.line === place.line && marker.column < column)
        column = Math.max(marker.column, column - commentOf(marker).length);
    return { ...place, column };
  }
}

// Finds the incremental builds in which TypeScript would not call the plain plugin entry again when copied code changes.
import type TS from "typescript";
import { toDiagnostic, type Session } from "../session";
import { isBuiltIncrementally } from "./fingerprints";

export function isWatching({ watch, tscBuild }: TS.CompilerOptions): boolean {
  // `--build --watch` does not pass the option on to its projects.
  return !!(watch || (tscBuild && process.argv.some((flag) => /^(-w|--watch)$/i.test(flag))));
}

/** One error for the whole project. The file that it names may be one that this build does not emit. */
export function stalenessOf(session: Session): TS.Diagnostic[] {
  const { project } = session;
  const { incremental, composite, isolatedModules } = project.options;
  if (!incremental && !composite && !isWatching(project.options)) return [];
  const packages = publishingPackagesOf(session);
  for (const file of session.files.filter((each) => isBuiltIncrementally(each) && session.mayChange(each))) {
    // Under isolatedModules only the edited file is emitted. Even an unmarked constant may have been folded.
    const own = isolatedModules && project.graph.edgesOf(file).find(({ target }) => target && project.isOwn(target));
    const source =
      (packages.get(file) ?? (own ? own.target : undefined))?.fileName ??
      (project.installed.isSeenBy(file) ? session.installedInputsOf(file).at(-1) : undefined);
    if (!source || !session.changes(file)) continue;
    const message =
      `This file may hold code copied from '${source}', and this incremental build would not notice that code changing. ` +
      `Add "transformProgram": true to the ts-inlinable entry in tsconfig.json.`;
    return [toDiagnostic({ name: "needsProgramTransform", message, place: { file, start: 0, length: 0 } })];
  }
  return [];
}

/**
 * TypeScript emits an edited file and its importers. After `Clock.now = fake` is added to one file, the others that
 * copied `Clock.now` are stale too. Returns a function that names those of them that have not been emitted yet.
 */
export function followPatches(session: Session): (emitted: TS.SourceFile) => TS.SourceFile[] {
  const done = new Set<TS.SourceFile>();
  let mayHoldCopies: boolean | undefined;
  let suspects: TS.SourceFile[] | undefined;
  return (emitted) => {
    done.add(emitted);
    mayHoldCopies ??= session.files.some((file) => session.mayChange(file));
    if (!mayHoldCopies || !isBuiltIncrementally(emitted)) return [];
    const stale = (suspects ??= session.project.filesNearDoubts).filter(
      (file) => !done.has(file) && session.mayChange(file),
    );
    for (const file of stale) done.add(file);
    return stale;
  };
}

/** For each file, a declaration file with published bodies that it imports however indirectly. */
function publishingPackagesOf({ project }: Session): Map<TS.SourceFile, TS.SourceFile> {
  const found = new Map<TS.SourceFile, TS.SourceFile>();
  const publishes = (file: TS.SourceFile): boolean => project.markedFiles.has(file) && !project.isOwn(file);
  if (![...project.markedFiles].some(publishes)) return found;
  for (const group of project.graph.dependencyOrder) {
    const inherited = group.flatMap((file) => project.graph.dependenciesOf(file)).find((other) => found.has(other));
    const source = group.find(publishes) ?? (inherited && found.get(inherited));
    if (source) for (const file of group) found.set(file, source);
  }
  return found;
}

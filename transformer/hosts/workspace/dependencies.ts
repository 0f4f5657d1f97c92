// Which files a file's output rests on, for the hosts' caches and watchers.
import type TS from "typescript";
import type { Session, Spliced } from "../../session";
import type { Compiler } from "../compiler";

/** The files in reach of `starts`, stopping at those in `done`. */
export function reach<File>(
  starts: Iterable<File>,
  next: (file: File) => File[],
  done: ReadonlySet<File> = new Set(),
): Set<File> {
  const reached = new Set([...starts].filter((file) => !done.has(file)));
  for (const file of reached) for (const other of next(file)) if (!done.has(other)) reached.add(other);
  return reached;
}

function trustsTypes(session: Session): boolean {
  return session.project.settings.trust === "types";
}

/** A file's imports, less the declarations that neither lead to a published body nor are trusted. */
export function importsIn(session: Session): (file: TS.SourceFile) => TS.SourceFile[] {
  const matters = (file: TS.SourceFile): boolean =>
    !file.isDeclarationFile || trustsTypes(session) || session.seesMarkers(file);
  return (file) => session.dependenciesOf(file).filter(matters);
}

/** The tsconfig's own declaration files, whose global types need no import. */
function trustedGlobals(session: Session): TS.SourceFile[] {
  const { program } = session;
  const names = trustsTypes(session) ? program.getRootFileNames() : [];
  return names.flatMap((name) => program.getSourceFile(name) ?? []).filter((file) => file.isDeclarationFile);
}

interface Built {
  parts: { session: Session; file: TS.SourceFile; spliced?: Spliced }[];
  errors: unknown[];
}

export function dependenciesOf(ts: Compiler, { parts, errors }: Built): TS.SourceFile[] {
  return parts.flatMap(({ session, file, spliced }) => {
    const imports = importsIn(session);
    // Any file is one edit away from `Clock.now = fake`.
    const patchers = session.usesMembers(file) ? session.files : [];
    if (spliced || errors.length > 0 || patchers.length > 0 || session.markedFiles.has(file))
      return [...reach([...imports(file), ...trustedGlobals(session)], imports), ...patchers];
    // A file that holds no copy is right whatever the others say. It only has to notice a callee's new marker.
    return [...reach(imports(file), (each) => (each.statements.some(ts.isExportDeclaration) ? imports(each) : []))];
  });
}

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

/** A file's imports, less the declarations that lead to no published body. */
export function importsIn(session: Session): (file: TS.SourceFile) => TS.SourceFile[] {
  return (file) =>
    session.dependenciesOf(file).filter((other) => !other.isDeclarationFile || session.seesMarkers(other));
}

interface Built {
  parts: { session: Session; file: TS.SourceFile; spliced?: Spliced }[];
  errors: unknown[];
}

export function dependenciesOf(ts: Compiler, { parts, errors }: Built): TS.SourceFile[] {
  return parts.flatMap(({ session, file, spliced }) => {
    const imports = importsIn(session);
    if (spliced || errors.length > 0 || session.markedFiles.has(file)) return [...reach(imports(file), imports)];
    // A file that holds no copy is right whatever the others say. It only has to notice a callee's new marker.
    return [...reach(imports(file), (each) => (each.statements.some(ts.isExportDeclaration) ? imports(each) : []))];
  });
}

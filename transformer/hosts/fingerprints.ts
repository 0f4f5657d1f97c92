// Tells an incremental build that a file which holds copies is out of date.
import type TS from "typescript";
import { digest } from "../digest";
import type { Session } from "../session";

type Versioned = TS.SourceFile & { version?: string; scriptSnapshot?: unknown };

const STAMP = "+inlinable:";
const LENGTH = 24;

function ownVersion(file: Versioned): string {
  return file.version?.split(STAMP)[0] ?? digest(file.text, LENGTH);
}

/** For each file, a digest of all that its output depends on. */
export function fingerprints(session: Session): Map<TS.SourceFile, string> {
  return session.fingerprints(ownVersion);
}

/** Makes each file that may hold copies look edited to an incremental build whenever its fingerprint changes. */
export function stampVersions(session: Session): void {
  const files = (session.files as Versioned[]).filter(isBuiltIncrementally);
  let prints: Map<TS.SourceFile, string> | undefined;
  for (const file of files) {
    file.version =
      ownVersion(file) + (session.mayChange(file) ? STAMP + (prints ??= fingerprints(session)).get(file) : "");
  }
}

/** Only a builder's files have versions and no snapshot; a language service relies on its own. */
export function isBuiltIncrementally(file: Versioned): boolean {
  return file.version !== undefined && !file.scriptSnapshot;
}

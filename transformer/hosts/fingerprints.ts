// TypeScript rebuilds a file when the types of its imports change. A file that holds copies must follow their text.
import path from "node:path";
import type TS from "typescript";
import { digest } from "../digest";
import { packageOf } from "../program/link/package-json";
import { cached } from "../memo";
import type { Session } from "../session";

type Versioned = TS.SourceFile & { version?: string; scriptSnapshot?: unknown };

const STAMP = "+inlinable:";
const LENGTH = 24;

function ownVersion(file: Versioned): string {
  return file.version?.split(STAMP)[0] ?? digest(file.text, LENGTH);
}

/** For each file, a digest of the options, its text, and the text of all that it imports however indirectly. */
export function fingerprints({ project, files }: Session): Map<TS.SourceFile, string> {
  const { graph, settings, options, publishes } = project;
  // Turning on `declaration` makes TypeScript emit declarations only, but their links must be in the JavaScript too.
  const shared = [packageOf(__filename).version, settings.optimize, settings.auto, publishes, options.isolatedModules];
  // A caller is refused if any file overrides an `always` method, even one that it does not import.
  const finalNames = project.resolver.methods.finalMembers().map(({ name }) => (name as TS.Identifier).text);
  const rivals = files.filter(({ text }) => finalNames.some((name) => text.includes(name))).map(ownVersion);
  const rivalsPrint = digest(rivals.join(), LENGTH);
  const manifests = new Map<string, string>();
  // Links are named after the package, and an import is dropped on the word of its `sideEffects`.
  const manifestOf = ({ fileName }: TS.SourceFile): string =>
    cached(manifests, path.dirname(fileName), () => {
      const { name, isFreeOfSideEffects } = packageOf(fileName);
      return `${name} ${isFreeOfSideEffects}`;
    });

  const prints = new Map<TS.SourceFile, string>();
  for (const group of graph.dependencyOrder) {
    const parts = group.flatMap((file) => [
      ownVersion(file) + (graph.seesMarkers(file) || project.isOwn(file) ? manifestOf(file) : ""),
      ...graph.dependenciesOf(file).map((other) => prints.get(other) ?? ""),
    ]);
    const print = digest(JSON.stringify([shared, rivalsPrint, parts.sort()]), LENGTH);
    for (const file of group) prints.set(file, print);
  }
  return prints;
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

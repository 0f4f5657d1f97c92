// TypeScript rebuilds a file when the types of its imports change. A file that holds copies must follow their text,
// whatever it copied: so nothing here knows which kinds of code can be copied.
import path from "node:path";
import type TS from "typescript";
import { digest } from "../digest";
import { cached } from "../memo";
import { usesCommonJs } from "../lift/common-js";
import { ts } from "../typescript";
import type { WithResolver } from "./callees/resolve";
import { packageOf } from "./link/package-json";
import { isRepeatable } from "./link/specifiers";
import type { Answers } from "./answers";

const LENGTH = 24;

export type VersionOf = (file: TS.SourceFile) => string;

/** For each file, a digest of the options, its text, and the text of all that it imports however indirectly. */
export function fingerprints(
  project: WithResolver & { answers: Answers },
  versionOf: VersionOf,
): Map<TS.SourceFile, string> {
  const { graph, settings, options, publishes } = project;
  // Creating the checker is what sets each node's parent.
  void project.checker;
  const nameOf = (file: TS.SourceFile): string => path.relative(project.directory, file.fileName);

  const manifests = new Map<string, unknown>();
  // Links are named after the package, and an import is dropped on the word of its `sideEffects`.
  const manifestOf = ({ fileName }: TS.SourceFile): unknown =>
    cached(manifests, path.dirname(fileName), () => {
      const { name, isFreeOfSideEffects } = packageOf(fileName);
      return [name, isFreeOfSideEffects];
    });
  const linkingOf = (file: TS.SourceFile): unknown[] =>
    project.isOwn(file)
      ? [project.emitsEsm(file), graph.possibleEdges(file).map((edge) => isRepeatable(project, edge))]
      : [];

  const closures = new Map<TS.SourceFile, string>();
  for (const group of graph.dependencyOrder) {
    // Each part stays with its name, or two files could trade contents unnoticed.
    const parts = group.map((file) =>
      JSON.stringify([
        nameOf(file),
        versionOf(file),
        graph.seesMarkers(file) || project.isOwn(file) ? [manifestOf(file), linkingOf(file)] : [],
        project.answers.about(file, "ofProgram"),
        graph.dependenciesOf(file).map((other) => closures.get(other) ?? nameOf(other)),
      ]),
    );
    const print = digest(parts.sort().join(), LENGTH);
    for (const file of group) closures.set(file, print);
  }

  const sources = project.program.getSourceFiles().filter((file) => !project.program.isSourceFileDefaultLibrary(file));
  const leadsToBodies = (file: TS.SourceFile): boolean =>
    project.isOwn(file) ||
    project.markedFiles.has(file) ||
    graph.dependenciesOf(file).some((other) => project.isOwn(other));
  const shared = JSON.stringify([
    packageOf(__filename).version,
    { ...settings, report: undefined },
    project.installed.fingerprint,
    project.answers.ofWholeProgram,
    [...project.resolver.classes.frozen.all]
      .filter((owner) => project.resolver.classes.frozen.isPlanned(owner))
      .map(({ name }) => name?.text),
    // Turning on `declaration` makes TypeScript emit declarations only, but their links must be in the JavaScript too.
    [publishes, options.isolatedModules],
    sources
      .filter((file) => declaresGlobals(file) && leadsToBodies(file))
      .map((file) => closures.get(file))
      .sort(),
  ]);
  return new Map([...closures].map(([file, print]) => [file, digest(shared + print, LENGTH)]));
}

/** What such a file declares can be used, and copied, with no import. */
function declaresGlobals(file: TS.SourceFile): boolean {
  const augments = (node: TS.Node): boolean =>
    ts.isModuleDeclaration(node) && (ts.isStringLiteral(node.name) || !!(node.flags & ts.NodeFlags.GlobalAugmentation));
  return ts.isExternalModule(file) ? file.statements.some(augments) : !usesCommonJs(file);
}

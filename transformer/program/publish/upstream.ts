// `tsc --build` rebuilds a project only if the declarations of one that it references directly have changed. With
// app -> middle -> core, app may hold core's bodies, so middle's declarations must change when those do.
import type TS from "typescript";
import { digest } from "../../digest";
import { cached } from "../../memo";
import type { Project } from "../project";

/** A comment that follows the bodies published by everything outside the project that `file` imports. */
export function upstreamComment(file: TS.SourceFile, project: Project): string | undefined {
  if (!project.options.composite) return undefined;
  const { graph } = project;
  const upstream = new Set(graph.dependenciesOf(file).filter((other) => !project.isOwn(other)));
  for (const other of upstream) for (const next of graph.dependenciesOf(other)) upstream.add(next);
  const digests = [...upstream].filter((other) => graph.seesMarkers(other)).map(digestOf);
  return digests.length > 0 ? `/*ts-inlinable-upstream ${digest(digests.sort().join(), 16)}*/` : undefined;
}

const digests = new WeakMap<TS.SourceFile, string>();

function digestOf(file: TS.SourceFile): string {
  return cached(digests, file, () => digest(file.text, 16));
}

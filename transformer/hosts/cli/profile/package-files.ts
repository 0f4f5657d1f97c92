// Follows a place in an installed package to the file of it that the build reads.
import { generatedPositionFor, LEAST_UPPER_BOUND, type TraceMap } from "@jridgewell/trace-mapping";
import type TS from "typescript";
import { cached } from "../../../memo";
import { localFileAt, pathInPackages, realPathOf } from "./addresses";
import { mapOfScript } from "./disk";

export interface PackagePlace {
  file: TS.SourceFile;
  position: number;
}

/** A source that a package's own map names. A bundler's map leads there, past the package's JavaScript. */
interface MappedSource {
  file: TS.SourceFile;
  map: TraceMap;
  source: string;
}

/** The file itself if it is on this machine, or else its place among the installed packages. */
function keysOf(address: string): string[] {
  return [localFileAt(address), pathInPackages(address)].filter((key) => key !== undefined);
}

function placeIn(file: TS.SourceFile, line: number, column: number): PackagePlace | undefined {
  const position = file.getLineStarts()[line] + column;
  return position >= 0 && position <= file.end ? { file, position } : undefined;
}

export class PackageFiles {
  private readonly byKey = new Map<string, TS.SourceFile>();
  private readonly found = new Map<string, TS.SourceFile | MappedSource | undefined>();
  private mapped: Map<string, MappedSource> | undefined;

  constructor(private readonly files: TS.SourceFile[]) {
    for (const file of files) for (const key of keysOf(realPathOf(file.fileName))) this.byKey.set(key, file);
  }

  /** `address` is a script's, or that of a source in a script's map. The line and the column are from 0. */
  at(address: string, line: number, column: number): PackagePlace | undefined {
    if (this.files.length === 0 || line < 0 || column < 0) return undefined;
    const found = cached(this.found, address, () => {
      const keys = keysOf(address);
      const among = <Value>(values: Map<string, Value>): Value | undefined =>
        keys.map((key) => values.get(key)).find((value) => value);
      return among(this.byKey) ?? among(this.mappedSources);
    });
    if (!found || !("map" in found)) return found && placeIn(found, line, column);
    const place = { source: found.source, line: line + 1, column };
    const built = [place, { ...place, bias: LEAST_UPPER_BOUND } as const]
      .map((each) => generatedPositionFor(found.map, each))
      .find((each) => each.line !== null);
    return built?.line ? placeIn(found.file, built.line - 1, built.column) : undefined;
  }

  private get mappedSources(): Map<string, MappedSource> {
    return (this.mapped ??= new Map(
      this.files.flatMap((file) => {
        const map = file.text.includes("sourceMappingURL=") ? mapOfScript(realPathOf(file.fileName)) : undefined;
        return (map?.resolvedSources ?? []).flatMap((source) =>
          keysOf(source).map((key) => [key, { file, map: map as TraceMap, source }] as const),
        );
      }),
    ));
  }
}

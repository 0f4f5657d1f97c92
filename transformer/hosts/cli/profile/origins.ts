// Follows a place in a script back to the project's source, through the script's map.
import path from "node:path";
import { decodedMappings, type SourceMapSegment, type TraceMap } from "@jridgewell/trace-mapping";
import type TS from "typescript";
import { cached } from "../../../memo";
import type { ListedFunction } from "../../../session";
import { isFile, localFileAt, packageAt } from "./addresses";
import { mapOfScript } from "./disk";
import { plainName, type CallFrame } from "./frames";
import type { Match, ProjectFiles } from "./project-files";
import { isInHead } from "./syntax";

/** `position` is in `built`. */
export interface Origin extends Match {
  position: number;
}

/** From the start of a function to the first of its tokens that a map may have, as in `async function* (`. */
const LONGEST_GAP = 24;
/** From the start of a bundle's wrapper to its first statement, past `"use strict"` and a comment. */
const WRAPPER_LINES = 3;
/** A line with more is minified, and slow to follow. */
const MOST_PIECES = 500;
/** A name that is longer is taken to be the author's. */
const LONGEST_MINIFIED = 3;
/** TypeScript, then a bundler, then Hermes's compiler. */
const MOST_STEPS = 3;

/** The index of the last segment that starts at or before the column, or -1. */
function segmentAt(segments: SourceMapSegment[], column: number): number {
  let [low, high] = [-1, segments.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (segments[middle][0] <= column) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Bundlers rename `mix` to `mix$1`, `mix2` or `_mix`. */
function withoutRenaming(name: string): string {
  return name.replace(/^_+|\$?\d*$/g, "");
}

export class Origins {
  private readonly lines: readonly SourceMapSegment[][];
  private readonly matches: (Match | undefined)[];
  private readonly earlierSteps = new Map<number, Origins | undefined>();
  private readonly firstLine: number;
  private held: TS.SourceFile[] | undefined;

  /** `isHere` says that the profile was recorded in this very checkout. */
  constructor(
    private readonly map: TraceMap,
    private readonly project: ProjectFiles,
    private readonly isHere: boolean,
    private readonly step = 1,
  ) {
    this.lines = decodedMappings(map);
    this.firstLine = this.lines.findIndex((segments) => segments.some((segment) => segment.length > 1));
    const mentions = map.sources.map((source, index) => ({
      address: [map.sourceRoot, source].filter((part) => part).join("/"),
      local: localFileAt(map.resolvedSources[index]),
      text: map.sourcesContent?.[index] ?? undefined,
    }));
    this.matches = project
      .match(mentions, isHere)
      // A source that is only compiled from a file has positions of its own.
      .map((match, index) =>
        match && path.extname(match.file.fileName) === extensionOf(map, index) ? match : undefined,
      );
  }

  /** The project's files that the script holds. */
  get files(): TS.SourceFile[] {
    return (this.held ??= this.matches.flatMap((match, index) => match?.file ?? this.earlierStep(index)?.files ?? []));
  }

  get isBundle(): boolean {
    return this.matches.length > 1 || !!this.earlierStep(0)?.isBundle;
  }

  /** Both are from 0. */
  at(line: number, column: number): Origin | undefined {
    const segments = this.lines[line] ?? [];
    return this.originOf(segments[segmentAt(segments, column)]);
  }

  /** Of each piece of the line, in order. A piece from outside the project and its listed packages has none. */
  onLine(line: number): (Origin | undefined)[] {
    const segments = this.lines[line]?.length <= MOST_PIECES ? this.lines[line] : [];
    return segments.filter((segment) => segment.length > 1).map((segment) => this.originOf(segment));
  }

  /** The function of the project's source as it is now. */
  functionAt(origin: Origin): ListedFunction | undefined {
    return this.asItIsNow(origin, this.functionsAround(origin).at(-1));
  }

  /** Whether the frame is the script's own code, or the function that a bundler wraps that in. */
  isTopLevel(frame: CallFrame): boolean {
    const { lineNumber, columnNumber } = frame;
    const first = this.lines[this.firstLine]?.find((segment) => segment.length > 1)?.[0] ?? 0;
    // One that starts further ahead of all that is mapped is the bundler's own, such as Vite's polyfill.
    const [ahead, most] =
      lineNumber === this.firstLine
        ? [first - columnNumber, LONGEST_GAP]
        : [this.firstLine - lineNumber, WRAPPER_LINES];
    return !plainName(frame) && ((lineNumber === 0 && columnNumber === 0) || (ahead > 0 && ahead <= most));
  }

  functionOf(frame: CallFrame): ListedFunction | undefined {
    const [before, after] = this.around(frame);
    const origin = before ?? after;
    if (!origin) return undefined;
    const [outer, inner] = [before, after].map((each) => (each ? this.functionsAround(each) : []));
    const name = plainName(frame);
    const named = name.length > LONGEST_MINIFIED && [...outer, ...inner].findLast((each) => each.name === name);
    // In `const tick = () => {}` a map may have nothing for the parenthesis, and the name lies outside the function.
    const entered = before && inner.find((each) => !outer.includes(each));
    const listed = named || entered || (before ? outer : inner).at(-1);
    return this.asItIsNow(after && inner.includes(listed as ListedFunction) ? after : origin, listed);
  }

  packageOf({ lineNumber, columnNumber }: CallFrame): string | undefined {
    const segments = this.lines[lineNumber] ?? [];
    const source = segments[Math.max(segmentAt(segments, columnNumber), 0)]?.[1];
    return source === undefined ? undefined : packageAt(this.map.sources[source] ?? "");
  }

  /**
   * Above 0 if the frames bear out that this is the map of their script, and below 0 if they belie it. The map of
   * another script, or of another build, leads them to other names and into the middle of functions.
   */
  fit(frames: CallFrame[]): number {
    const verdictOn = (frame: CallFrame): number => {
      if (this.isTopLevel(frame)) return 0;
      if (frame.lineNumber >= this.lines.length) return -1;
      // A package's names may have been through a minifier of its own.
      const origins = this.packageOf(frame) ? [] : this.around(frame).filter((origin) => origin !== undefined);
      const name = plainName(frame);
      if (origins.length === 0) return 0;
      if (name.length <= LONGEST_MINIFIED) {
        const isNamed = name && this.functionOf(frame)?.name === name;
        return isNamed || origins.some(({ built, position }) => isInHead(this.project.ts, built, position)) ? 1 : -1;
      }
      return origins.some((origin) => this.hasName(origin, withoutRenaming(name))) ? 3 : -3;
    };
    return frames.reduce((sum, frame) => sum + verdictOn(frame), 0);
  }

  private hasName(origin: Origin, name: string): boolean {
    const { built, position } = origin;
    const start = built.getLineStarts()[built.getLineAndCharacterOfPosition(position).line];
    const words = built.text.slice(start, built.getLineEndOfPosition(position)).split(/[^\p{ID_Continue}$#]+/u);
    const names = [...words, ...this.functionsAround(origin).map((listed) => listed.name)];
    return names.some((each) => withoutRenaming(each) === name);
  }

  /** Where the frame's place comes from and, if the map does not have that very place, where the next one does. */
  private around({ lineNumber, columnNumber }: CallFrame): [before?: Origin, after?: Origin] {
    const segments = this.lines[lineNumber] ?? [];
    const index = segmentAt(segments, columnNumber);
    const [before, next] = [segments[index], segments[index + 1]];
    const isNextNear = before?.[0] !== columnNumber && next?.[0] <= columnNumber + LONGEST_GAP;
    const origins = [before, isNextNear ? next : undefined].map((segment) => this.originOf(segment));
    // The next piece may be a body that was pasted from another file.
    return before?.length > 1 && origins[0]?.file !== origins[1]?.file ? [origins[0]] : [origins[0], origins[1]];
  }

  private functionsAround({ file, built, position }: Origin): ListedFunction[] {
    return this.project.functionsIn(file, built).filter(({ start, end }) => start <= position && position < end);
  }

  private asItIsNow({ file, built }: Match, listed: ListedFunction | undefined): ListedFunction | undefined {
    return file === built ? listed : this.project.functionsIn(file).find(({ entry }) => entry === listed?.entry);
  }

  private originOf(segment: SourceMapSegment | undefined): Origin | undefined {
    if (!segment || segment.length === 1) return undefined;
    const [, source, line, column] = segment;
    const match = this.matches[source];
    if (!match) {
      const place = this.project.packages.at(this.map.resolvedSources[source] ?? "", line, column);
      return place ? { ...place, built: place.file } : this.earlierStep(source)?.at(line, column);
    }
    const position = match.built.getLineStarts()[line] + column;
    return position >= 0 && position <= match.built.end
      ? { file: match.file, built: match.built, position }
      : undefined;
  }

  /** For a source that is itself a built script. `hermesc` names its input from the folder that it ran in. */
  private earlierStep(source: number): Origins | undefined {
    return cached(this.earlierSteps, source, () => {
      const name = this.map.sources[source] ?? "";
      if (this.step === MOST_STEPS || packageAt(name) || !/\.([cm]?js|(js)?bundle)$/.test(name)) return undefined;
      const script =
        localFileAt(this.map.resolvedSources[source]) ??
        this.project.folders.map((folder) => path.resolve(folder, name)).find(isFile);
      const map = script && mapOfScript(script);
      return map ? new Origins(map, this.project, this.isHere, this.step + 1) : undefined;
    });
  }
}

function extensionOf(map: TraceMap, source: number): string {
  return path.extname((map.sources[source] ?? "").replace(/\?.*/s, ""));
}

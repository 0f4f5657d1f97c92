// Shares a profile out among the lines of the project.
//
// When V8 inlines a call, the ticks of the callee's lines stay with the caller, and nothing says which script they are
// lines of. Line 3 of `mix` in math.js then reads as line 3 of main.js. So a tick is tried in the script of each
// function that may have been running, and counts only if exactly one of them has code there.
import type TS from "typescript";
import { cached } from "../../../memo";
import type { ListedFunction } from "../../../session";
import type { CallFrame, Frame, Tick } from "./frames";
import type { Functions } from "./functions";
import type { Origin, Origins } from "./origins";
import type { ProjectFiles } from "./project-files";
import { keyOfFunction, type Scripts } from "./scripts";
import { isInHead, lineOfStatementAt } from "./syntax";

/** Finding what a function calls takes a walk of the project, and less than this would not show. */
const LEAST_SHARE = 0.0005;
/** How far a function from outside the project is taken to reach. V8 inlines at most 460 bytes of bytecode. */
const INLINED_LINES = 40;

/** All the frames of one function of a script. */
interface Sampled {
  callFrame: CallFrame;
  share: number;
  ticks: Map<string, Tick>;
  callees: Set<Sampled>;
}

function gather(frames: Frame[]): Sampled[] {
  const total = frames.reduce((sum, { weight }) => sum + weight, 0);
  const all = new Map<string, Sampled>();
  const sampledOf = ({ callFrame }: Frame): Sampled =>
    cached(all, keyOfFunction(callFrame), () => ({ callFrame, share: 0, ticks: new Map(), callees: new Set() }));
  for (const frame of frames) {
    const sampled = sampledOf(frame);
    if (frame.caller) sampledOf(frame.caller).callees.add(sampled);
    const [share, count] = [frame.weight / total, frame.ticks.reduce((sum, { ticks }) => sum + ticks, 0)];
    sampled.share += share;
    for (const { line, column, ticks } of frame.ticks.filter((tick) => tick.line > 0 && tick.ticks > 0))
      cached(sampled.ticks, `${line} ${column}`, () => ({ line, column, ticks: 0 })).ticks += (share * ticks) / count;
  }
  return [...all.values()];
}

export class Lines {
  private readonly holders = new Map<TS.SourceFile, Origins[]>();

  constructor(
    private readonly scripts: Scripts,
    private readonly functions: Functions,
    private readonly project: ProjectFiles,
  ) {}

  /** By line, from 1. */
  sharesOf(frames: Frame[]): Map<TS.SourceFile, Map<number, number>> {
    const shares = new Map<TS.SourceFile, Map<number, number>>();
    for (const sampled of gather(frames).filter(({ share, ticks }) => share >= LEAST_SHARE && ticks.size > 0))
      for (const [{ file, position }, share] of this.placesOf(sampled)) {
        const lines = cached(shares, file, () => new Map());
        const line = file.getLineAndCharacterOfPosition(position).line + 1;
        lines.set(line, (lines.get(line) ?? 0) + share);
      }
    return shares;
  }

  private placesOf(sampled: Sampled): [Origin, number][] {
    const { url } = sampled.callFrame;
    const own = this.scripts.at(url)?.origins;
    const runners = this.ownCandidatesFor(sampled.callFrame);
    if (!own || runners.length === 0) return [];
    const { running, strangers } = this.reachOf(sampled, runners);
    const held = new Set(own.files);
    const elsewhere = [...running].filter(({ file }) => !held.has(file)).flatMap(({ file }) => this.holding(file));
    const maps = new Set([own, ...elsewhere]);

    return [...sampled.ticks.values()].flatMap((tick) => {
      const isReached = ({ lineNumber }: CallFrame): boolean =>
        lineNumber < tick.line && tick.line <= lineNumber + INLINED_LINES;
      if (strangers.some((stranger) => stranger.url !== url && isReached(stranger))) return [];
      const isRunning = (origins: Origins, origin?: Origin): boolean =>
        !!origin && running.has(origins.functionAt(origin) as ListedFunction);
      const [map, rival] = [...maps].filter((origins) =>
        this.originsOf(tick, origins).some((origin) => isRunning(origins, origin)),
      );
      const origin = map && !rival ? this.soleOrigin(tick, map) : undefined;
      // The lines of a file that has been edited since are no longer those that ran.
      return origin && origin.built === origin.file && isRunning(map, origin) ? [[origin, tick.ticks]] : [];
    });
  }

  /** What it calls by the source, and what it was seen to call, such as a callback or a package. */
  private reachOf(
    sampled: Sampled,
    runners: ListedFunction[],
  ): { running: Set<ListedFunction>; strangers: CallFrame[] } {
    const running = new Set(runners);
    const strangers: CallFrame[] = [];
    const seen = new Set([sampled]);
    for (const { callFrame, callees } of seen) {
      const candidates = this.ownCandidatesFor(callFrame);
      for (const listed of candidates) running.add(listed);
      if (callFrame.url && (candidates.length === 0 || !this.scripts.at(callFrame.url)?.origins))
        strangers.push(callFrame);
      for (const callee of callees) seen.add(callee);
    }
    const session = this.project.sessionOf(runners[0].file);
    const called = new Set(session.surveyAround(runners.map(({ entry }) => entry)).callees);
    for (const listed of this.project.allFunctions) if (called.has(listed.entry)) running.add(listed);
    return { running, strangers };
  }

  /** A package's lines are shown nowhere. */
  private ownCandidatesFor(frame: CallFrame): ListedFunction[] {
    return this.functions.candidatesFor(frame).filter(({ packageName }) => !packageName);
  }

  private holding(file: TS.SourceFile): Origins[] {
    return cached(this.holders, file, () => this.scripts.holding(file));
  }

  private originsOf({ line, column }: Tick, origins: Origins): (Origin | undefined)[] {
    return column === undefined ? origins.onLine(line - 1) : [origins.at(line - 1, column)];
  }

  /** With no column, a line of a minified script stands for many lines of source, and so for none. */
  private soleOrigin(tick: Tick, origins: Origins): Origin | undefined {
    const { ts } = this.project;
    const all = this.originsOf(tick, origins);
    const statements = new Map<ListedFunction | undefined, Set<number>>();
    const started = new Set<ListedFunction | undefined>();
    for (const origin of all) {
      // TypeScript also maps where each token ends.
      if (!origin?.built.text[origin.position]?.trim()) continue;
      const listed = origins.functionAt(origin);
      cached(statements, listed, () => new Set()).add(lineOfStatementAt(ts, origin.built, origin.position));
      if (listed && isInHead(ts, origin.built, origin.position)) started.add(listed);
    }
    return started.size <= 1 && [...statements.values()].every(({ size }) => size === 1) ? all[0] : undefined;
  }
}

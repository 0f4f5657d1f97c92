// Shares a profile out among the functions and lines of the project and its listed packages.
import path from "node:path";
import type TS from "typescript";
import { cached } from "../../../memo";
import type { ListedFunction, Session } from "../../../session";
import type { Compiler } from "../../compiler";
import { packageAt } from "./addresses";
import { COLLECTOR, plainName, type CallFrame, type Frame } from "./frames";
import { Functions } from "./functions";
import { Lines } from "./lines";
import { ProjectFiles } from "./project-files";
import { Scripts } from "./scripts";

/** Each figure is a share of the whole profile, from 0 to 1. */
export interface Heat {
  /** The time in each function, and in the built-ins and unlisted packages that it calls. */
  own: Map<ListedFunction, number>;
  /**
   * The same, and the time in the small functions that it calls, which could be pasted into it. Time that may be
   * any of several functions' counts for each.
   */
  withHelpers: Map<ListedFunction, number>;
  /** By line, from 1. Time whose line is in doubt is left out. */
  readonly lines: Map<TS.SourceFile, Map<number, number>>;
  /** What no function of the project accounts for, such as the garbage collector. */
  elsewhere: Map<string, number>;
  /** The time in each installed package, listed or not. */
  packages: Map<string, number>;
  /** The entries of the functions that were seen to run, however briefly. */
  ran: Set<string>;
  /** For each of those, the ones that it was seen to call. */
  callees: Map<string, Set<string>>;
}

function add<Key>(shares: Map<Key, number>, key: Key, share: number): void {
  shares.set(key, (shares.get(key) ?? 0) + share);
}

/** `folders` are searched for source maps, besides each project's own. */
export function heatOf(frames: Frame[], ts: Compiler, sessions: Session[], folders: string[] = []): Heat {
  const project = new ProjectFiles(ts, sessions);
  const scripts = new Scripts(
    frames.map(({ callFrame }) => callFrame),
    project,
    folders.map((folder) => path.resolve(folder)),
  );
  const functions = new Functions(scripts, project);
  let lines: Heat["lines"] | undefined;
  const heat: Heat = {
    own: new Map(),
    withHelpers: new Map(),
    elsewhere: new Map(),
    packages: new Map(),
    ran: new Set(frames.flatMap(({ callFrame }) => functions.candidatesFor(callFrame).map(({ entry }) => entry))),
    callees: calleesIn(frames, functions),
    get lines() {
      return (lines ??= new Lines(scripts, functions, project).sharesOf(frames));
    },
  };

  const total = frames.reduce((sum, { weight }) => sum + weight, 0);
  for (const frame of frames.filter(({ weight }) => weight > 0)) {
    const share = frame.weight / total;
    const owner = packageRunning(frame.callFrame.url ? frame.callFrame : frame.caller?.callFrame, scripts);
    if (owner) add(heat.packages, owner, share);
    const chain = chainOf(frame, functions);
    const [innermost, candidates] = chain[0] ?? [frame.callFrame, []];
    if (candidates.length === 1 && !functions.hasNamesake(innermost)) add(heat.own, candidates[0], share);
    else add(heat.elsewhere, describe(innermost, candidates, scripts), share);
    for (const listed of new Set(chain.flatMap(([, each]) => each))) add(heat.withHelpers, listed, share);
  }
  return heat;
}

function calleesIn(frames: Frame[], functions: Functions): Heat["callees"] {
  const callees: Heat["callees"] = new Map();
  for (const { callFrame, caller } of frames) {
    // A callback with no name would pass for the function that holds it.
    const [callee, namesake] = plainName(callFrame) ? functions.candidatesFor(callFrame) : [];
    for (const { entry } of caller && callee && !namesake ? functions.candidatesFor(caller.callFrame) : [])
      cached(callees, entry, () => new Set()).add(callee.entry);
  }
  return callees;
}

/** The project's functions that the frame's time counts for, innermost first. */
function chainOf(frame: Frame, functions: Functions): [CallFrame, ListedFunction[]][] {
  const chain: [CallFrame, ListedFunction[]][] = [];
  let isInOtherCode = false;
  // A damaged profile may have a circle of callers.
  const callers = new Set([frame]);
  for (const { callFrame, caller } of callers) {
    // Nothing says which module it was that called a package.
    if (chain.length === 0 && isInOtherCode && functions.isTopOfBundle(callFrame)) break;
    const candidates = functions.candidatesFor(callFrame);
    if (candidates.length > 0) chain.push([callFrame, candidates]);
    else if (callFrame.url) isInOtherCode = true;
    if (caller && candidates.every(({ isSmall }) => isSmall)) callers.add(caller);
  }
  return chain;
}

function describe(frame: CallFrame, candidates: ListedFunction[], scripts: Scripts): string {
  if (frame.functionName === COLLECTOR) return "the garbage collector";
  if (candidates.length > 0 && plainName(frame))
    return `one of the functions named '${plainName(frame)}', which only a source map can tell apart`;
  const owner = packageRunning(frame, scripts);
  return owner ? `the package '${owner}'` : "loading, the engine, and code outside functions";
}

function packageRunning(frame: CallFrame | undefined, scripts: Scripts): string | undefined {
  return frame && (scripts.at(frame.url)?.origins?.packageOf(frame) ?? packageAt(frame.url));
}

/** Largest first. */
export function ranked<Key>(shares: Map<Key, number>): [Key, number][] {
  return [...shares].sort(([, first], [, second]) => second - first);
}

// Shares a profile out among the project's functions and lines.
import type TS from "typescript";
import { cached } from "../../../memo";
import type { ListedFunction, Session } from "../../../session";
import type { Compiler } from "../../compiler";
import { Origins } from "./origins";
import type { CallFrame, Frame } from "./read";

/** Each figure is a share of the whole profile, from 0 to 1. */
export interface Heat {
  /** The time in each function, and in the built-ins and packages that it calls. */
  own: Map<ListedFunction, number>;
  /** The same, and the time in the small functions that it calls, which could be pasted into it. */
  withHelpers: Map<ListedFunction, number>;
  /** By line, from 1. */
  lines: Map<TS.SourceFile, Map<number, number>>;
  /** What no function of the project accounts for, such as the garbage collector. */
  elsewhere: Map<string, number>;
}

function add<Key>(shares: Map<Key, number>, key: Key, share: number): void {
  shares.set(key, (shares.get(key) ?? 0) + share);
}

/** `folders` are searched for source maps, besides each project's own. */
export function heatOf(frames: Frame[], ts: Compiler, sessions: Session[], folders: string[] = []): Heat {
  const owners = new Map(sessions.flatMap((session) => session.files.map((file) => [file, session] as const)));
  const origins = new Origins(
    ts,
    [...owners.keys()],
    [...sessions.map(({ project }) => project.directory), ...folders],
  );
  const lists = new Map<TS.SourceFile, ListedFunction[]>();
  const listIn = (file: TS.SourceFile): ListedFunction[] =>
    cached(lists, file, () => (owners.get(file) as Session).functionsIn(file));

  const found = new Map<string, ListedFunction | undefined>();
  const functionOf = ({ url, lineNumber, columnNumber, functionName }: CallFrame): ListedFunction | undefined =>
    cached(found, `${url} ${lineNumber} ${columnNumber} ${functionName}`, () => {
      const name = functionName.replace(/^(get|set) |.*\./, "");
      if (origins.hasMap(url)) {
        const origin = origins.originOf(url, lineNumber + 1, columnNumber);
        const around = (origin ? listIn(origin.file) : []).filter(
          ({ start, end }) => origin && start <= origin.position && origin.position < end,
        );
        // A module's own code starts where its first function does.
        return lineNumber + columnNumber === 0 && !name ? around[0] : around.at(-1);
      }
      if (!url || url.startsWith("node:") || url.includes("node_modules")) return undefined;
      const file = origins.fileAt(url) ?? origins.fileAt(url.replace(/\.([cm]?)js(x?)$/, ".$1ts$2"));
      const named = (file ? [file] : [...owners.keys()]).flatMap(listIn).filter((each) => each.name === name);
      return new Set(named.map(({ entry }) => entry)).size === 1 ? named[0] : undefined;
    });

  const heat: Heat = { own: new Map(), withHelpers: new Map(), lines: new Map(), elsewhere: new Map() };
  const total = frames.reduce((sum, { weight }) => sum + weight, 0);
  for (const frame of frames.filter(({ weight }) => weight > 0)) {
    const share = frame.weight / total;
    const chain = new Set<ListedFunction>();
    // A damaged profile may have a circle of callers.
    const callers = new Set([frame]);
    for (const each of callers) {
      const listed = functionOf(each.callFrame);
      if (listed) chain.add(listed);
      if (each.caller && listed?.isSmall !== false) callers.add(each.caller);
    }
    const [innermost] = chain;
    if (innermost) add(heat.own, innermost, share);
    else add(heat.elsewhere, describe(frame.callFrame), share);
    for (const listed of chain) add(heat.withHelpers, listed, share);

    const ticks = frame.ticks.reduce((sum, tick) => sum + tick.ticks, 0);
    for (const tick of frame.ticks) {
      const origin = origins.originOf(frame.callFrame.url, tick.line);
      if (origin)
        add(
          cached(heat.lines, origin.file, () => new Map()),
          origin.line,
          (share * tick.ticks) / ticks,
        );
    }
  }
  return heat;
}

function describe({ functionName, url }: CallFrame): string {
  if (functionName === "(garbage collector)") return "the garbage collector";
  const owner = /.*node_modules[\\/]((?:@[^\\/]+[\\/])?[^\\/]+)/.exec(url)?.[1];
  return owner ? `the package '${owner}'` : "loading, the engine, and code outside functions";
}

/** Largest first. */
export function ranked<Key>(shares: Map<Key, number>): [Key, number][] {
  return [...shares].sort(([, first], [, second]) => second - first);
}

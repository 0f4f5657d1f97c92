// Loaded into each Node process and thread of the command that is being profiled.
import fs from "node:fs";
import { Session, type Profiler } from "node:inspector";
import { Socket } from "node:net";
import path from "node:path";
import { MessagePort, threadId } from "node:worker_threads";
import type { Counted } from "../profile/counts";

/** `add(`, `add?.(` and the `(0, lib.add)(` of compiled imports. */
const CALL = /(?<![\p{ID_Continue}$#])([\p{ID_Continue}$#]+)(?:\)|\?\.)? ?\(/gu;
/** In milliseconds. */
const LEAST_PART = 20;
/** Each part is at least this share of all before it, so a busy thread saves only a few dozen times. */
const GROWTH = 0.25;

const { TS_INLINABLE_PROFILES: profiles, TS_INLINABLE_PROFILER: profiler } = process.env;
if (profiles) record(profiles);

function record(folder: string): void {
  const session = new Session();
  session.connect();
  if (profiler === "calls") return countCalls(session, folder);
  if (profiler === "heap") {
    const options = {
      samplingInterval: 1 << 17,
      includeObjectsCollectedByMajorGC: true,
      includeObjectsCollectedByMinorGC: true,
    };
    session.post("HeapProfiler.startSampling", options);
  } else {
    session.post("Profiler.enable");
    session.post("Profiler.setSamplingInterval", { interval: 250 });
    session.post("Profiler.start");
  }

  // The program may fake its clocks.
  const now = performance.now.bind(performance);
  const started = now();
  let [parts, due] = [0, started + LEAST_PART];
  // Within one thread the inspector answers at once. A heap profile holds all that came before, and replaces it.
  const save = (): void =>
    session.post(profiler === "heap" ? "HeapProfiler.getSamplingProfile" : "Profiler.stop", (error, result) => {
      const name = path.join(folder, `${process.pid}-${threadId}-${profiler === "heap" ? 0 : parts++}`);
      // A daemon may outlast the folder.
      if (error || !fs.existsSync(folder)) return;
      fs.writeFileSync(name, JSON.stringify((result as { profile: object }).profile));
      fs.renameSync(name, `${name}.json`);
    });
  const saveIfDue = (): void => {
    if (now() < due) return;
    save();
    if (profiler !== "heap") session.post("Profiler.start");
    due = now() + Math.max((now() - started) * GROWTH, LEAST_PART);
  };
  process.on("exit", save);

  // A pool ends a worker or a child as soon as it has the answer, and then no "exit" comes. So save before answering.
  runBefore(MessagePort.prototype, "postMessage", saveIfDue);
  runBefore(Socket.prototype, "write", saveIfDue);
  runBefore(process, "send", saveIfDue);
}

function countCalls(session: Session, folder: string): void {
  session.post("Profiler.enable");
  session.post("Profiler.startPreciseCoverage", { callCount: true, detailed: true });
  process.on("exit", () => {
    session.post("Profiler.takePreciseCoverage", (error, coverage) => {
      if (error || !fs.existsSync(folder)) return;
      session.post("Debugger.enable");
      const scripts = coverage.result.filter(({ url }) => url && !url.startsWith("node:"));
      const name = path.join(folder, `${process.pid}-${threadId}.json`);
      fs.writeFileSync(name, JSON.stringify(scripts.flatMap((script) => countedIn(script, session))));
    });
  });
}

/** The engine counts blocks. A call has run as often as the innermost block around it. */
function countedIn({ scriptId, url, functions }: Profiler.ScriptCoverage, session: Session): Counted[] {
  let text = "";
  session.post("Debugger.getScriptSource", { scriptId }, (error, source) => (text = error ? "" : source.scriptSource));
  if (!text) return [];
  const owners = functions.map(({ functionName, ranges }) => {
    const [{ startOffset, count }] = ranges;
    // A profile places a function at its parameters.
    const offset =
      startOffset + (/^[\w$\s*#]*(?=\()/.exec(text.slice(startOffset, startOffset + 200))?.[0].length ?? 0);
    return { functionName, ranges, offset, count, calls: [] as Counted["calls"] };
  });
  // The last is the first to begin, and of two that begin together the outer one.
  const ahead = owners
    .flatMap((owner) => owner.ranges.map((range) => ({ ...range, owner })))
    .sort((first, second) => first.startOffset - second.startOffset || second.endOffset - first.endOffset)
    .reverse();
  const around: typeof ahead = [];
  for (const { 1: name, index } of text.matchAll(CALL)) {
    while ((ahead.at(-1)?.startOffset ?? Infinity) <= index) around.push(...ahead.splice(-1));
    while ((around.at(-1)?.endOffset ?? Infinity) <= index) around.pop();
    const { owner, count = 0 } = around.at(-1) ?? {};
    if (owner && index >= owner.offset) owner.calls.push([name, index, count]);
  }
  const starts = [0, ...[...text.matchAll(/\n/g)].map(({ index }) => index + 1)];
  return owners.flatMap(({ functionName, offset, count, calls }) => {
    if (count < 2 && !calls.some(([, , times]) => times > 1)) return [];
    const lineNumber = starts.findLastIndex((start) => start <= offset);
    const callFrame = { functionName, url, lineNumber, columnNumber: offset - starts[lineNumber] };
    return { callFrame, count, calls };
  });
}

function runBefore<Owner>(owner: Owner, key: keyof Owner, first: () => void): void {
  const original = owner[key];
  if (typeof original !== "function") return;
  owner[key] = function (this: unknown, ...args: unknown[]): unknown {
    first();
    return Reflect.apply(original, this, args);
  } as Owner[keyof Owner];
}

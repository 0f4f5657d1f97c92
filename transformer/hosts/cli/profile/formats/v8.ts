// A `.cpuprofile`, and the traces of Chrome and React Native DevTools, which hold one in pieces for each thread.
import { cached } from "../../../../memo";
import { addSample, frameOf, type Frame, type SavedScript } from "../frames";
import { fieldsOf, indexOf, keyOf, listOf, numberOf, textOf, Unusable, type Fields } from "./fields";

function treeOf(nodes: Fields[], saved?: Map<string, SavedScript>): Map<unknown, Frame> {
  const frames = new Map<unknown, Frame>();
  for (const node of nodes) {
    const { functionName, url, lineNumber, columnNumber } = fieldsOf(node.callFrame);
    const frame = frameOf({
      functionName: textOf(functionName),
      url: textOf(url),
      lineNumber: indexOf(lineNumber),
      columnNumber: indexOf(columnNumber),
      saved: saved?.get(textOf(url)),
    });
    frames.set(node.id, frame);
  }
  for (const { id, children, parent } of nodes) {
    const frame = frames.get(id) as Frame;
    if (parent !== undefined) frame.caller = frames.get(parent);
    for (const child of listOf(children)) Object.assign(frames.get(child) ?? {}, { caller: frame });
  }
  return frames;
}

function busyFrames(tree: Map<unknown, Frame>): Frame[] {
  return [...tree.values()].filter(({ callFrame }) => callFrame.functionName !== "(idle)");
}

export function framesOfCpuProfile(profile: Fields): Frame[] | undefined {
  const nodes = listOf(profile.nodes).map(fieldsOf);
  if (!nodes.some((node) => node.callFrame)) return undefined;
  const [tree, samples] = [treeOf(nodes), listOf(profile.samples)];
  for (const { id, hitCount, positionTicks } of nodes) {
    const frame = tree.get(id) as Frame;
    frame.weight = samples.length > 0 ? 0 : numberOf(hitCount);
    frame.ticks = listOf(positionTicks)
      .map(fieldsOf)
      .map(({ line, ticks }) => ({ line: indexOf(line), ticks: numberOf(ticks) }));
  }
  for (const id of samples) {
    const frame = tree.get(id);
    if (frame) frame.weight++;
  }
  return busyFrames(tree);
}

function dataOf(event: Fields): Fields {
  return fieldsOf(fieldsOf(event.args).data);
}

export function framesOfTrace(trace: Fields): Frame[] | undefined {
  const events = listOf(trace.traceEvents ?? trace).map(fieldsOf);
  if (!Array.isArray(trace.traceEvents) && !events.some((event) => event.ph)) return undefined;
  // A profile's pieces are written from another thread than the one that ran, so only the process and the id join them.
  const threads = new Map<string, Fields[]>();
  for (const event of events.filter(({ name }) => name === "ProfileChunk"))
    cached(threads, keyOf(event.pid, event.id ?? fieldsOf(event.id2).local), () => []).push(event);
  const saved = savedScripts(trace, events);
  const profiles = [
    ...[...threads.values()].map((chunks) => framesOfChunks(chunks, saved)),
    // DevTools saves a recording of Node in one piece.
    ...events
      .filter(({ name }) => name === "CpuProfile")
      .map((event) => framesOfCpuProfile(fieldsOf(dataOf(event).cpuProfile)) ?? []),
  ];
  if (profiles.length === 0)
    throw new Unusable(
      "it is a trace with no JavaScript samples. Record it in the Performance panel with those left on. " +
        "From Hermes, give the file that it wrote and not a converted one",
    );
  return profiles.filter((frames) => frames.some(({ callFrame }) => callFrame.lineNumber >= 0 || callFrame.url)).flat();
}

function framesOfChunks(chunks: Fields[], saved: Map<string, SavedScript>): Frame[] {
  const pieces = chunks.sort((first, second) => numberOf(first.ts) - numberOf(second.ts)).map(dataOf);
  const nodes = pieces.flatMap(({ cpuProfile }) => listOf(fieldsOf(cpuProfile).nodes).map(fieldsOf));
  const tree = treeOf(nodes, saved);
  const samples = pieces.flatMap(({ cpuProfile, timeDeltas, lines, columns }) =>
    listOf(fieldsOf(cpuProfile).samples).map((id, index) => ({
      frame: tree.get(id),
      delay: numberOf(listOf(timeDeltas)[index], 1),
      line: indexOf(listOf(lines)[index]),
      column: indexOf(listOf(columns)[index]),
    })),
  );
  // Chrome takes a further sample at many events, so a sample counts for the time until the next one.
  for (const [index, { frame, delay, line, column }] of samples.entries())
    if (frame) addSample(frame, samples[index + 1]?.delay ?? delay, line, column);
  return busyFrames(tree);
}

/** By address, the scripts and the source maps that DevTools offers to save with a trace. */
function savedScripts(trace: Fields, events: Fields[]): Map<string, SavedScript> {
  const saved = new Map<string, SavedScript>();
  const scripts = new Map<string, { url: string; parts: Map<number, string> }>();
  for (const event of events.filter(({ name }) => name === "ScriptCatchup" || name === "LargeScriptCatchup")) {
    const { isolate, scriptId, url, sourceText, splitIndex } = dataOf(event);
    const script = cached(scripts, keyOf(event.pid, isolate, scriptId), () => ({ url: "", parts: new Map() }));
    script.url ||= textOf(url);
    if (sourceText) script.parts.set(numberOf(splitIndex), textOf(sourceText));
  }
  for (const { url, parts } of scripts.values()) {
    const inOrder = [...parts].sort(([first], [second]) => first - second);
    if (url && parts.size > 0) saved.set(url, { text: inOrder.map(([, text]) => text).join("") });
  }
  for (const { url, sourceMap } of listOf(fieldsOf(trace.metadata).sourceMaps).map(fieldsOf))
    if (sourceMap) cached(saved, textOf(url), (): SavedScript => ({})).map = fieldsOf(sourceMap);
  return saved;
}

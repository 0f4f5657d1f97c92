// What Hermes's sampling profiler writes. It is named `.cpuprofile` too, and is of another shape.
import { BYTECODE, COLLECTOR, frameOf, type CallFrame, type Frame } from "../frames";
import { fieldsOf, indexOf, keyOf, listOf, numberOf, textOf, type Fields } from "./fields";

const MADE_UP_NAMES = /^(global|anonymous|\?anon_\d+_.*)$/;

function callFrameOf({ name, category, line, column, funcLine, funcColumn, funcVirtAddr }: Fields): Partial<CallFrame> {
  const label = textOf(name);
  if (label.startsWith("[GC")) return { functionName: COLLECTOR };
  if (category !== "JavaScript") return {};
  const [, given = label, url = ""] = /^([^(]*)\((.*):\d+:\d+\)$/s.exec(label) ?? [];
  const functionName = given.replace(MADE_UP_NAMES, "");
  if (funcVirtAddr !== undefined)
    return { functionName, url: BYTECODE, lineNumber: 0, columnNumber: indexOf(funcVirtAddr) };
  return {
    functionName,
    url,
    lineNumber: indexOf(funcLine ?? line) - 1,
    columnNumber: indexOf(funcColumn ?? column) - 1,
  };
}

/** No frame has ticks: for the function that is running, Hermes gives where it starts and not where it is. */
export function framesOfHermes(profile: Fields): Frame[] | undefined {
  if (!profile.stackFrames || !Array.isArray(profile.samples)) return undefined;
  const entries = Object.entries(fieldsOf(profile.stackFrames)).map(([id, entry]) => [id, fieldsOf(entry)] as const);
  const frames = new Map(entries.map(([id, entry]) => [id, frameOf(callFrameOf(entry))]));
  for (const [id, { parent }] of entries) (frames.get(id) as Frame).caller = frames.get(keyOf(parent));
  for (const { sf, weight } of listOf(profile.samples).map(fieldsOf)) {
    const frame = frames.get(keyOf(sf));
    if (frame) frame.weight += numberOf(weight, 1);
  }
  // A sample at the root was taken while no JavaScript ran.
  for (const [id, { category }] of entries) if (category === "root") frames.delete(id);
  return [...frames.values()];
}

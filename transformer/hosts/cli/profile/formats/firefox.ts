// Firefox has two formats: the one that the browser writes, with tables of rows, and the one that the Firefox Profiler
// downloads, with tables of columns.
import { cached } from "../../../../memo";
import { addSample, frameOf, type CallFrame, type Frame } from "../frames";
import { fieldsOf, indexOf, listOf, numberOf, textOf, Unusable, type Fields } from "./fields";

/** The browser's own JavaScript. */
const INTERNAL = /^(resource:|chrome:|moz-[a-z]+:|about:|self-hosted$)/;

/** The innermost frame of a stack that is a page's JavaScript, and where in it the thread was. */
interface Top {
  frame: Frame;
  line: number;
  column: number;
}

/** Either kind of table, as columns. */
function columnOf(table: unknown, name: string): unknown[] {
  const { schema, data, [name]: column } = fieldsOf(table);
  const index = indexOf(fieldsOf(schema)[name]);
  return schema ? listOf(data).map((row) => listOf(row)[index]) : listOf(column);
}

/** A script's function is `name (url:line:column)`, and the name or the position may be missing. */
function callFrameOfLabel(label: string): Partial<CallFrame> | undefined {
  const text = label.replace(/\[\d+\]$/, "");
  const [, functionName = "", place = text] = /^(.*?) \((.*)\)$/s.exec(text) ?? [];
  const [, url = place, line = 1, column = 1] = /^(.*?):(\d+)(?::(\d+))?$/s.exec(place) ?? [];
  const callFrame = { functionName, url, lineNumber: indexOf(line) - 1, columnNumber: indexOf(column) - 1 };
  return /^[a-z-]+:\/\//.test(url) ? callFrame : undefined;
}

/** For each row of the table of frames, its function if that is JavaScript. */
function callFramesOf(tables: Fields): (Partial<CallFrame> | undefined)[] {
  const strings = listOf(tables.stringArray ?? tables.stringTable);
  const stringAt = (index: unknown): string => textOf(strings[indexOf(index)]);
  if (!tables.funcTable) return columnOf(tables.frameTable, "location").map((at) => callFrameOfLabel(stringAt(at)));

  const [names, isScript, fileNames, sources, lines, columns] = [
    "name",
    "isJS",
    "fileName",
    "source",
    "lineNumber",
    "columnNumber",
  ].map((name) => columnOf(tables.funcTable, name));
  const sourceNames = columnOf(tables.sources, "filename");
  return columnOf(tables.frameTable, "func")
    .map(indexOf)
    .map((row) => {
      const url = stringAt(fileNames[row] ?? sourceNames[indexOf(sources[row])]);
      const name = stringAt(names[row]);
      // A function with no name is listed under its address.
      const functionName = name.includes(url) ? "" : name;
      const [lineNumber, columnNumber] = [lines, columns].map((column) => Math.max(indexOf(column[row]) - 1, 0));
      // The Profiler leaves a module's top level as the browser labelled it.
      return isScript[row] && url ? { functionName, url, lineNumber, columnNumber } : callFrameOfLabel(name);
    });
}

/** One for each row of the table of stacks. */
function stacksOf(tables: Fields): (Top | undefined)[] {
  const callFrames = callFramesOf(tables);
  const [lines, columns] = ["line", "column"].map((name) => columnOf(tables.frameTable, name).map(indexOf));
  const [prefixes, offsets] = ["prefix", "prefixOffset"].map((name) => columnOf(tables.stackTable, name).map(indexOf));
  const stacks: (Top | undefined)[] = [];
  for (const [index, row] of columnOf(tables.stackTable, "frame").map(indexOf).entries()) {
    // A stack comes after its caller's.
    const outer = stacks[offsets[index] > 0 ? index - offsets[index] : prefixes[index]];
    const callFrame = callFrames[row];
    stacks.push(
      callFrame && !INTERNAL.test(callFrame.url ?? "")
        ? { frame: frameOf(callFrame, outer?.frame), line: lines[row], column: columns[row] }
        : outer,
    );
  }
  return stacks;
}

export function framesOfFirefox(profile: Fields): Frame[] | undefined {
  if (!profile.meta || !Array.isArray(profile.threads)) return undefined;
  const processes = new Set([profile]);
  const known = new Map<unknown, (Top | undefined)[]>();
  for (const { processes: children, threads, shared } of processes) {
    for (const child of listOf(children)) processes.add(fieldsOf(child));
    for (const thread of listOf(threads).map(fieldsOf)) {
      // With each version, more of a thread's tables have moved to `shared`.
      const tables = { ...fieldsOf(shared), ...thread };
      const stacks = cached(known, tables.stackTable, () => stacksOf(tables));
      const weights = columnOf(thread.samples, "weight");
      for (const [index, row] of columnOf(thread.samples, "stack").entries()) {
        const top = stacks[indexOf(row)];
        if (top) addSample(top.frame, numberOf(weights[index], 1), top.line, top.column);
      }
    }
  }
  const frames = new Set([...known.values()].flat().flatMap((stack) => stack?.frame ?? []));
  if (frames.size === 0)
    throw new Unusable("no page's JavaScript shows in it. Keep the addresses of resources when Firefox saves it");
  return [...frames];
}

// Reads a profile as its tool saved it. The format is told from the content, since `.json` and `.cpuprofile` say little.
import fs from "node:fs";
import zlib from "node:zlib";
import { UserError } from "../user-error";
import { fieldsOf, Unusable } from "./formats/fields";
import { framesOfFirefox } from "./formats/firefox";
import { framesOfHermes } from "./formats/hermes";
import { framesOfSafari } from "./formats/safari";
import { framesOfCpuProfile, framesOfTrace } from "./formats/v8";
import { frameOf, type CallFrame, type Frame } from "./frames";

export type { CallFrame, Frame };

export interface HeapNode {
  callFrame: CallFrame;
  selfSize: number;
  children: HeapNode[];
}

/** Each answers `undefined` to a file that is not its own. Hermes's has `traceEvents` too, so it is asked first. */
const FORMATS = [framesOfCpuProfile, framesOfHermes, framesOfTrace, framesOfFirefox, framesOfSafari];

const UNKNOWN =
  "it is no .cpuprofile, and no recording saved by Chrome, React Native DevTools, Hermes, Firefox or Safari";

const FAILURES: Partial<Record<string, string>> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  Z_BUF_ERROR: "it is cut short",
  Z_DATA_ERROR: "it is a damaged gzip file",
  ERR_STRING_TOO_LONG: "it is too large. Record for a shorter time",
  ERR_BUFFER_TOO_LARGE: "it is too large. Record for a shorter time",
};

function readJson(fileName: string): unknown {
  const stored = fs.readFileSync(fileName);
  const bytes = stored[0] === 0x1f && stored[1] === 0x8b ? zlib.gunzipSync(stored) : stored;
  // Windows PowerShell's `>` writes UTF-16.
  const text = bytes.toString(bytes[0] === 0xff && bytes[1] === 0xfe ? "utf16le" : "utf8").trimStart();
  const isJson = /^[[{]/.test(text);
  // Hermes prints its profile to the stream that its warnings went to.
  const start = isJson ? 0 : Math.max(text.indexOf('{"traceEvents"'), 0);
  try {
    return JSON.parse(text.slice(start));
  } catch {
    throw new Unusable(!text ? "it is empty" : isJson ? "its JSON is damaged or cut short" : "it is not JSON");
  }
}

export function readCpuProfile(fileName: string): Frame[] {
  try {
    const profile = fieldsOf(readJson(fileName));
    for (const framesOf of FORMATS) {
      const frames = framesOf(profile);
      if (frames) return frames;
    }
    throw new Unusable(UNKNOWN);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (!code && !(error instanceof Unusable)) throw error;
    throw new UserError(`Cannot read the profile '${fileName}': ${FAILURES[code ?? ""] ?? message}.`);
  }
}

export function framesOfHeap(head: HeapNode): Frame[] {
  const frames = new Map([[head, frameOf(head.callFrame)]]);
  for (const [node, caller] of frames)
    for (const child of node.children)
      frames.set(child, { ...frameOf(child.callFrame, caller), weight: child.selfSize });
  return [...frames.values()];
}

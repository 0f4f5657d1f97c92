// Reads markers out of the text of one comment.
import { distance } from "fastest-levenshtein";
import { nearest } from "../nearest";
import type { Policy } from "../ir/policy";

export interface Marker {
  /** Offset and length in the comment. */
  start: number;
  length: number;
  /** Absent when the marker is misspelt, and for a request. */
  policy?: Policy;
  complaint?: string;
  /** A bare `@inline`, which on a type is TypeDoc's tag. */
  isBare?: boolean;
  /** A marker that is no policy, and no part of what a library publishes with a function. */
  request?: "frozen" | "unroll" | "noAllocation";
}

const FLAGS: Record<string, Policy> = {
  _transparent: { inline: "always" },
  inlinable: { inlinable: true },
  usableFromInline: { usableFromInline: true },
  alwaysEmitIntoClient: { alwaysEmitIntoClient: true },
  _alwaysEmitIntoClient: { alwaysEmitIntoClient: true },
  implementationOnly: { implementationOnly: true },
  _implementationOnly: { implementationOnly: true },
};
const MODES: Record<string, Policy> = {
  always: { inline: "always" },
  never: { inline: "never" },
  optimized: { inline: "optimized" },
  __always: { inline: "always" },
  __optimized: { inline: "optimized" },
};
/** Tags that are ours only with an argument in parentheses: a plain `@export` is Closure Compiler's. */
const WITH_ARGUMENT: Record<string, Record<string, Policy>> = {
  export: { interface: { export: "interface" }, implementation: { export: "implementation" } },
  effects: { readnone: { effects: "readnone" } },
  semantics: { debugBuild: { semantics: "debugBuild" } },
};

/** A tag, then an argument in parentheses or the next word on its line, or a mode that was wrapped onto the next. */
const TAG =
  /@(\w+)(?:[^\S\r\n]*\(([^)\r\n]*)\)?|(?=(?:[^\S\r\n]|[:=-])+(\w+))|(?=[\s*]+(always|never)[\s*]*(?:\/|$))|)/gm;

function lookUp<Value>(table: Record<string, Value>, word: string): Value | undefined {
  const key = Object.keys(table).find((candidate) => candidate.toLowerCase() === word.toLowerCase());
  return key === undefined ? undefined : table[key];
}

function isNear(word: string, known: string, limit: number): boolean {
  return Math.abs(word.length - known.length) <= limit && distance(word.toLowerCase(), known.toLowerCase()) <= limit;
}

type Meaning = Omit<Marker, "start" | "length">;

function misspelt(written: string, suggestion: string): Meaning {
  return { complaint: `Unknown marker '${written}'. Did you mean '${suggestion}'?` };
}

function interpret(tag: string, argument: string | undefined, word: string | undefined): Meaning | undefined {
  const mode = argument ?? word;
  if (tag.toLowerCase() === "inline") {
    if (mode === undefined) return { policy: MODES.optimized, isBare: true };
    const policy = lookUp(MODES, mode);
    if (policy) return { policy };
    const suggestion = nearest(mode, ["always", "never", "optimized"]);
    return { ...misspelt(`@inline ${mode}`, `@inline ${suggestion}`), isBare: !isNear(mode, suggestion, 2) };
  }
  if (/^(frozen|_fixed_layout)$/i.test(tag)) return { request: "frozen" };
  if (/^unroll$/i.test(tag)) return { request: "unroll" };
  if (/^_?noAllocation$/i.test(tag)) return { request: "noAllocation" };
  if (/^_?specialize$/i.test(tag)) return { policy: { specialize: true } };
  const flag = lookUp(FLAGS, tag);
  if (flag) return { policy: flag };

  const table = lookUp(WITH_ARGUMENT, tag.replace(/^_/, ""));
  if (table && argument !== undefined) {
    const policy = lookUp(table, argument);
    return policy ? { policy } : misspelt(`@${tag}(${argument})`, `@${tag}(${nearest(argument, Object.keys(table))})`);
  }
  return interpretNearMiss(tag, mode);
}

/** Other tools have tags too, so only one that is very close to ours counts as a misspelling. */
function interpretNearMiss(tag: string, mode: string | undefined): Meaning | undefined {
  if (mode !== undefined) {
    if (lookUp(MODES, mode) && isNear(tag, "inline", 2)) return misspelt(`@${tag} ${mode}`, `@inline ${mode}`);
    for (const [known, table] of Object.entries(WITH_ARGUMENT)) {
      if (lookUp(table, mode) && isNear(tag, known, 1) && tag !== "exports") {
        return misspelt(`@${tag} ${mode}`, `@${known}(${mode})`);
      }
    }
  }
  const glued = /^inline_*(always|never|optimized)$/i.exec(tag);
  if (glued) return misspelt(`@${tag}`, `@inline ${glued[1].toLowerCase()}`);
  const flag = Object.keys(FLAGS).find((known) => isNear(tag, known, 2));
  return flag ? misspelt(`@${tag}`, `@${flag}`) : undefined;
}

/** The offsets in a file's text that look like a marker, whether or not they are in a comment. */
export function candidateOffsets(text: string): number[] {
  const offsets: number[] = [];
  const verdicts = new Map<string, boolean>();
  for (const match of text.matchAll(TAG)) {
    const key = `${match[0]} ${match[3] ?? match[4]}`;
    if (!verdicts.has(key))
      verdicts.set(key, interpret(match[1], match[2]?.trim(), match[3] ?? match[4]) !== undefined);
    if (verdicts.get(key)) offsets.push(match.index);
  }
  return offsets;
}

/**
 * A marker starts a line of its comment or follows another marker. In JSDoc it may also follow prose, as any tag may.
 * Text in backticks, and a comment quoted inside this one, is an example and not a marker.
 */
export function parseMarkers(comment: string): Marker[] {
  const isJsDoc = comment.startsWith("/**");
  const text = comment
    .replaceAll("\r", "\n")
    .replace(/```[^]*?```|`[^`\r\n]*`/g, (quoted) => quoted.replace(/[^\r\n]/g, "x"));
  const markers: Marker[] = [];
  let previousEnd = 0;
  for (const match of text.matchAll(TAG)) {
    const [written, tag, argument] = match;
    const word = match[3] ?? match[4];
    const meaning = interpret(tag, argument?.trim(), word);
    if (!meaning) continue;
    const lineStart = text.lastIndexOf("\n", match.index) + 1;
    const lead = text.slice(Math.max(lineStart, previousEnd), match.index);
    const startsLine = (lineStart === 0 ? /^[/*!,\s]*$/ : /^[*,\s]*$/).test(lead);
    if (!startsLine && !(isJsDoc && /\s$/.test(lead) && !/\/[/*]\s*$/.test(lead))) continue;

    const takesWord = word !== undefined && tag.toLowerCase() === "inline";
    previousEnd = takesWord
      ? text.indexOf(word, match.index + written.length) + word.length
      : match.index + written.length;
    markers.push({ start: match.index, length: previousEnd - match.index, ...meaning });
  }
  return markers;
}

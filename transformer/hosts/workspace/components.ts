// The scripts of `.vue` and `.svelte` files. Each stands in the program as a file of its own, `App.vue.0.ts`.
import type { Compiler } from "../compiler";

export const COMPONENT_FILE = /\.(vue|svelte)$/;
const SCRIPT_FILE = /(?<=\.(?:vue|svelte))\.(\d+)\.tsx?$/;

// A script that is indented belongs to the markup.
const BLOCK = /<!--[^]*?-->|^<script((?:\s(?:"[^"]*"|'[^']*'|[^"'>])*)?)>([^]*?)<\/script\s*>/gm;

export interface Script {
  fileName: string;
  /** The component's text up to the script's end, with all else blanked so that positions agree, and then a trailer. */
  text: string;
  end: number;
}

export function componentOf(fileName: string): string {
  return fileName.replace(SCRIPT_FILE, "");
}

export function scriptsOf(ts: Compiler, component: string, text: string): Script[] {
  return [...text.matchAll(BLOCK)].flatMap((match, index) => {
    const [, attributes, code] = match;
    const language = /\slang=["']?(\w+)/.exec(attributes)?.[1] ?? "js";
    if (code === undefined || /\s(src|type)=/.test(attributes) || !/^([jt]sx?|typescript)$/.test(language)) return [];
    const start = match.index + "<script>".length + attributes.length;
    const blank = text.slice(0, start).replace(/[^\r\n]/g, " ");
    const end = start + code.length;
    const fileName = `${component}.${index}.${language.endsWith("x") ? "tsx" : "ts"}`;
    return [{ fileName, text: blank + code + trailerFor(ts, text), end }];
  });
}

/**
 * The markup and the other script may read or assign any name of the top level, and a new variable must hide none of
 * theirs. An enum's initialiser is syntax that the core leaves alone, together with every name in it.
 */
function trailerFor(ts: Compiler, text: string): string {
  const { FirstReservedWord, LastFutureReservedWord, AwaitKeyword } = ts.SyntaxKind;
  const isName = (word: string): boolean => {
    const kind = ts.identifierToKeywordKind(ts.factory.createIdentifier(word));
    return !kind || (kind !== AwaitKeyword && (kind < FirstReservedWord || kind > LastFutureReservedWord));
  };
  const words = new Set(text.match(/[\p{ID_Start}$_][\p{ID_Continue}$]*/gu));
  // Svelte reads the store `count` as `$count`.
  for (const word of [...words]) if (/^\$[a-z_]/i.test(word)) words.add(word.slice(1));
  return `\nenum __inline_markup { uses = [${[...words].filter(isName).join(", ")}].length }\n`;
}

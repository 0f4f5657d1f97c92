import { isBuiltin } from "../analysis/builtins";
import { globalVariable } from "../ir/variables";
import { isIdentifierName } from "../typescript";

const RESERVED = new Set(
  `arguments async await break case catch class const continue debugger default delete do else enum eval export extends false
  finally for function if implements import in instanceof interface let new null package private protected public return
  static super switch this throw true try typeof var void while with yield undefined NaN Infinity
  exports require module React Iterator AsyncIterator SuppressedError`.split(/\s+/),
);

/** A spelling that is legal, and unlike those that TypeScript makes up later without seeing ours: `_a`, `lib_1`. */
export function usableName(wanted: string): string {
  const plain = wanted
    .replace(/[^\p{ID_Continue}$]/gu, "")
    .replace(/^_+/, "")
    .replace(/_(\d+)$/, "$1");
  if (!isIdentifierName(plain)) return `value${plain}`;
  return RESERVED.has(plain) || isBuiltin({ ...globalVariable("Math"), name: plain }) ? `${plain}Value` : plain;
}

/** `<item />` is an HTML element, so a variable called `_item` must not become `item`. */
export function componentName(wanted: string): string {
  return usableName(usableName(wanted).replace(/^[a-z]/, (first) => first.toUpperCase()));
}

/** Whether a variable's name means something else inside some functions. */
export function isContextual(name: string): boolean {
  return name === "arguments" || name === "await" || name === "yield";
}

export function numbered(base: string, count: number): string {
  return count === 1 ? base : /\d$/.test(base) ? `${base}$${count}` : `${base}${count}`;
}

export const ALWAYS = "/* @inline always */ ";

export function braces(statements) {
  if (statements.length === 0) return "{}";
  return `{\n${statements.join("\n").replace(/^/gm, "  ")}\n}`;
}

/** Parenthesises all but names, literals and plain chains, so that calls also appear bare beside operators. */
export function tight(text) {
  let outline = "";
  let open = 0;
  for (const character of text.replace(/\/\*.*?\*\/ /g, "")) {
    if (")]}".includes(character)) open--;
    if (open === 0) outline += character;
    if ("([{".includes(character)) open++;
  }
  return /^[\w.#"()[\]]+$/.test(outline) ? text : `(${text})`;
}

/** As `tight`, for the left of a dot, where `1.x` would not parse. */
export function dottable(text) {
  return /^\d/.test(text) ? `(${text})` : tight(text);
}

/** For the start of a statement or of an arrow's body, where these would open a block or a declaration. */
export function leading(text) {
  return /^(\{|function|class)/.test(text) ? `(${text})` : text;
}

/** What lets a published body use a declaration that is not exported. */
export function privatePrefix({ publishes }) {
  return publishes ? "/** @usableFromInline */ " : "";
}

export function guarded(text) {
  return `try ${braces([text])} catch (error) { console.log("escaped", error); }`;
}

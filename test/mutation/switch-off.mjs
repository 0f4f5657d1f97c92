import fs from "node:fs";
import path from "node:path";

export const SOURCES = path.resolve(import.meta.dirname, "../../transformer");

/** The text of an entry's file, with its check switched off. */
export function switchOff([file, check, replacement]) {
  const source = fs.readFileSync(path.join(SOURCES, file), "utf8");
  const tokens = check.match(/\w+|\S/g).map((token) => token.replace(/\W/, "\\$&"));
  const pattern = new RegExp(tokens.join("\\s*"), "g");
  const count = source.match(pattern)?.length ?? 0;
  if (count !== 1) throw new Error(`${file} has this check ${count} times, not once: ${check}`);
  return source.replace(pattern, () => replacement);
}

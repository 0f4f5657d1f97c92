/** `JSON.parse` takes any depth, but `JSON.stringify`, `String` and TypeScript's parser overflow the stack. */
const DEEPEST = 100;

/** `JSON.parse` for what a user gives us. It skips a byte order mark, and throws a RangeError for too deep a value. */
export function parseJson(text: string): unknown {
  const parsed: unknown = JSON.parse(text.replace(/^\uFEFF/, ""));
  if (isTooDeep(parsed)) throw new RangeError(`it is nested more than ${DEEPEST} levels deep`);
  return parsed;
}

/** A value that holds itself is too. */
export function isTooDeep(root: unknown): boolean {
  const isNested = (value: unknown): value is object => typeof value === "object" && value !== null;
  let level = [root].filter(isNested);
  for (let depth = 0; depth < DEEPEST && level.length > 0; depth++)
    level = [...new Set(level.flatMap((holder) => Object.values(holder).filter(isNested)))];
  return level.length > 0;
}

export function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && /call stack/.test(error.message);
}

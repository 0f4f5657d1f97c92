/** `JSON.parse` takes any depth, but `JSON.stringify`, `String` and TypeScript's parser overflow the stack. */
const DEEPEST = 100;

/** `JSON.parse` for what a user gives us. It skips a byte order mark, and throws a RangeError for too deep a value. */
export function parseJson(text: string): unknown {
  const parsed: unknown = JSON.parse(text.replace(/^\uFEFF/, ""));
  const isNested = (value: unknown): value is object => typeof value === "object" && value !== null;
  let level = [parsed].filter(isNested);
  for (let depth = 0; level.length > 0; depth++) {
    if (depth === DEEPEST) throw new RangeError(`it is nested more than ${DEEPEST} levels deep`);
    level = level.flatMap((holder) => Object.values(holder).filter(isNested));
  }
  return parsed;
}

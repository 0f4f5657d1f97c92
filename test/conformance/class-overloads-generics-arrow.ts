// An overloaded call resolves to a signature with no body, and a generic const arrow has no function declaration at all.
// expect: inlined widen, lastOr
function widen(value: string): string;
function widen<T>(value: T[], times: number): T[];
function widen<T>(value: string | T[], times = 2): string | T[] {
  if (typeof value === "string") return value.repeat(times);
  const out: T[] = [];
  while (times-- > 0) out.push(...value);
  return out;
}
/* @inline always */
const lastOr = <T>(items: readonly T[], fallback: T): T => (items.length ? (items[items.length - 1] as T) : fallback);

const times = 3;
console.log(/* @inline always */ widen("ab"), /* @inline always */ widen<number>([1, 2], times), times);
console.log(lastOr<string>([], "none") + "!", lastOr(/* @inline always */ widen([4, 5], 1), 0) * 2);
export {};

// expect: inlined firstOf
// options: {"auto":true,"trust":"types"}
// TypeScript types an element as present, also where the author asks because it may not be.
interface User {
  name: string;
}
function firstOf<T>(value: T, ...tests: ((value: T) => boolean)[]): number {
  for (let index = 0; index < tests.length; index++) if (tests[index](value)) return index;
  return -1;
}
const isMissing = (value: unknown): boolean => value == null;
const isList = (value: unknown): boolean => Array.isArray(value);

/* @inline never */
function kinds(users: User[], rows: number[][], ages: Record<string, number>, at: number): number[] {
  const user = users[at];
  return [
    firstOf(user, isMissing, (each) => typeof each === "object"),
    firstOf(rows[at], isList, isMissing),
    firstOf(ages[at], (age) => typeof age === "number", isMissing),
  ];
}

for (let at = 0; at < 2; at++) console.log(kinds([{ name: "a" }], [[1]], { 0: 1 }, at));

import { expect, test } from "vitest";
import { zip } from "../../runtime/dist/esm/index.js";

/** An iterable of `length` values that writes each use of its iterator to `log`, and throws from `failing`. */
function traced(log: string[], name: string, length: number, failing?: "open" | "next" | "close"): Iterable<number> {
  const record = (event: typeof failing) => {
    if (event !== "open") log.push(`${event} ${name}`);
    if (event === failing) throw new Error(`${event} ${name} failed`);
  };
  let index = 0;
  const iterator: Iterator<number> = {
    next() {
      record("next");
      return index < length ? { value: index++ } : { done: true, value: undefined };
    },
    return() {
      record("close");
      return { done: true, value: undefined };
    },
  };
  return {
    [Symbol.iterator]() {
      record("open");
      return iterator;
    },
  };
}

test("takes any number of iterables of any kind", () => {
  expect([...zip()]).toEqual([]);
  expect([...zip([1, 2])]).toEqual([[1], [2]]);
  expect([...zip([1, 2, 3], "ab", new Set([true, false]))]).toEqual([
    [1, "a", true],
    [2, "b", false],
  ]);
});

test("stops at the shortest, reads nothing after it, and closes the others", () => {
  const log: string[] = [];
  expect([...zip(traced(log, "a", 5), traced(log, "b", 1), traced(log, "c", 5))]).toEqual([[0, 0, 0]]);
  expect(log).toEqual(["next a", "next b", "next c", "next a", "next b", "close c", "close a"]);
});

test("is lazy, and closes all when the consumer stops", () => {
  const log: string[] = [];
  const rows = zip(traced(log, "a", Infinity), traced(log, "b", Infinity));
  expect(log).toEqual([]);
  const [first] = rows;
  expect(first).toEqual([0, 0]);
  expect(log).toEqual(["next a", "next b", "close b", "close a"]);
});

test.each([
  ["open", ["close a"]],
  ["next", ["next a", "next b", "close a"]],
] as const)("an error from %s closes the others and outranks theirs", (event, expected) => {
  const log: string[] = [];
  expect(() => [...zip(traced(log, "a", 5, "close"), traced(log, "b", 5, event))]).toThrow(`${event} b failed`);
  expect(log).toEqual(expected);
});

test("an error from closing is thrown once all are closed", () => {
  const log: string[] = [];
  expect(() => [...zip([], traced(log, "a", 5), traced(log, "b", 5, "close"))]).toThrow("close b failed");
  expect(log).toEqual(["close b", "close a"]);
});

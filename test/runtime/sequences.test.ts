import { expect, test } from "vitest";
import { enumerated, range, stride, zip } from "../../runtime/dist/esm/index.js";
import { compare } from "../support/build";

test("range counts up by one, and stops before its end", () => {
  expect([...range(-2, 2)]).toEqual([-2, -1, 0, 1]);
  expect([...range(0.5, 3)]).toEqual([0.5, 1.5, 2.5]);
  expect([...range(2, 2), ...range(3, 2), ...range(0, NaN), ...range(NaN, 1)]).toEqual([]);
  const [first, second] = range(7, Infinity);
  expect([first, second]).toEqual([7, 8]);
});

test("stride steps either way, and stops before its end", () => {
  expect([...stride(0, 6, 2)]).toEqual([0, 2, 4]);
  expect([...stride(6, 1, -2)]).toEqual([6, 4, 2]);
  expect([...stride(0, 6, -1), ...stride(6, 0, 1), ...stride(1, 1, 1)]).toEqual([]);
  expect([...stride(0, 6, Infinity)]).toEqual([0]);
});

test("stride does not add up rounding errors", () => {
  // Ten additions of 0.1 give 0.9999999999999999, which would be an eleventh value.
  expect([...stride(0, 1, 0.1)]).toEqual(Array.from({ length: 10 }, (_, count) => count * 0.1));
});

test.each([0, -0, NaN])("stride refuses a step of %s when the first value is asked for", (by) => {
  const values = stride(6, 0, by);
  expect(() => values.next()).toThrow(RangeError);
});

test("enumerated counts any iterable, lazily, and closes it", () => {
  expect([...enumerated(new Set("ab"))]).toEqual([
    [0, "a"],
    [1, "b"],
  ]);
  const letters = (function* () {
    yield* "abc";
  })();
  const [first] = enumerated(letters);
  expect([first, letters.next().done]).toEqual([[0, "a"], true]);
});

test("zip reads lists as their iterators would", () => {
  const growing = [1, 2];
  const rows = [];
  for (const row of zip(growing, Int8Array.of(5, 6, 7), [8, 9, 10, 11])) if (rows.push(row) === 1) growing.push(3, 4);
  expect(rows).toEqual([
    [1, 5, 8],
    [2, 6, 9],
    [3, 7, 10],
  ]);
  const backwards = Object.assign([1, 2], { [Symbol.iterator]: () => [2, 1].values() });
  expect([...zip(backwards, Array(2))]).toEqual([
    [2, undefined],
    [1, undefined],
  ]);
});

test.each(["nothing", "types"])("each becomes a plain loop in a client that trusts %s", (trust) => {
  const { calls, errors, emitted } = compare(
    `import { enumerated, range, stride, zip } from "ts-inlinable/runtime";
    function run(a: number[], b: Float64Array, text: string) {
      for (const i of range(1, a.length)) for (const x of stride(i, 0, -0.75)) console.log(i, x);
      for (const [at, letter] of enumerated(text)) console.log(at, letter);
      for (const [x, y] of zip(a, b)) console.log(x * y);
      for (const [x, y, z] of zip(a, b, text)) { if (x > 1) break; console.log(x, y, z); }
      for (const [w, x, y, z] of zip(a, a, b, b)) console.log(w + x + y + z);
    }
    run([1, 2, 3], Float64Array.of(0.5, 4), "ab");`,
    { options: { trust } },
  );
  expect(errors).toEqual([]);
  expect(calls.map(({ callee, outcome }) => `${callee} ${outcome}`).sort()).toEqual(
    ["enumerated", "range", "stride", "zip", "zip", "zip"].map((name) => `${name} inlined`),
  );
  expect(emitted["main.js"]).not.toMatch(/\b(range|stride|enumerated|zip|zipTwo|zipThree|zipFour)\(|yield/);
});

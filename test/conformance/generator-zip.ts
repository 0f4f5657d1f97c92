// `zip` stops at the shortest, reads nothing after it, closes the others, and sees an array that grows.
// expect: inlined zip
import { zip } from "ts-inlinable/runtime";
function* loud(name: string, count: number) {
  try {
    for (let i = 0; i < count; i++) {
      console.log(name, i);
      yield i;
    }
  } finally {
    console.log(name, "closed");
  }
}
/* @inline never */
function subject(letters: string[], numbers: Iterable<number>) {
  for (const [letter, n, m] of /* @inline always */ zip(letters, numbers, loud("third", 9))) {
    console.log(letter, n, m);
    if (letters.length < 3) letters.push("more");
  }
}
subject(["a"], loud("second", 9));
subject(["a", "b", "c"], new Set([5]));
subject("\u{1F600}xyz" as never, [1, , 3] as number[]);

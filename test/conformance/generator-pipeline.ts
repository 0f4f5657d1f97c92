// Stages interleave one item at a time, close from the outside in, and each turn's closure keeps its own item.
// expect: inlined source, doubled, firstOf
/* @inline always */
function* source() {
  try {
    for (let i = 1; ; i++) {
      console.log("make", i);
      yield i;
    }
  } finally {
    console.log("source closed");
  }
}
/* @inline always */
function* doubled(items: Iterable<number>) {
  try {
    for (const item of items) {
      yield item;
      yield item * 2;
    }
  } finally {
    console.log("doubled closed");
  }
}
/* @inline always */
function* firstOf(items: Iterable<number>, count: number) {
  yield 0;
  for (const item of items) {
    if (count-- === 0) return;
    yield item;
  }
}
/* @inline never */
function subject() {
  const readers: (() => number)[] = [];
  for (let item of firstOf(doubled(source()), 3)) readers.push(() => item++);
  return readers.map((read) => read() + read());
}
console.log(subject());
export {};

// The value of `yield*` is what the delegate returns, whether that is a method, held in a variable, or delegates in turn.
// expect: inlined both, part, nested, counted, twice
/* @frozen */
class Stack {
  items = [1, 2, 3];
  /* @inline always */
  *part(from: number) {
    let count = 0;
    while (this.items.length > from) {
      count++;
      yield this.items.pop()!;
    }
    return count;
  }
  /* @inline always */
  *both() {
    const count: number = yield* this.part(2);
    yield count * 100;
    yield* this.part(0);
  }
}
/* @inline always */
function* counted(to: number) {
  try {
    for (let i = 0; i < to; i++) {
      if (i === 2) return -1;
      yield i;
    }
  } finally {
    console.log("closed", to);
  }
  return to;
}
/* @inline always */
function* twice(to: number) {
  const first = counted(to++);
  return to + (yield* first) * (yield* counted(to));
}
/* @inline */
function* nested(to: number) {
  yield yield* twice(to);
}
/* @inline */
function* foreign(source: Generator<number, number>) {
  yield yield* source;
}
/* @inline never */
function* opaque() {
  yield 1;
  return 2;
}

/* @inline never */
function subject(stack: Stack, stop: number) {
  let text = "";
  for (var item of stack.both()) {
    text += `${item} `;
    if (item === 100) stack.items.push(8);
    stack = new Stack();
  }
  for (const n of nested(stop)) {
    text += `${n},`;
    if (n === 1 && stop === 3) break;
  }
  for (const n of foreign(opaque())) text += `${n};`;
  return text + item!;
}
for (const stop of [0, 1, 2, 3]) console.log(subject(new Stack(), stop));

// A missing receiver throws at the call, although the body starts later.
/* @inline never */
function late(stack: Stack) {
  const items = stack.both();
  console.log("called");
  for (const item of items) console.log(item);
}
try {
  late(JSON.parse("null"));
} catch (error) {
  console.log(error instanceof TypeError);
}
export {};

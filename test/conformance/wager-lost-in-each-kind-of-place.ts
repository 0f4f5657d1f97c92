// A guess fails at the top level, in a method, and in a closure whose outer function has dropped the variables that it used.
// options: {"auto":true}
// expect: inlined twice; kept next
class Counter {
  count = 0;
  next() {
    return ++this.count;
  }
}
const twice = (n: number) => n * 2;
const stranger: Counter = { count: 0, next: () => -1 };
const strangers = [undefined, stranger];

class User {
  use(other?: Counter) {
    return twice((other ?? new Counter()).next());
  }
}
/* @inline never */
function outer(n: number) {
  const pair = { low: twice(n), high: twice(n + 1) };
  const inner = (other?: Counter) => (other ?? new Counter()).next() + pair.low + pair.high;
  return strangers.map(inner);
}
/* @inline never */
function untouched(n: number) {
  return strangers.map((other) => twice((other ?? new Counter()).next() + n));
}
for (const other of strangers) {
  const counter = other ?? new Counter();
  console.log(
    twice(counter.next()),
    [new User()].map((user) => user.use(other)),
  );
}
console.log(outer(1), untouched(2));
export {};

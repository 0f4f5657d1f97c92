// A closure in a `for` header sees the header's variables, and each turn has a record of its own.
// expect: inlined remember, make
const readers: (() => number)[] = [];
/* @inline always */
function remember(read: () => number) {
  for (const _ of [1]) readers.push(read);
  return 5;
}
/* @inline always */
function make(x: number) {
  return { x };
}
function subject() {
  for (let i: number = remember(() => i); i < 6; i++) console.log(i);
  for (let p = make(0); p.x < 2; p = make(p.x + 1)) readers.push(() => p.x);
}
subject();
console.log(readers.map((read) => read()));
export {};

// `break` leaves every later turn, and closures share a `var` counter.
// expect: without loops
function subject(limit: number) {
  const readers: (() => number)[] = [];
  /* @unroll */
  for (var i = 0; i < 4; i++) {
    if (i === limit) break;
    readers.push(() => i);
  }
  return readers;
}
console.log(subject(2).map((read) => read()));
export {};

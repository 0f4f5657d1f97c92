// A read that may throw does not overtake a store, and a header that may throw runs even if the loop has no turn.
// expect: inlined same
// options: {"optimize":"speed"}
/* @frozen */
class Cell {
  n = 0;
  m = 0;
}
/* @inline always */
const same = (value: number) => value;

/* @inline never */
function copy(to: Cell, from: Cell, turns: number) {
  let last = same(0);
  for (let i = 0; i !== turns; i++) {
    to.n = 5;
    last = from.m;
  }
  return last;
}

/* @inline never */
function start(first: Cell, second: Cell, turns: number) {
  let last = same(0);
  for (let i = 0, unused = first.n; i !== turns; i++) last = second.m;
  return last;
}

const cell = new Cell();
for (const run of [() => copy(cell, null!, 1), () => start(null!, cell, 0)]) {
  try {
    console.log(run());
  } catch {
    console.log("threw", cell.n);
  }
}
export {};

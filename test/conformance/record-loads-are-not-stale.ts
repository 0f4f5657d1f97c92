// A field is read again after a write through another name, a call, or a store that a typed array rounds.
// expect: same
// options: {"auto":true,"trust":"types"}
interface Cell {
  n: number;
  next: Cell;
}
const id = <T>(value: T) => value;
/* @inline never */
function bump(cell: Cell) {
  cell.n++;
}
/* @inline never */
function run(a: Cell, b: Cell, bytes: Uint8Array, list: number[]) {
  const first = id(a).n;
  b.n = 5;
  const second = a.n;
  bump(b);
  const third = a.n;
  bytes[0] = 300;
  const byte = bytes[0];
  const size = list.length;
  list[size] = 1;
  let sum = 0;
  for (let i = 0; i < 2; i++) {
    sum += a.n;
    b.n++;
  }
  a.next.next = { n: 9, next: a };
  return [first, second, third, byte, size, list.length, sum, a.next.next.n];
}
const cell = { n: 1 } as Cell;
cell.next = cell;
console.log(run(cell, cell, new Uint8Array(1), []));
export {};

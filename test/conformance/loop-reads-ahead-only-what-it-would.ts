// A field is read ahead of a loop only if the first turn would read it, and only if no turn can change it.
// expect: inlined same
// options: {"auto":true,"trust":"types"}
interface Cell {
  n: number;
  m: number;
}
/* @inline always */
const same = (value: number) => value;

/* @inline never */
function ofEmpty(list: Cell[]) {
  let sum = same(0);
  for (let i = 0; i < list.length; i++) sum += list[0].n;
  return sum;
}

/* @inline never */
function guarded(cell: Cell | undefined, turns: number) {
  let sum = same(0);
  for (let i = 0; i < turns; i++) if (cell) sum += cell.n;
  for (let i = 0; i < turns; i++) {
    if (!cell) continue;
    sum += cell.m;
  }
  return sum;
}

/* @inline never */
function changing(a: Cell, b: Cell, list: number[], cells: Cell[]) {
  let sum = same(0);
  for (let i = 0; i < 3; i++) {
    sum += a.n;
    if (i < 5) {
      b.n++;
      if (i < 4) continue;
      return -1;
    }
  }
  sum += a.m;
  for (let i = 0; i < 3; i++) {
    sum += a.m;
    if (i === 1) {
      b.m = 50;
      break;
    }
  }
  sum += a.m;
  for (let i = 0; i < list.length; i++) if (i === 0) list[2] = sum += a.m;
  for (let i = 0; i < cells.length; i++) {
    const own = cells[i];
    sum += own.n * list.length;
  }
  for (var left = 0; left < 0; left++) sum += a.n;
  return [sum, left];
}

/* @inline never */
function caught(a: Cell, b: Cell) {
  const before = same(a.n);
  try {
    if (before > 0) {
      b.n = 0;
      throw before;
    }
  } catch (error) {
    void error;
  }
  return [before, a.n];
}

const cell = { n: 1, m: 2 };
console.log(ofEmpty([]), ofEmpty([cell, cell]), guarded(undefined, 2), guarded(cell, 2));
console.log(changing(cell, cell, [0, 0], [cell, { n: 7, m: 0 }]), caught(cell, cell));
export {};

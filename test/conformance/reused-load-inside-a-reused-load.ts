// A read that is replaced by an earlier value takes the reads inside it along, so no later read can count on those.
// expect: inlined size
// options: {"optimize":"speed"}
/* @frozen */
class Cell {
  constructor(public count: number) {}
  /* @inline always */
  size(): number {
    return this.count > 0 && this ? 1 : 0;
  }
  get isThere(): number {
    return this ? 1 : 0;
  }
}
/* @frozen */
class Box {
  cell = new Cell(7);
}

/* @inline never */
function grow(): Box {
  const box = new Box();
  box.cell.count += 0;
  console.log(box.cell.count, box.cell.isThere, box.cell.size());
  return box;
}

// The conversion that `+=` runs puts another cell in the place that was stored to.
/* @inline never */
function swap(give: (box: Box) => number): Box {
  const box = new Box();
  const step = give(box);
  const before = box.cell.size();
  box.cell.count += step;
  const after = box.cell.count;
  console.log(before, after);
  return box;
}

grow();
swap((box) => ({ valueOf: () => ((box.cell = new Cell(100)), 1) }) as unknown as number);
export {};

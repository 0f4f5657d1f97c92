// An instance from Object.create keeps its class, its key order and its identity, and runs no constructor or setter early.
// expect: inlined make
// options: { "auto": true }
class Vec {
  x = 0;
  y = 0;
  constructor() {
    console.log("constructed");
  }
  set label(text: string) {
    console.log("label", text, Object.keys(this));
  }
  sum(): number {
    return this.x + this.y;
  }
}
function make(x: number, y: number): Vec {
  const made = Object.create(Vec.prototype);
  made.y = y;
  made.x = x;
  return made;
}
function labelled(x: number): Vec {
  const made = Object.create(Vec.prototype);
  made.x = x;
  made.label = "half made";
  made.y = made.x + 1;
  return made;
}
function run(count: number): number {
  const kept: Vec[] = [];
  let total = 0;
  for (let i = 0; i < count; i++) {
    const point = make(i, i * 2);
    point.x += 1;
    if (i === 2) kept.push(point);
    point.y += 10;
    total += point.x + point.y + make(i, 1).sum() + labelled(i).sum();
    console.log(make(i, i) instanceof Vec, "x" in make(i, i), { ...make(i, 7) }, make(i, 3));
  }
  console.log(kept, kept[0] instanceof Vec);
  return total;
}
console.log(run(4));
export {};

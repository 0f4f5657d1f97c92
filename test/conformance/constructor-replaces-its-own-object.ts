// expect: kept show
// options: {"auto": true}
// A first object may be left out only where nothing can tell: not by the order of keys, a setter, or a look at `this`.
const kept: object[] = [];
/* @inline never */
function show(value: unknown) {
  console.log(JSON.stringify(value));
  return 1;
}

class Point {
  declare n: number;
  constructor() {
    this.n = 0;
  }
}
class Loud {
  constructor() {
    show("made");
  }
}
class Line {
  declare start: object;
  declare end: object;
  declare size: number;
  constructor(way: number) {
    this.start = new Point();
    this.end = new Point();
    if (way === 0) return;
    if (way === 1) this.end = [];
    if (way === 2) this.size = 1;
    if (way === 3) show(this);
    this.start = [];
    this.end = [];
  }
}
class Pair {
  declare first: object;
  declare second: object;
  constructor() {
    this.first = new Point();
    this.second = new Point();
    this.second = [];
  }
}
class Turned {
  declare part: object;
  declare size: number;
  constructor() {
    this.part = new Point();
    this.size = 1;
    this.part = [];
  }
}
class Looked {
  declare part: object;
  constructor() {
    this.part = new Point();
    show(this);
    this.part = [];
  }
}
class Noisy {
  declare part: object;
  constructor() {
    this.part = new Loud();
    this.part = [];
  }
}
class Keeper {
  constructor() {
    kept.push(this);
  }
}
class Kept extends Keeper {
  declare part: object;
  constructor() {
    super();
    this.part = new Point();
    show(kept);
    this.part = [];
  }
}
class Shown {
  declare part: object;
  constructor() {
    kept.push(this);
    this.part = new Point();
    show(kept);
    this.part = [];
  }
}
let unit = 1;
class Measured {
  unit = unit;
}
class Moved {
  declare part: object;
  constructor(part?: object) {
    this.part = new Measured();
    unit++;
    if (part) this.part = part;
  }
}
class Spy extends (Pair as new () => object) {
  set second(value: object) {
    show(value);
  }
}

export function subject() {
  for (const way of [0, 1, 2, 3, 4]) show(new Line(way));
  show([new Pair(), new Turned(), new Looked(), new Noisy(), new Kept(), new Shown(), new Spy()]);
  show([new Moved(), new Moved([])]);
}
subject();

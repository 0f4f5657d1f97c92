// expect: kept show
// options: {"auto": true}
// Each class lets some code see a declared field before the constructor has assigned it.
const kept: object[] = [];
/* @inline never */
function show(value: unknown) {
  console.log(JSON.stringify(value, (_, inner) => (inner === undefined ? "undefined" : inner)));
  return 1;
}
/* @inline never */
function fail(n: number) {
  if (n > 0) throw new RangeError();
}

class Read {
  x!: number;
  constructor() {
    show(this.x);
    this.x = 1;
  }
}
class Handed {
  x: number;
  constructor() {
    this.x = show(this);
  }
}
class Skipped {
  x!: number;
  y!: number;
  z!: number;
  w!: number;
  constructor(n: number) {
    if (n < 0) this.x = n;
    try {
      fail(n);
      this.y = n;
    } catch {}
    void (n < 0 && (this.z = n));
    if (n > 0) return;
    this.w = n;
  }
}
class Caught {
  x!: number;
  constructor(n: number) {
    try {
      throw n;
    } catch {
      show(this.x);
    }
    this.x = n;
  }
}
class Captured {
  x: number;
  look = () => this.x;
  constructor() {
    const { length } = [1].map(this.look).map(show);
    this.x = length;
  }
}
class Chained {
  x: number;
  look = function (this: Chained) {
    return this.x;
  };
  constructor() {
    show((this?.look)());
    this.x = 1;
  }
}
class Defaulted {
  x!: number;
  constructor(n = 0, look = () => this.x) {
    show(look());
    this.x = n;
  }
}
class Deleted {
  x: number;
  y?: number;
  constructor() {
    delete this.y;
    this.y = 1;
    this.x = 1;
  }
}

class Keeper {
  constructor() {
    kept.push(this);
  }
}
class Kept extends Keeper {
  x: number;
  constructor(n: number) {
    super();
    this.x = n * 2;
  }
}
class Swapper {
  constructor() {
    return new Proxy({}, { defineProperty: (_, __, { value }) => !!show(value) });
  }
}
class Swapped extends Swapper {
  x: number;
  constructor() {
    super();
    this.x = 1;
  }
}

class Resets {
  x!: number;
  constructor() {
    this.reset();
  }
  reset() {
    this.x = 1;
  }
}
class Overrides extends Resets {
  override reset() {}
}
class Returns {
  x: number;
  constructor() {
    this.x = show(this.itself());
  }
  itself() {
    return this;
  }
}
class Lazy {
  x!: number;
  constructor() {
    this.fill();
  }
  *fill() {
    this.x = 1;
  }
}
class Compiled {
  declare x: number | undefined;
  constructor(x: number) {
    this.x = void 0;
    this.x = x;
  }
}

class SpiesOnCompiled extends (Compiled as new (x: number) => object) {
  set x(value: unknown) {
    show(value);
  }
}
class SpiesOnDeleted extends (Deleted as new () => object) {
  set y(_: unknown) {
    show(this);
  }
}

export function subject() {
  for (const made of [new Read(), new Handed(), new Skipped(1), new Caught(1), new Captured(), new Chained()])
    show(made);
  for (const made of [new Defaulted(), new Overrides(), new Returns(), new Lazy()]) show(made);
  show(new Swapped());
  new Kept({ valueOf: () => show(kept) } as unknown as number);
  new SpiesOnCompiled(1);
  new SpiesOnDeleted();
}
subject();

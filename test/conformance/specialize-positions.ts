// A copy is made anew each time its call runs, and changes neither the order of operands nor what a callback is.
// expect: same
const later: (() => number)[] = [];
const note = <T>(value: T) => (console.log("ran", value), value);
/* @specialize */
function repeat(n: number, step: (n: number) => number, keep = false): number {
  if (keep) later.push(() => step(n));
  return n === 0 ? 0 : step(n) + repeat(n - 1, step, keep);
}
/* @specialize */
function describe(first: () => unknown, second: () => unknown) {
  return [first.name, first === second, first()];
}

for (let i = 0; repeat(1, (n) => n + i, true) < 3; i += repeat(1, (n) => n + i * 0, true)) note(i);
for (let i = 0, start = repeat(1, () => i, true); i < 2; i++) note(start);
let turns = 0;
do note(turns);
while (repeat(1, () => ++turns, true) < 2);
switch (note(2)) {
  case repeat(note(1), () => turns):
    note("matched");
}
const missing = note(null as { at(n: number): number } | null);
console.log(missing?.at(repeat(1, () => note(turns++))), turns && repeat(note(2), (n) => (turns += n)), turns);

class Base {
  constructor(readonly size: number) {}
  half() {
    return this.size / 2;
  }
}
class Box extends Base {
  static total = repeat(2, (n) => n + turns);
  own = repeat(2, (n) => n + this.size);
  constructor(size: number) {
    super(repeat(2, (n) => n * size));
  }
  half() {
    return repeat(2, () => super.half() + arguments.length);
  }
}
console.log(Box.total, new Box(2).own, new Box(4).half());

namespace Grid {
  let width = 3;
  const area = (n: number) => n * width++;
  export const cells = repeat(2, area) + repeat(2, (n) => n + width);
}
function* steps(k: number): Generator<number, number, number> {
  return repeat(yield 1, (n) => n * k++);
}
const walk = steps(2);
console.log(Grid.cells, walk.next(), walk.next(2));

function outer(k: number) {
  const named = () => k;
  /* @specialize */
  function local(n: number, step: () => number): number {
    return n && step() + k++ + local(n - 1, step);
  }
  try {
    repeat(1, () => early);
  } catch (error) {
    note(error instanceof ReferenceError);
  }
  const early = 1;
  return [
    describe(named, named),
    describe(
      () => k,
      () => k,
    ),
    local(2, named),
    local(2, () => early),
  ];
}
console.log(
  outer(5),
  later.map((each) => each()),
);
export {};

// It is made once, with what was written to it, and only if its constructor can run again unseen.
// expect: same
// options: {"auto":true}
class Plain {
  constructor(
    public x: number | undefined = 5,
    public y = 0,
  ) {}
}
let made = 0;
class Counted {
  constructor(public x: number) {
    made++;
  }
}
class Partial {
  extra?: number;
  constructor(public x: number) {
    if (x > 1) this.extra = x;
  }
}
const kept: object[] = [];
function run(n: number) {
  const plain = new Plain(n);
  plain.x = undefined;
  if (n > 1) kept.push(plain, plain);
  plain.y += n;
  const counted = new Counted(n);
  if (n > 1) kept.push(counted);
  const partial = new Partial(n - 1);
  if (n > 1) kept.push(partial);
  return [plain.x, plain.y, counted.x, partial.extra];
}
function twoNames(n: number) {
  const first = new Plain(n);
  let second = first;
  if (n > 2) second = new Plain(0);
  second.y = 4;
  if (n > 1) return [first, second];
  return first.y;
}
console.log(
  run(1),
  run(2),
  run(3),
  kept,
  kept[0] === kept[1],
  made,
  twoNames(1),
  new Set(twoNames(2) as object[]).size,
);
export {};

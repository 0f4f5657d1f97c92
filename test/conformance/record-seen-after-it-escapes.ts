// Once other code has a record, each later use must go to the real object, whatever makes it later.
// expect: inlined make
// eslint-disable-next-line @typescript-eslint/no-explicit-any
type Loose = any;

/* @inline always */
const make = (x: number): Loose => ({ x, y: undefined });
const kept: Loose[] = [];
function keep(it: Loose) {
  it.x += 100;
  return kept.push(it);
}
function nextTurn(n: number) {
  const point = make(n);
  let sum = 0;
  for (let i = 0; i < 4; i++) {
    sum += point.x;
    if (i === 1) keep(point);
  }
  return sum;
}
function storedAfter(n: number) {
  const point = make(n);
  point.y = n > 0 ? keep(point) : 0;
}
function inPattern(n: number) {
  const point = make(n);
  const { y = n > 0 ? keep(point) : 0, x } = point;
  return x + y;
}
function underOldName(n: number) {
  let point = make(n);
  if (n > 0) keep(point);
  const old = point;
  point = make(7);
  return old.x + point.x;
}
let peek = () => 0;
function inClosure(n: number) {
  const point = make(n);
  peek = () => point.x;
  if (n > 0) keep(point);
  return peek();
}
function inCatch(n: number) {
  const point = make(n);
  try {
    if (n > 0) throw keep(point);
  } catch {
    return point.x;
  }
}
function inner(n: number) {
  const line = { from: make(n), to: n > 1 ? make(2) : null };
  if (n > 0) keep(line.from);
  if (n > 1) kept.push(line);
  return line.from.x + (line.to?.x ?? 0);
}
for (const n of [0, 1, 2])
  for (const run of [nextTurn, storedAfter, inPattern, underOldName, inClosure, inCatch, inner]) console.log(run(n));
console.log(JSON.stringify(kept), new Set(kept).size);
export {};

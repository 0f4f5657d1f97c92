// What one expansion exposes is expanded and simplified in turn: a returned closure, an object of closures, a loop header's record.
// expect: inlined adder, countdown, next, plus, point; without objects
/* @inline always */
function adder(by: number) {
  return (n: number) => n + by;
}
/* @inline always */
function countdown(left: number) {
  return { next: () => left-- > 0 };
}
/* @inline always */
function point(x: number, y: number) {
  return { x, y };
}
/* @inline never */
function subject(n: number) {
  const plus = adder(2);
  const turns = countdown(n);
  let total = 0;
  while (turns.next()) total = plus(total);
  for (let p = point(0, 0); p.x < n; p = point(p.x + 1, p.y + 2)) total += p.y;
  return total;
}
console.log(subject(4));
export {};

// The old value must survive until every field of the new one is computed, and each closure keeps its own turn's.
// expect: inlined Step, next
/* @frozen */
class Step {
  constructor(
    readonly a: number,
    readonly b: number,
  ) {}
  next() {
    return new Step(this.b, this.a + this.b);
  }
}
/* @inline never */
function subject(n: number) {
  const readers: (() => number)[] = [];
  let step = new Step(0, 1);
  let previous = step;
  for (let i = 0; i < n; i++) {
    previous = step;
    step = step.next();
    const { a } = previous;
    readers.push(() => a + step.b);
  }
  return [previous.a, step.a, readers.map((read) => read())];
}
console.log(subject(6), subject(0));
export {};

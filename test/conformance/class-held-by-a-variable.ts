// Rollup writes a class whose name is taken as `let Point$2 = class Point {}`.
// expect: inlined Point$2, twice
// options: {"auto": true}
let Point$2 = class Point {
  constructor(public x: number) {}
  twice() {
    return this.x * 2;
  }
};
/* @inline never */
function subject(turns: number) {
  let total = 0;
  for (let i = 0; i < turns; i++) total += new Point$2(i).twice();
  return total;
}
console.log(subject(3));
export {};

// The object that a constructor shows to other code is the one that later writes reach.
// options: {"auto":true}
// expect: kept Listed
const all: Listed[] = [];
class Listed {
  n = 1;
  constructor() {
    all.push(this);
  }
}
/* @inline never */
function subject() {
  const listed = new Listed();
  listed.n = 5;
  return listed.n + all[0].n;
}
console.log(subject());
export {};

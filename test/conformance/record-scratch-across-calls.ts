// A call between a write of a scratch object and its read may reach another user of the object, however indirectly.
// expect: inlined twice
// options: {"auto":true,"trust":"types"}
const safe = { x: 0 };
const shared = { x: 0 };
const chosen = { x: 0 };
const floor = Math.floor;

/* @inline never */
function harmless(n: number): number {
  return floor(n / 2);
}
/* @inline never */
function clobber(n: number): number {
  shared.x = n * 100;
  return shared.x;
}
/* @inline never */
function indirectly(n: number): number {
  return n > 1 ? clobber(n) : 0;
}
const twice = (n: number): number => n * 2;

function run(n: number): number[] {
  safe.x = twice(n);
  shared.x = twice(n);
  const half = harmless(n);
  const first = safe.x + half + indirectly(n);
  switch (n) {
    case 1:
      chosen.x = 10;
    case 2:
      chosen.x = 20;
      break;
    case 3:
      break;
    default:
      chosen.x = 40;
  }
  return [first, shared.x, chosen.x];
}
for (const n of [1, 3, 4, 3]) console.log(run(n));

const unmatched = { x: 0 };
function pick(n: number): number {
  switch (n) {
    case 1:
      unmatched.x = twice(n);
  }
  return unmatched.x;
}
console.log(pick(1), pick(2));
export {};

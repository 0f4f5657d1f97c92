const NONE = { found: false, value: 0 };
const temp = { x: 0 };
const spare = { x: 0 };
const half = (n: number) => (n % 2 ? NONE : { found: true, value: n / 2 });

export function halfOr(n: number, fallback: number) {
  const result = half(n);
  return result.found ? result.value : fallback;
}
export function square(n: number) {
  spare.x = +halfOr(n, 1);
  return +spare.x * +spare.x;
}
export function fill(n: number) {
  temp.x = n;
}
/* @inline always */
export function doubled(n: number) {
  fill(n);
  return temp.x * 2;
}

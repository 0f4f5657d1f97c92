// A marked loop whose count only the caller knows cannot be written out.
// expect: refused TS9900060
export function total(n: number) {
  let sum = 0;
  /* @unroll */
  for (let i = 0; i < n; i++) sum += i;
  return sum;
}
console.log(total(3));

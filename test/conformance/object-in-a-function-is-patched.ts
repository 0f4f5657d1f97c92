// The object is made anew by each call, and one of them is patched through a helper.
// expect: same
// options: {"auto": true}
/* @inline never */
function configure(ops: { step(n: number): number }) {
  ops.step = () => 100;
}
export function total(isPatched: boolean) {
  const ops = { step: (n: number) => n + 1 };
  if (isPatched) configure(ops);
  let sum = 0;
  for (let i = 0; i < 2; i++) sum += ops.step(i);
  return sum;
}
console.log([false, true].map(total));

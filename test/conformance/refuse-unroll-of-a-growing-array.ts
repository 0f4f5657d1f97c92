// A loop over an array also visits what its body adds.
// expect: refused TS9900060
function growing() {
  const list = [1, 2];
  let sum = 0;
  /* @unroll */
  for (const item of list) {
    if (list.length < 4) list.push(item * 10);
    sum += item;
  }
  return sum;
}
console.log(growing());
export {};

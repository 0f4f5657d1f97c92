// An inherited built-in method hands out the object itself.
// expect: same
// options: {"auto": true}
const Ops = {
  add(a: number, b: number) {
    return a + b;
  },
};
(Ops.valueOf() as typeof Ops).add = () => 0;
function subject(n: number) {
  return Ops.add(n, 5);
}
console.log(subject(3));
export {};

// A function that is stored in a constant object gets that object as its this.
// expect: same
// options: {"auto": true}
function useFast(this: { add(a: number, b: number): number }) {
  this.add = (a, b) => a * b;
}
const Ops = {
  add(a: number, b: number) {
    return a + b;
  },
  useFast,
};
Ops.useFast();
function subject(n: number) {
  return Ops.add(n, 5);
}
console.log(subject(3));
export {};

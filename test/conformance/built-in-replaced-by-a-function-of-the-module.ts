// The top level passes the real function, although another function of the file replaces it before it is called.
// expect: inlined withFake
const real = Math.abs;
/* @inline never */
function restore() {
  Math.abs = real;
}
/* @inline never */
function install() {
  Math.abs = () => 0;
}
/* @inline always */
function withFake(abs: (n: number) => number) {
  install();
  return abs(-4);
}
const result = withFake(Math.abs);
restore();
console.log(result);
export {};

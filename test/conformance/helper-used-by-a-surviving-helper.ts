// A helper that is inlined here is still needed by another, which is inlined too but also passed as a value.
// expect: inlined inner, outermost
/* @inline always */
function inner(n: number) {
  return n + 1;
}
/* @inline always */
function outer(n: number) {
  return n > 5 ? [n].map(inner)[0] : 0;
}
/* @inline always */
function outermost(n: number) {
  return [n].map(outer)[0];
}
function subject(n: number) {
  return inner(n) + outermost(n);
}
function unused() {
  return outer(1);
}
console.log(subject(7));
export {};

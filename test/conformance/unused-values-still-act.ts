// An unused `typeof` does not throw, an unused `++` converts, and a check in one branch says nothing of the other.
// expect: inlined ignore, bump, wrap
declare const missing: unknown;
/* @inline always */
function ignore(_value: unknown) {}
/* @inline always */
function bump(value: number) {
  value++;
}
/* @inline always */
function wrap(value: number, isShown: boolean) {
  if (isShown) console.log(value | 0);
  const unused = value | 0;
}
/* @inline never */
function subject(noisy: number, big: number, isShown: boolean) {
  ignore(typeof missing);
  bump(noisy);
  wrap(big * big, isShown);
}
try {
  subject({ valueOf: () => (console.log("converted"), 1) } as never, BigInt(2) as never, false);
} catch (error) {
  console.log(error instanceof TypeError);
}
export {};

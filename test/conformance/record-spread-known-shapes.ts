// A later `undefined` wins, a missing key does not, and each value is computed once, in order.
// expect: inlined padded; without objects
const note = (n: number) => (console.log(n), n);
/* @inline always */
function padded(options: { left?: number; right?: number } = {}) {
  return { left: note(1), right: note(2), ...options, ...(undefined as unknown as object), gap: note(3) } as {
    left?: number;
    right?: number;
    gap: number;
  };
}
/* @inline never */
function subject(n: number) {
  const { left, right, gap } = padded({ left: undefined });
  return `${left} ${right} ${gap} ${padded({ right: note(n) }).right} ${padded().left}`;
}
console.log(subject(9));
export {};

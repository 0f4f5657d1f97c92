// `out === a` is known for a record that was just made, but not for a variable that got its value afterwards.
// expect: inlined swapped; without objects
type Pair = [number, number];
/* @inline always */
function swapped(out: Pair, a: Pair) {
  const first = a[0];
  if (out === a) console.log("in place");
  out[0] = a[1];
  out[1] = first;
  return out;
}
/* @inline never */
function subject(given: Pair) {
  const once = swapped([0, 0], given);
  const twice = swapped(once, once);
  const thrice = swapped([0, 0], twice);
  return `${twice[0]} ${twice[1]} ${thrice[0]}`;
}
/* @inline never */
function pick(pair: Pair, other: Pair, isFirst: boolean) {
  return isFirst ? pair : other;
}
function later(given: Pair, isFirst: boolean, n: number) {
  const made: Pair = [1, 2];
  const picked = pick(made, given, isFirst);
  return [swapped(made, picked), swapped(picked, made), n === n];
}
console.log(subject([3, 4]), later([5, 6], true, NaN), later([5, 6], false, 1));
export {};

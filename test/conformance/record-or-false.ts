// `false` stands for a missing record, but it is not nullish, and has members of its own.
// expect: inlined find
// eslint-disable-next-line @typescript-eslint/no-explicit-any
type Loose = any;

/* @inline always */
const find = (n: number): Loose => n > 0 && { size: n, valueOf: () => 0, toFixed: 1 };
/* @inline always */
const maybe = (n: number): Loose => (n > 1 ? { size: n } : n > 0 ? null : undefined);
function loose(n: number) {
  let found = find(5);
  for (let i = 0; i < n; i++) found = find(i);
  return found != null ? found.size : "none";
}
function pattern(n: number) {
  let found = find(5);
  for (let i = 0; i < n; i++) found = find(i);
  const { size } = found;
  return size;
}
function rest(n: number) {
  let found = find(5);
  for (let i = 0; i < n; i++) found = find(i);
  const { valueOf, ...others } = found;
  return others;
}
function converted(n: number) {
  const found = find(n);
  return found == false;
}
function which(n: number) {
  const found = maybe(n) && find(n);
  return found ? found.size : found === null;
}
for (const n of [0, 1, 2]) console.log(loose(n), pattern(n), rest(n), converted(n), which(n));
export {};

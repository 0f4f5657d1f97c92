// expect: kept call
// options: {"auto": "all"}
// alone
// eslint-disable-next-line @typescript-eslint/no-explicit-any
type Loose = any;

function scale(n: number) {
  return n * 2;
}
/* @inline never */ function extend(target: Loose) {
  const extra: Loose = { call: () => "its own" };
  for (const key in extra) target[key] = extra[key];
}
function subject(n: number) {
  return scale.call(null, n);
}
new Set([scale]).forEach((each) => extend(each));
console.log(subject(1));
export {};

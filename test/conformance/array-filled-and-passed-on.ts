// A filled array may be followed as a literal is, but a typed one still wraps what it is given.
// options: {"auto":true}
// expect: inlined store
function store(list: number[] | Uint8Array, value: number) {
  list[0] = value;
  return list[0] + list[1];
}
/* @inline never */
function subject(value: number) {
  const plain = new Array<number>(2).fill(1);
  const bytes = new Uint8Array(2).fill(1);
  let [lastPlain, lastBytes] = [[0, 0], new Uint8Array(2)];
  if (value > 0) lastPlain = plain;
  if (value > 0) lastBytes = bytes;
  console.log(store(lastPlain, value), store(lastBytes, value));
}
subject(300);
export {};

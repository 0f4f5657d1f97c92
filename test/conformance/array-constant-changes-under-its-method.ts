// A literal or a constant that its callback, or any other code, can change is walked as the method would.
// expect: same
// options: {"auto":true}
const SHOWN = [1, 2, 3];
const BYTES = new Uint8Array([200, 100]);
const FAKE = Object.freeze({ length: 0, forEach: (visit: (n: number) => void) => visit(5) });
const seen: unknown[] = [];

/* @inline never */
function run() {
  const stored = [1, 2];
  const grown = [1, 2];
  for (let turn = 0; turn < 2; turn++) {
    [1, 2, 3].forEach((n, i, all) => seen.push(n, delete all[1]));
    [1, 2, 3].forEach((...given) => seen.push(given[0], delete given[2][1]));
    [1, 2, 3]
      .map(function () {
        return delete arguments[2][1];
      })
      .forEach((n) => seen.push(n));
    SHOWN.forEach((n, i, all) => (all[0] += n));
    SHOWN.forEach((n) => seen.push(n));
    seen.push(BYTES.map((n) => n * 2).join());
    FAKE.forEach((n) => seen.push(n));
    stored.forEach((n) => seen.push(n, (stored[1] = 7)));
    grown.forEach((n) => seen.push(n));
    grown.push(9);
  }
}
run();
console.log(seen.join());
export {};

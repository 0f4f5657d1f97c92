// `instanceof` may run code, a key may be set on some paths only, and a spread leaves private fields behind.
// options: {"auto":true}
// expect: inlined twice
/* @inline always */
function twice(n: number) {
  return 2 * n;
}
class Even {
  constructor(readonly n: number) {}
  static [Symbol.hasInstance](value: { n: number }) {
    return value.n % 2 === 0;
  }
}
class Sparse {
  declare extra?: number;
  constructor(n: number) {
    if (n > 1) this.extra = n;
  }
}
class Secret {
  #code = 7;
  shown = 1;
  code() {
    return this.#code;
  }
}
/* @inline never */
function subject(n: number) {
  const even = new Even(n);
  const sparse = new Sparse(n);
  const secret = new Secret();
  const copy = { ...secret };
  return [twice(even.n), even instanceof Even, sparse.extra, "extra" in sparse, copy, secret.shown];
}
console.log(subject(1), subject(2), new Secret().code());
export {};

// Each class of a union runs its own method, also where one is the base of another.
// options: {"auto":true}
// expect: inlined Ok, Err, Fatal, half, small, andThen, map, unwrapOr
type Result = Ok | Err;
class Ok {
  constructor(readonly value: number) {}
  get code() {
    return 0;
  }
  andThen(next: (value: number) => Result): Result {
    return next(this.value);
  }
  map(change: (value: number) => number): Result {
    return new Ok(change(this.value));
  }
  unwrapOr(_fallback: number) {
    return this.value;
  }
}
class Err {
  constructor(readonly reason: number) {}
  get code() {
    return this.reason;
  }
  andThen(_next: (value: number) => Result): Result {
    return this;
  }
  map(_change: (value: number) => number): Result {
    return this;
  }
  unwrapOr(fallback: number) {
    return fallback;
  }
}
class Fatal extends Err {
  override unwrapOr(fallback: number) {
    return fallback * 1000;
  }
}
const half = (n: number): Result => (n % 2 ? new Err(1) : new Ok(n / 2));
const small = (n: number): Result => (n > 2 ? new Fatal(2) : new Ok(n + 1));
/* @inline never */
function subject(n: number) {
  for (let i = 0; i < n; i++) {
    const result = half(i)
      .andThen((value) => small(value))
      .map((value) => value * 3);
    console.log(result.code, result.unwrapOr(-i));
  }
}
subject(9);
export {};

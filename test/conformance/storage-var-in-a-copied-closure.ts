// A `var` whose last value nobody reads still declares its variable for the whole of a closure that was copied.
// expect: inlined make
/* @inline always */ const next = (n: number) => n + 1;
/* @inline always */ function make(start: number) {
  return () => {
    var count: number = count! ?? start;
    console.log(count);
    var count: number = next(count);
  };
}
make(1)();
export {};

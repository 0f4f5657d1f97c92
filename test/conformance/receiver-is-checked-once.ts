// A method that does not touch `this` must still throw for a missing receiver, unless an earlier access would have.
// expect: inlined hello
class Greeter {
  count = 0;
  /* @inline always */
  hello(text: string) {
    console.log(text);
    return 1;
  }
  /* @inline always */
  #whisper() {
    console.log("an instance");
  }
  static greet(other: Greeter) {
    console.log(other.count);
    other.#whisper();
  }
}
const cases = [
  (greeter: Greeter) => Greeter.greet(greeter),
  (greeter: Greeter) => Greeter.greet({ count: greeter.count } as Greeter),
  (greeter: Greeter) => greeter.count + greeter.hello("after a read"),
  (greeter: Greeter) => {
    console.log(greeter?.count);
    greeter.hello("after an optional read");
  },
  (greeter: Greeter) => (greeter.count = greeter.hello("before a store")),
  (greeter: Greeter) => {
    let current = new Greeter();
    console.log(current, current.count);
    if (Date.now() > 0) current = greeter;
    current.hello("after an assignment");
  },
];
for (const run of cases) {
  for (const greeter of [new Greeter(), undefined as unknown as Greeter]) {
    try {
      console.log(run(greeter));
    } catch (error) {
      console.log((error as Error).name);
    }
  }
}
export {};

// A constructor may give another object, touch `this` too early, or leave behind a function that holds the object.
// options: {"auto":true}
// expect: kept Impostor, Hasty, Counter
class Impostor {
  n = 1;
  constructor() {
    return { n: 2 };
  }
}
class Base {
  n = 1;
}
class Hasty extends Base {
  constructor(leaves: boolean) {
    if (leaves) return;
    super();
  }
}
class Counter {
  n = 0;
  tick = () => ++this.n;
}
/* @inline never */
function subject() {
  const impostor = new Impostor();
  const counter = new Counter();
  const tick = counter.tick;
  tick();
  console.log(impostor.n, counter.n);
  try {
    const hasty = new Hasty(true);
    console.log(hasty.n);
  } catch (error) {
    console.log(error instanceof ReferenceError);
  }
}
subject();
export {};

// A variable that may also hold an object from outside says nothing of that object's class.
// options: {"auto":true}
// expect: kept size
class Square {
  constructor(readonly side: number) {}
  size() {
    return this.side * this.side;
  }
}
/* @inline never */
function subject(given: Square, n: number) {
  let total = 0;
  for (let i = 0; i < n; i++) {
    const shape = i > 0 ? given : new Square(2);
    total += shape.size();
  }
  return total;
}
console.log(subject({ side: 3, size: () => 100 }, 2));
export {};

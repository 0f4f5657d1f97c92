// A case label must run only until one matches, and a computed key must run between its neighbours.
// expect: either keyFor; or TS9900019
const order: string[] = [];
/* @inline always */
function keyFor(n: number): string {
  order.push("key" + n);
  return "k" + n;
}
for (const wanted of ["k1", "k2", "k3"]) {
  switch (wanted) {
    case keyFor(1):
      order.push("one");
      break;
    default:
      order.push("default");
      break;
    case keyFor(2):
      order.push("two");
  }
  console.log(order.splice(0).join());
}
const table = { first: order.push("first"), [keyFor(7)]: order.push("value"), last: order.length };
console.log(JSON.stringify(table), order.join());
export {};

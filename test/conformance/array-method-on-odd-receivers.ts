// With no promise, an array may have holes, a method of its own, or a class of its own.
// options: {"auto":"all"}
// expect: inlined map
class Stack extends Array<number> {}
/* @inline never */
function subject(lists: number[][]) {
  for (const list of lists) {
    const mapped = list.map((item) => item + 1);
    console.log(mapped instanceof Stack, 1 in mapped, String(mapped));
  }
}
const holed = [1, 2, 3];
delete holed[1];
const patched = Object.assign([1], { map: () => ["own"] });
const stack = new Stack();
stack.push(1, 2);
subject([holed, patched, stack]);
export {};

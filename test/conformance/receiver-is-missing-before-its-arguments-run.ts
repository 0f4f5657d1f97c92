// A missing receiver throws before the arguments run, though the method is only checked after them.
// expect: inlined stretchBy
// options: {"auto":true,"wholeProgram":true}
// alone
class Rope {
  size = 1;
  stretchBy(amount: number) {
    return this.size + amount;
  }
}
/* @inline never */
function subject(rope: Rope) {
  let sum = 0;
  for (let i = 0; i < 2; i++) sum += rope.stretchBy((console.log("argument"), i));
  return sum;
}
for (const rope of [new Rope(), null!]) {
  try {
    console.log(subject(rope));
  } catch {
    console.log("threw");
  }
}
export {};

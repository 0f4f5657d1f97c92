// A return lowered to a plain break would leave only the innermost switch or loop.
// expect: inlined runOps
function runOps(rows: string[]): number {
  let total = 0;
  for (const row of rows) {
    let i = 0;
    while (i < row.length) {
      switch (row[i++]) {
        case "+":
          total++;
          break;
        case " ":
          continue;
        case "!":
          return total;
        case "*":
          total *= 2;
        default:
          total += 10;
      }
      console.log("step", total);
    }
  }
  return -1;
}
console.log(/* @inline always */ runOps(["+ *", "+!+", "+"]));
console.log(/* @inline always */ runOps(["+", "?"]));
export {};

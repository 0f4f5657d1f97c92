// Only an alias of the class is exported. An instance that escapes on a rare path is still a real one.
// expect: inlined sum
// options: {"auto": true}
import { Spot } from "./shapes.js";
/* @inline never */
function subject(turns: number) {
  let total = 0;
  for (let i = 0; i < turns; i++) {
    const spot = new Spot(i, 1);
    total += spot.sum();
    if (i === 2) console.log(spot, spot instanceof Spot);
  }
  return total;
}
console.log(subject(4));

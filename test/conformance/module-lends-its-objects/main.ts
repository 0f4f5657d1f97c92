// A module takes its own constant objects apart, while the copies that other files make of its bodies still use them.
// options: {"auto": true, "trust": "types"}
// expect: inlined halfOr, square, doubled
import { doubled, halfOr, square } from "./shapes.js";

// On a cold path the copy of `doubled` keeps its call of `fill`.
function fail(n: number): never {
  throw doubled(n);
}
for (let n = 2; n < 5; n++) {
  try {
    console.log(halfOr(n, -1), square(n), [halfOr, square].map((own) => own(n, -1)).join());
    fail(n);
  } catch (thrown) {
    console.log(thrown);
  }
}

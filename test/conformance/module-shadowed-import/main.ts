// A local or a parameter that shadows an imported function could be given the import's body.
// expect: inlined importedBoost; kept boost
import { boost, boost as importedBoost } from "./boost.js";

function withParameter(boost: (n: number) => number) {
  return boost(1);
}
function withLocal() {
  const early = boost(2);
  function boost(n: number) {
    return n - 1;
  }
  return [early, importedBoost(2)];
}
console.log(
  withParameter((n) => -n),
  withLocal(),
  [3].map(boost),
);

// The header does not give the number of turns if the body assigns to the counter.
// expect: refused TS9900062
function skipping() {
  const seen = [];
  /* @unroll */
  for (let i = 0; i < 4; i++) {
    seen.push(i);
    i++;
  }
  return seen;
}
console.log(skipping());
export {};

// A test that each branch of an expansion decides moves into those branches, and nothing after it is skipped.
// expect: inlined sign, find
/* @inline always */
function sign(n: number) {
  if (n < 0) {
    console.log("negative");
    return -1;
  }
  console.log("other");
  return 1;
}
/* @inline always */
function find(n: number) {
  if (n > 1) return { at: n };
  return undefined;
}
function direction(n: number) {
  const result = sign(n);
  if (result === 1) console.log("up");
  return result;
}
function later(n: number) {
  let best = find(0);
  for (let i = 0; i < n; i++) {
    console.log(best?.at);
    best = find(i);
  }
  try {
    best = find(n);
    if (n > 3) throw new Error();
    best = find(0);
  } catch {
    console.log("caught");
  }
  return best?.at;
}
console.log(direction(-1), direction(1), later(3), later(4));
export {};

// A compound assignment could read its target after the body has changed it.
// expect: inlined resetAll
let score = 1;
let stored = 2;
const cell = {
  get value() {
    console.log("get");
    return stored;
  },
  set value(next) {
    console.log("set", next);
    stored = next;
  },
};

/* @inline always */
function resetAll(amount: number) {
  console.log("body");
  for (const start of [100]) score = stored = start;
  return amount;
}

score += resetAll(5);
console.log(score);
stored = 2;
cell.value *= resetAll(7);
console.log(stored);

export {};

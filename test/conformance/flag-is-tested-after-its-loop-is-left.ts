// What a search's result decides runs after the search has closed its iterator and run its `finally`.
// expect: inlined has, overruled, divides
function* numbers() {
  try {
    yield 1;
    yield 2;
  } finally {
    console.log("closed");
  }
}
/* @inline always */
function has(wanted: number) {
  for (const n of /* @inline never */ numbers()) if (n === wanted) return true;
  return false;
}
/* @inline always */
function overruled(isOverruled: boolean) {
  let found: boolean;
  search: {
    try {
      if (isOverruled) {
        found = true;
        break search;
      }
    } finally {
      found = false;
    }
    found = false;
  }
  return found;
}
/* @inline never */
function run(wanted: number) {
  if (has(wanted)) console.log("found");
}
/* @inline never */
function rule(isOverruled: boolean) {
  if (!overruled(isOverruled)) console.log("overruled");
}
/* @inline always */
function divides(n: number) {
  for (let i = 2; i < n; i++) if (n % i === 0) return true;
  return false;
}
// The arms land in the search's loop, and must still mean their own loop and their own `i`.
/* @inline never */
function primes() {
  for (let i = 2; i < 12; i++) {
    if (divides(i)) continue;
    console.log(i);
  }
  for (let i = 2; i < 12; i++) {
    if (divides(i)) {
      console.log("first", i);
      break;
    }
  }
}
primes();
[1, 5].forEach(run);
[true, false].forEach(rule);
export {};

// A loop's body cannot stand at the yields of these generators.
// options: {"auto":true}
// expect: kept lastWord, stubborn, swallowing, delegating
/* @inline */
function* lastWord() {
  try {
    yield 1;
  } finally {
    yield 2;
    console.log("after the last word");
  }
}
/* @inline */
function* stubborn() {
  for (let n = 0; n < 3; n++) {
    try {
      yield n;
    } finally {
      if (n === 0) continue;
    }
  }
}
/* @inline never */
function fail() {
  throw "closing";
}
/* @inline */
function* swallowing() {
  for (let n = 0; n < 2; n++) {
    try {
      try {
        yield n;
      } finally {
        fail();
      }
    } catch {
      console.log("swallowed");
    }
  }
}
/* @inline never */
function* answering() {
  yield 1;
  return 2;
}
/* @inline */
function* delegating() {
  const answer = yield* answering();
  yield answer;
}
/* @inline never */
function subject() {
  for (const n of lastWord()) if (console.log(n) === undefined) break;
  for (const n of stubborn()) if (console.log(n) === undefined) break;
  for (const n of swallowing()) if (console.log(n) === undefined) break;
  for (const n of delegating()) console.log(n);
}
subject();
export {};

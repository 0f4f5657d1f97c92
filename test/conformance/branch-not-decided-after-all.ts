// A loop may change the flag that its branch has just set.
// expect: inlined report
/* @inline always */
function report(searches: boolean, list: number[]) {
  let isFound: boolean;
  if (searches) {
    isFound = false;
    for (const item of list) if (item > 1) isFound = true;
  } else isFound = true;
  if (isFound) console.log("found");
  else console.log("missing");
}
/* @inline never */
function subject(searches: boolean, list: number[]) {
  report(searches, list);
}
subject(true, [2]);
subject(true, [1]);
export {};

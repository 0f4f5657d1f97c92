// A callback may shorten the array. The turns past its new end do not run, and `map` leaves holes for them.
// options: {"auto":true,"trust":"types"}
// expect: without callbacks
/* @inline never */
function subject(lists: number[][]) {
  for (const list of lists) {
    list.map((n) => n + (list.pop() ?? 0)).forEach((n) => console.log(n));
  }
}
subject([[1, 2, 3, 4]]);
export {};

// A false `!` does not make up an object where no member of it is used.
// expect: inlined cast
// options: {"auto":true,"trust":"types"}
/* @frozen */
class Hit {
  constructor(public distance: number) {}
}
/* @inline always */
function cast(distance: number) {
  return distance > 0 ? new Hit(distance) : undefined;
}
function escapes(distance: number, isWanted: boolean) {
  const hit = cast(distance)!;
  if (isWanted) return hit;
  return 0;
}
function isAskedAbout(distance: number) {
  const hit = cast(distance)!;
  return [typeof hit, hit instanceof Hit];
}
console.log(escapes(0, true), isAskedAbout(0));
export {};

// A spread sees keys that were added, by this code or by code that was handed the object.
// expect: same
/* @inline always */
const point = (x: number): { x: number; y?: number } => ({ x });
/* @inline never */
function extend(target: { y?: number }) {
  target.y = 2;
}
function run(n: number) {
  const [added, handed] = [point(n), point(n)];
  added.y = 1;
  extend(handed);
  const { x, ...rest } = { ...point(n), z: 3 };
  let mixed = point(0);
  for (let i = 0; i < n; i++) mixed = { ...mixed, y: i };
  return [{ ...added }, { ...handed }, x, rest, { ...mixed }];
}
console.log(run(0), run(2));
export {};

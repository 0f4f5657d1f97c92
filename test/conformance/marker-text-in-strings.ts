// Marker text in a string, template or regular expression could be obeyed or reported, and unmarked calls could be touched.
// expect: kept measure, countDown
function measure(text: string) {
  return text.length;
}
function countDown(n: number): number {
  return n === 0 ? 0 : 1 + countDown(n - 1);
}
console.log("/* @inline always */", countDown(3));
console.log(`/* @inline always */${measure("// @inline alwyas")}/* @inline always */`);
console.log(`
// @inline always
${countDown(2)}`);
console.log(/[/* @inline always */]/.test("@"), countDown(1));
export {};

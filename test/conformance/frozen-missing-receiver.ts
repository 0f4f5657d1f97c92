// A missing receiver throws before the arguments run, even if the method never uses `this`.
// expect: inlined twice
/* @frozen */
class Tool {
  twice(n: number) {
    return n * 2;
  }
}
const argument = () => (console.log("argument"), 4);
/* @inline never */
function subject(tools: Tool[], index: number) {
  return [tools[index]?.twice(argument()), tools[index].twice(argument())];
}
console.log(subject([new Tool()], 0));
try {
  subject([], 0);
} catch (error) {
  console.log(error instanceof TypeError);
}
export {};

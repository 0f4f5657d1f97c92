// A function that needs nothing outside itself can be sent as text, to a page or a worker, and still runs there.
// expect: same
// options: {"auto":true,"trust":"types"}
const elsewhere = <Task>(task: Task): Task => new Function(`return ${task}`)();

const withHelpers = (times: number) => {
  /* @specialize */
  function power(base: number, left: number): number {
    return left === 0 ? 1 : base * power(base, left - 1);
  }
  /* @specialize */
  function fold(left: number, step: (total: number, item: number) => number): number {
    return left === 0 ? 0 : step(fold(left - 1, step), left);
  }
  return [power(2, times), fold(times, (total, item) => total + item)];
};

/* @specialize */
function depthOf(tree: unknown[], own: number): number {
  return tree.length === 0 ? own : own + depthOf(tree[0] as unknown[], 1);
}
console.log(elsewhere(withHelpers)(5), elsewhere(depthOf)([[[]]], 10));
export {};

// expect: kept written, counted, called, taken
// options: {"auto": true}
// Its elements get names only if the array is neither changed nor counted, and the function's length stays.
/* @inline never */
function written(...args: number[]) {
  args[1] = 5;
  const [, second] = args;
  delete args[0];
  return [args[0], second];
}
/* @inline never */
function counted(...args: unknown[]) {
  const [first = 3] = [...args];
  return [first, args.length];
}
/* @inline never */
function called(...args: ((this: unknown) => unknown)[]) {
  return args[0]();
}
/* @inline never */
function taken(first: number, ...args: number[]) {
  const [second, ...others] = args;
  return [first, second, others];
}
function named(first: number, ...args: number[]) {
  return first + args[1];
}

export function subject() {
  const isArray = function (this: unknown) {
    return Array.isArray(this);
  };
  console.log(written(1), counted(), counted(undefined), called(isArray), taken(1, 2, 3, 4), named.length);
}
subject();

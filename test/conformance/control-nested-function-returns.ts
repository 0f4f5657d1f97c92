// Returns that belong to functions, methods and getters nested in the callee could be rewritten as its own.
// expect: inlined summarise
function summarise(values: number[]): string {
  if (values.length === 0) return "empty";
  const signs = values.map((value) => {
    if (value < 0) return "-";
    return "+";
  });
  const view = {
    get size() {
      return values.length;
    },
    first() {
      return values[0];
    },
  };
  return wrap(signs.join("")) + view.size + view.first();
  function wrap(text: string) {
    if (text.length > 2) return `[${text}]`;
    return text;
  }
}
for (const values of [[1, -2, 3], [], [-7]]) console.log(/* @inline always */ summarise(values));
export {};

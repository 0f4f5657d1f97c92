// The copy that is saved ahead of an expansion becomes the object, unless a store would differ from the literal's field.
// expect: inlined total
/* @inline always */
function total(state: { items: number[]; count: number }) {
  let sum = 0;
  for (const item of state.items) sum += item;
  state.count++;
  return sum;
}
/* @inline never */
function show(state: { items: number[]; count: number; sum: number }) {
  console.log(JSON.stringify({ ...state, sum: total(state), extra: 1 }), state.sum);
  console.log(Object.keys({ ...state, sum: total(state), ["__proto__"]: null }));
}
show({ items: [1, 2], count: 0, sum: 0 });
export {};

// expect: kept bump; inlined count
// options: {"auto": true}
interface State {
  items: number[];
}
const bump = (state: State, by: number): State => ({ ...state, items: state.items.map((item) => item + by) });
const count = (state: State): number => state.items.length;

export function run(state: State, turns: number): State {
  for (let turn = 0; turn < turns; turn++) console.log(count((state = bump(state, turn))));
  return state;
}
console.log(run({ items: [1, 2] }, 3));

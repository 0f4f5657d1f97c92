// A reducer's usual line, and a push of a helper's result. Neither has much to gain, and neither may lose.
interface State {
  items: number[];
  a: number;
  b: number;
  c: number;
  d: number;
  e: number;
  f: number;
  g: number;
}
export const store: { state?: State } = {};
const bump = (state: State, by: number): State => ({ ...state, items: state.items.map((x) => (x + by) & 255) });

function widest(widths: number[]) {
  let most = 0;
  for (let i = 0; i < widths.length; i++) if (widths[i] > most) most = widths[i];
  return most;
}

export function run(n: number) {
  let state: State = { items: [1, 2], a: 1, b: 2, c: 3, d: 4, e: 5, f: 6, g: 7 };
  const seen: number[] = [];
  for (let i = 0; i < n; i++) {
    store.state = state = bump(state, i);
    if ((i & 15) === 0) seen.push(widest(state.items));
  }
  return state.items[0] + seen.length;
}

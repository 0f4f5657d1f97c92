// Written out by hand.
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

export function run(n: number) {
  let state: State = { items: [1, 2], a: 1, b: 2, c: 3, d: 4, e: 5, f: 6, g: 7 };
  const seen: number[] = [];
  for (let i = 0; i < n; i++) {
    const items = new Array<number>(state.items.length);
    for (let k = 0; k < items.length; k++) items[k] = (state.items[k] + i) & 255;
    store.state = state = { ...state, items };
    if ((i & 15) !== 0) continue;
    let most = 0;
    for (let k = 0; k < items.length; k++) if (items[k] > most) most = items[k];
    seen.push(most);
  }
  return state.items[0] + seen.length;
}

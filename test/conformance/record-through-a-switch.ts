// A reducer's `switch` has no default, so it seems able to give undefined. Its cases may also run on into each other.
// expect: inlined reduce, score, shared; without objects
interface State {
  x: number;
  hits: { count: number };
}
type Action = { type: "move"; by: number } | { type: "hit" } | { type: "wait" };

/* @inline always */
function reduce(state: State, action: Action): State {
  switch (action.type) {
    case "move":
      return { ...state, x: state.x + action.by };
    case "wait":
    case "hit":
      return { ...state, hits: { ...state.hits, count: state.hits.count + 1 } };
  }
}
/* @inline always */
function score(tag: number) {
  let points = 0;
  switch (tag) {
    case 1:
      points += 1;
    // falls through
    default:
      points += 10;
      break;
    case 3:
      points += 100;
  }
  return points + (tag || 0);
}
/* @inline always */
function shared(tag: number) {
  switch (tag) {
    case 1:
      // eslint-disable-next-line no-case-declarations
      let note;
      note = tag;
      return note;
    default:
      try {
        note = 7;
        return note;
      } catch {
        return -1;
      }
  }
}
/* @inline never */
function subject(turns: number) {
  let state: State = { x: 0, hits: { count: 0 } };
  for (let i = 0; i < turns; i++) {
    state = reduce(state, i % 3 ? { type: "move", by: i } : i % 2 ? { type: "hit" } : { type: "wait" });
    console.log(score(i > 3 ? 1 : i > 2 ? NaN : i > 1 ? 2 : 3), shared(i > 2 ? 1 : 2));
  }
  return `${state.x} ${state.hits.count}`;
}
console.log(subject(7));
export {};

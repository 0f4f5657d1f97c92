// No library: a redux-style reducer, action creators, enums and selectors. The state escapes to a store.
enum Kind {
  Add = "add",
  Toggle = "toggle",
  Filter = "filter",
}
enum Show {
  All,
  Open,
  Done,
}
interface Todo {
  id: number;
  done: boolean;
  points: number;
}
interface State {
  todos: Todo[];
  show: Show;
  nextId: number;
  edits: number;
}
type Action =
  { type: Kind.Add; points: number } | { type: Kind.Toggle; id: number } | { type: Kind.Filter; show: Show };

const add = (points = 1): Action => ({ type: Kind.Add, points });
const toggle = (id: number): Action => ({ type: Kind.Toggle, id });
const setFilter = (show: Show): Action => ({ type: Kind.Filter, show });

function reducer(state: State, action: Action): State {
  switch (action.type) {
    case Kind.Add:
      return {
        ...state,
        nextId: state.nextId + 1,
        todos: [...state.todos.slice(-15), { id: state.nextId, done: false, points: action.points }],
      };
    case Kind.Toggle:
      return {
        ...state,
        edits: state.edits + 1,
        todos: state.todos.map((t) => (t.id === action.id ? { ...t, done: !t.done } : t)),
      };
    case Kind.Filter:
      return { ...state, show: action.show };
  }
}
const selectVisible = (s: State) => s.todos.filter((t) => s.show === Show.All || t.done === (s.show === Show.Done));
const selectPoints = (s: State) =>
  selectVisible(s)
    .map((t) => t.points)
    .reduce((a, b) => a + b, 0);

export const store: { state?: State } = {};
export function run(n: number): number {
  let state: State = { todos: [], show: Show.All, nextId: 0, edits: 0 };
  let sum = 0;
  for (let i = 0; i < n; i++) {
    const k = i % 4;
    state = reducer(state, k === 0 ? add(i % 5) : k === 3 ? setFilter(i % 3) : toggle(state.nextId - 1 - (i % 7)));
    store.state = state;
    sum = (sum + selectPoints(state)) | 0;
  }
  return sum + state.edits;
}

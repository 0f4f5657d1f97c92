// Written out by hand.
interface Todo {
  id: number;
  done: boolean;
  points: number;
}
interface State {
  todos: Todo[];
  show: number;
  nextId: number;
  edits: number;
}

export const store: { state?: State } = {};
export function run(n: number): number {
  let state: State = { todos: [], show: 0, nextId: 0, edits: 0 };
  let sum = 0;
  for (let i = 0; i < n; i++) {
    const k = i % 4;
    let { todos, show, nextId, edits } = state;
    if (k === 0) {
      todos = todos.slice(-15);
      todos.push({ id: nextId++, done: false, points: i % 5 });
    } else if (k === 3) show = i % 3;
    else {
      const id = nextId - 1 - (i % 7);
      todos = todos.slice();
      for (let j = 0; j < todos.length; j++) {
        const t = todos[j];
        if (t.id === id) todos[j] = { id, done: !t.done, points: t.points };
      }
      edits++;
    }
    store.state = state = { todos, show, nextId, edits };
    let points = 0;
    for (let j = 0; j < todos.length; j++) {
      const t = todos[j];
      if (show === 0 || t.done === (show === 2)) points += t.points;
    }
    sum = (sum + points) | 0;
  }
  return sum + state.edits;
}

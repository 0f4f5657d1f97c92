import { cached } from "../../memo";

/** The strongly connected components of a graph, each after those that it points to. Kosaraju's method, with no recursion. */
export function components<Item>(items: readonly Item[], successorsOf: (item: Item) => Item[]): Item[][] {
  const predecessors = new Map<Item, Item[]>();
  const finished: Item[] = [];
  const seen = new Set<Item>();
  const enter = (item: Item): [Item, Item[]] => (seen.add(item), [item, [...successorsOf(item)]]);
  for (const root of items) {
    const path = seen.has(root) ? [] : [enter(root)];
    while (path.length > 0) {
      const [item, waiting] = path[path.length - 1];
      const next = waiting.pop();
      if (next === undefined) {
        finished.push(item);
        path.pop();
        continue;
      }
      cached(predecessors, next, () => []).push(item);
      if (!seen.has(next)) path.push(enter(next));
    }
  }

  const found: Item[][] = [];
  for (const root of finished.reverse()) {
    if (!seen.delete(root)) continue;
    const members = [root];
    for (const member of members)
      for (const other of predecessors.get(member) ?? []) if (seen.delete(other)) members.push(other);
    found.push(members);
  }
  return found.reverse();
}

// A specialised copy sees the callback's variables as they change, in a recursion too.
// expect: same; without callbacks
interface Tree {
  value: number;
  children: Tree[];
}
/* @specialize */
function walk(tree: Tree, visit: (value: number, depth: number) => boolean, depth = 0): void {
  if (!visit(tree.value, depth)) return;
  for (const child of tree.children) walk(child, visit, depth + 1);
}
/* @inline never */
function subject(tree: Tree, budget: number) {
  let seen = "";
  walk(tree, (value, depth) => {
    seen += `${value}@${depth} `;
    return --budget > 0;
  });
  return seen + budget;
}
const leaf = (value: number): Tree => ({ value, children: [] });
const tree = { value: 1, children: [{ value: 2, children: [leaf(3), leaf(4)] }, leaf(5)] };
console.log(subject(tree, 2), subject(tree, 9));
export {};

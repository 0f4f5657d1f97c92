// Pasting a loop into the arguments would take the method from its object, and call it through `call`.
// expect: kept widest
// options: {"auto":true}
function widest(widths: number[]) {
  let most = 0;
  for (let i = 0; i < widths.length; i++) if (widths[i] > most) most = widths[i];
  return most;
}
function subject(rows: number[][], hooks: { done?(width: number): void }) {
  for (const row of rows) hooks.done?.(widest(row));
}
subject([[1, 5], [2]], { done: (width) => console.log(width) });
subject([[3]], {});
export {};

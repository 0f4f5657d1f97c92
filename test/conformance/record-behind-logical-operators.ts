// Records that `&&`, `||`, `??` and `?.` pass on need not exist, nor those inside them.
// expect: inlined span, overlap; without objects
// options: {"auto":true}
type Span = { low: number; high: number };
const span = (low: number, high: number): Span | null => (low < high ? { low, high } : null);
function overlap(i: number) {
  const across = span(i & 3, 2);
  const down = across && span(1, i & 5);
  return across && down && { across, down };
}
function subject(n: number) {
  let text = "";
  for (let i = 0; i < n; i++) {
    const box = overlap(i);
    text += box?.down.high ?? "-";
    const either = span(i, 3) ?? span(5, i);
    const some = either || { low: 8, high: 9 };
    text += some.low;
    const flagged = i > 4 && { size: i };
    text += flagged === false ? "f" : flagged.size;
    let late = span(i, 2);
    late ??= { low: 7, high: 7 };
    text += late.low;
  }
  return text;
}
console.log(subject(8));
export {};

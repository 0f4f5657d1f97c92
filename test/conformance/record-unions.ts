// The arms have different keys: an absent one reads as undefined, never as an earlier turn's value.
// expect: inlined classify; without objects
/* @inline always */
function classify(
  n: number,
): { kind: "even"; half: number; rest?: undefined } | { kind: "odd"; rest: number; half?: undefined } | null {
  if (n === 3) return null;
  return n % 2 === 0 ? { kind: "even", half: n / 2 } : { kind: "odd", rest: n - 1 };
}
/* @inline never */
function subject(count: number) {
  let text = "";
  for (let i = 0; i < count; i++) {
    const found = classify(i);
    text += found === null ? "none;" : `${found.kind} ${found.half} ${found.rest} ${"half" in found};`;
  }
  return text;
}
console.log(subject(5));
export {};

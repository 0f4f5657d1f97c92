// A for-of source or a switch discriminant could run more than once, or its label could end up on the wrong statement.
// expect: inlined upTo, bucket
function upTo(limit: number): number[] {
  const n: number[] = [];
  while (n.length < limit) n.push(n.length);
  console.log("built", limit);
  return n;
}
function bucket(n: number): string {
  console.log("bucket", n);
  if (n === 0) return "zero";
  return n % 2 ? "odd" : "even";
}
scan: for (const n of /* @inline always */ upTo(4)) {
  switch (/* @inline always */ bucket(n)) {
    case "zero":
      continue scan;
    case "even":
      console.log("even", n);
    case "odd":
      console.log("nonzero", n);
      break;
  }
  console.log("turn", n);
}
export {};

// A store looks dead, or a copy unchanged, if one of the paths from a write to a read is overlooked.
// expect: inlined caught, previous, left, skipped, peeked, retyped, unset, converted, stale
const fail = /* @inline never */ (should: boolean): void => {
  if (should) throw new RangeError("asked");
};
const run = /* @inline never */ <Value>(action: () => Value): Value => action();

/* @inline always */
function caught(first: boolean, second: boolean): string {
  let stage = "start";
  try {
    fail(first);
    stage = "middle";
    fail(second);
    stage = "end";
  } catch {
    return `failed at the ${stage}`;
  }
  return stage;
}
/* @inline always */
function previous(items: number[]): void {
  let last = -1;
  for (const item of items) {
    console.log(last);
    last = item;
  }
}
/* @inline always */
function left(leaves: boolean): number {
  let mark = 0;
  out: {
    try {
      if (leaves) break out;
    } finally {
      mark = 1;
    }
    mark = 2;
  }
  return mark;
}
/* @inline always */
function skipped(given: number, assigns: boolean): number {
  let value = given + 1;
  console.log(assigns && (value = 7));
  return value;
}
/* @inline always */
function peeked(given: number): number {
  let value = given;
  const peek = (): number => value;
  value = given + 1;
  console.log(run(peek));
  value = given + 2;
  return value;
}
/* @inline always */
function retyped(logs: boolean): string {
  let value: unknown = 1;
  if (logs) console.log("retyping");
  run(() => (value = "one"));
  return typeof value;
}
/* @inline always */
function unset(makes: boolean): number | undefined {
  let point: { x: number } | undefined;
  if (makes) point = { x: 1 };
  return point ? point.x : -1;
}
/* @inline always */
function converted(given: number): void {
  let sum = given;
  sum += 1;
}
/* @inline always */
function stale(old: number, step: () => void): void {
  for (let turn = 0; turn < 2; turn++) {
    console.log(old);
    step();
  }
}

function main(first: boolean, second: boolean): void {
  const results = [caught(first, second), left(first), skipped(3, second), peeked(4), retyped(first), unset(first)];
  console.log(results.join());
  previous([4, 5]);
  converted({ valueOf: () => (console.log("converted"), 1) } as unknown as number);
  let count = 0;
  stale(count, () => void count++);
}
for (const first of [false, true]) for (const second of [false, true]) /* @inline never */ main(first, second);
export {};

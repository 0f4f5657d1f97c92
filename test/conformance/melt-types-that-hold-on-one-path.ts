// expect: inlined using, has
// options: {"auto":true,"trust":"types"}
// Every type here is true. None of them says what the evaluator might take it to say.
// eslint-disable-next-line @typescript-eslint/no-explicit-any
type Loose = any;

function using(first: Loose, ...steps: ((value: Loose) => Loose)[]): Loose {
  for (const step of steps) first = step(first);
  return first;
}
function has(object: Loose, ...keys: string[]): string {
  let found = "";
  for (const key of keys) if (key in object) found += key;
  return found;
}
const kindOf = (value: unknown): string => typeof value;

type Shape = { kind: "dot"; at: number } | { kind: "box"; size: number };
interface Options {
  depth: number;
  limit?: number;
}
class Lazy {
  declare cache: number | undefined;
  size = 1;
}

/* @inline never */
function narrowed(value: string | number, shape: Shape): unknown[] {
  return [
    using(0, () => (typeof value === "string" ? using(value, kindOf) : using(value, kindOf))),
    using(0, () => (shape.kind === "dot" ? has(shape, "at", "size") : has(shape, "at", "size"))),
  ];
}
/* @inline never */
function absent(options: Options, partial: Partial<Options>, lazy: Lazy): string[] {
  return [has(options, "depth", "limit"), has(partial, "depth"), has(lazy, "cache", "size")];
}

console.log(narrowed("a", { kind: "dot", at: 1 }), narrowed(1, { kind: "box", size: 2 }));
console.log(absent({ depth: 1 }, {}, new Lazy()), absent({ depth: 1, limit: 2 }, { depth: 1 }, new Lazy()));

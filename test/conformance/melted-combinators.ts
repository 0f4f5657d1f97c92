// expect: inlined pipe, compose, add, increment, twice, sum, when, matches, isPoint, get, on, evaluate
// options: {"auto": "all"}
// alone
// eslint-disable-next-line @typescript-eslint/no-explicit-any
type Loose = any;

type Step = (value: Loose) => Loose;
const pipe = (value: Loose, ...steps: Step[]) => steps.reduce((last, step) => step(last), value);
const compose = (...steps: Step[]) => steps.reduce((outer, inner) => (value) => outer(inner(value)));
function curry(whole: (...all: Loose[]) => Loose): Loose {
  return function gather(...given: Loose[]): Loose {
    return given.length >= whole.length ? whole(...given) : (...more: Loose[]) => gather(...given, ...more);
  };
}
const add = curry((a: number, b: number, c: number) => a + b + c);
const increment = add(1)(0);
const both = compose((n) => n + 1, Math.abs);
const scale = (by: number, n: number) => by * n;
const twice = scale.bind(null, 2);
function sum(...terms: number[]) {
  let total = 0;
  for (const term of terms) total += term;
  return total;
}
const done = (result: unknown): Loose => ({ is: () => done(result), otherwise: () => result });
const when = (value: unknown): Loose => ({
  is: (wanted: unknown, then: Step) => (value === wanted ? done(then(value)) : when(value)),
  otherwise: (then: Step) => then(value),
});
function matches(pattern: Loose, value: Loose): boolean {
  if (typeof pattern === "function") return pattern(value);
  if (typeof pattern !== "object") return pattern === value;
  for (const key in pattern) if (!matches(pattern[key], value?.[key])) return false;
  return true;
}
const shape = (checks: Record<string, Step>) => (value: Loose) =>
  Object.keys(checks).every((key) => checks[key](value[key]));
const isPoint = shape({ x: (x) => typeof x === "number", y: (y) => y === undefined });
const get = (root: Loose, path: string) => path.split(".").reduce((holder, key) => holder?.[key], root);
const on = (key: Loose, cases: Record<string, Step>) => (cases[key] ?? String)(key);
type Term = number | "x" | ["+" | "*", Term, Term];
function evaluate(term: Term, x: number): number {
  if (!Array.isArray(term)) return term === "x" ? x : term;
  const [operator, left, right] = term;
  return operator === "+" ? evaluate(left, x) + evaluate(right, x) : evaluate(left, x) * evaluate(right, x);
}

/* @inline never */ function subject(n: number, key: unknown) {
  const point = { x: n, inner: n > 0 ? { y: n } : null };
  console.log(pipe(n, (value) => value + 1, increment, twice, both));
  console.log(add(n)(2)(3), add(n, 2)(3), increment(n), twice(n), sum(n, 1, 2));
  console.log(compose((value) => value * n, Math.abs)(n));
  console.log(scale.apply(null, [n, 3]), scale.bind(null, n)(4));
  console.log(
    when(n)
      .is(1, () => "one")
      .is(2, (value: number) => value * 2)
      .otherwise(String),
  );
  console.log(matches({ x: 1, inner: { y: (y: number) => y > 0 } }, point), isPoint(point), get(point, "inner.y"));
  console.log(on(key, { dot: () => 0, undefined: () => n }), evaluate(["+", ["*", "x", "x"], 3], n));
}
["dot", ["dot"], undefined, "constructor", Symbol("dot")].forEach((key, index) => subject(index - 1, key));
export {};

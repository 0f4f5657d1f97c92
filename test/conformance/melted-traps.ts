// expect: inlined pipe
// options: {"auto": "all"}
// alone
// eslint-disable-next-line @typescript-eslint/no-explicit-any
type Loose = any;

type Step = (value: Loose) => Loose;
function pipe(value: Loose, ...steps: Step[]) {
  for (const step of steps) value = step(value);
  return value;
}
/* @inline never */ function seen<T>(value: T): T {
  console.log(value);
  return value;
}
/* @inline never */ function keep<T>(value: T): T {
  return value;
}

/* @inline never */ function subject(n: number) {
  const noisy = {
    get size() {
      return seen(n);
    },
  };
  return pipe(seen(noisy), (seen("first"), (each) => each.size + each.size), (seen("second"), seen));
}

const ownArguments = function (n: number) {
  return pipe(n + 1, function () {
    return seen(arguments[0]) + seen(arguments.length);
  });
};

const invertZero = (...values: number[]) => (values[0] === 0 ? 1 / values[0] : 0);
/* @inline never */ const negativeZero = (n: number) => invertZero(n);

const counter = (...starts: number[]) => {
  let count = starts[0];
  return (step: Step) => step(count++);
};
const next = counter(5);
const stateful = () => [next((count) => count), next((count) => count)];

// A function that must exist sees later changes to what it captured.
function later(...limits: number[]) {
  let [limit] = limits;
  const box = { limit };
  const isBelow = keep((n: number) => n < limit && [box].length > 0);
  limit = limits[1];
  return isBelow(5);
}
function laterField(...limits: number[]) {
  const box = { limit: limits[0] };
  const isBelow = keep((n: number) => n < box.limit);
  box.limit = limits[1];
  return isBelow(5);
}
function laterElement(...limits: number[]) {
  const count = keep(() => limits.length);
  limits.push(1);
  return count();
}
function laterOutside(...limits: number[]) {
  const box = { limit: limits[0] };
  const read = keep(() => box.limit);
  keep(box).limit = 7;
  return read();
}
function afterLoop(...lists: number[][]) {
  const box = { limit: lists[0].length };
  const reads = keep<(() => number)[]>([]);
  for (const item of lists[0]) reads.push(() => box.limit + item);
  box.limit = 100;
  return reads[0]();
}
function sameFunction(...limits: number[]) {
  const box = { limit: limits[0] };
  const named = (n: number, { more }: { more: number }) => box.limit + n + more;
  const kept = keep(named);
  return [kept.name, kept.length, kept(1, { more: 2 }), keep(named) === kept];
}
function eachTurn(...lists: number[][]) {
  const [box, reads] = [{ step: 1 }, keep<(() => number)[]>([])];
  let total = 0;
  for (const item of lists[0]) {
    const sum = (total += item);
    reads.push(() => sum + box.step);
  }
  return reads.map((read) => read());
}
function spreadOwn(...values: number[]) {
  let at = 0;
  const next = () => ({ done: seen(at) > 1, value: values[at++] });
  return [0, ...{ [Symbol.iterator]: () => ({ next }) }, values[0]];
}
let step = (n: number) => n + 1;
const boundEarly = step.bind(null);
step = (n) => n + 2;
const counts = (...values: number[]) => {
  const count =
    (...all: number[]) =>
    () =>
      all.length;
  const before = count(...values);
  values.push(1);
  return { before, after: count(...values) };
};
const { before, after } = counts(1, 2);
/* @inline never */ const captured = (n: number, list: number[]) => [
  [sameFunction(n), eachTurn(list), spreadOwn(n, 7), boundEarly(n), before(), after()],
  later(n, 9),
  laterField(n, 9),
  laterElement(n),
  laterOutside(n),
  afterLoop(list),
];

// An object of a class is made late, by a call, only if that call does nothing else and gives the very same fields.
let made = 0;
class Counted {
  constructor(public value: number) {
    made++;
  }
}
class Tagged {
  tag = "fresh";
  constructor(public value: number) {}
}
const counted = (value: number) => new Counted(value);
const retagged = (value: number) => Object.assign(new Tagged(value), { tag: "changed" });
const instances = (n: number) => [pipe(n, counted).value, pipe(n, counted), pipe(n, retagged), made];

const first = (...lists: number[][]) => ((...all: unknown[]) => all)(...lists[0], lists[0].pop());
const sharing = (...values: number[]) => {
  const one = { value: values[0] };
  const other = values[0] > 0 ? one : { value: values[0] };
  seen("joined");
  one.value = 50;
  return other.value;
};
const frozen = (...values: number[]) => {
  const box: { value: number } = Object.freeze({ value: values[0] });
  box.value = 3;
  return box.value;
};
const without = (...keys: string[]) => {
  const box: Record<string, number> = { a: 1, b: 2, c: 3 };
  for (const key of keys) delete box[key];
  return Object.entries(Object.assign(box, { a: 4 }));
};
const visited = (...keys: string[]) => {
  const box: Record<string, number> = { a: 1, b: 2 };
  let all = "";
  for (const key in box) all += key + delete box[keys[0]];
  return all;
};
const objects = (n: number) => [
  visited("b"),
  first([n, 2]),
  sharing(n),
  sharing(-n),
  without("a"),
  without("a", "bc"[n]),
];
const writesFrozen = (n: number) => frozen(n);

function endless(pattern: object, depth: number): number {
  return depth > 200 ? depth : endless({ ...pattern }, depth + 1);
}
const recursion = () => endless({ a: 1 }, 0);

const checks: Record<string, Step> = {
  first() {
    this.second = () => "replaced";
  },
  second: () => "original",
};
const runAll = (...values: number[]) => Object.keys(checks).map((key) => checks[key](values[0]));
const listed = (n: number) => runAll(n);

async function load() {}
const kindOf = (...steps: Step[]) => steps[0].constructor.name + steps[1](1);
console.log(seen(() => kindOf(load, (n) => n))());

const defaults = { size: 1 };
const resized = (...steps: Step[]) => (Object.create(defaults).size = steps[0](2));
function borrowed() {}
const callsBorrowed = () => borrowed.call(0);
seen(() => {
  Object.freeze(defaults);
  Reflect.set({}, "call", () => "replaced", borrowed);
})();
try {
  console.log(seen(callsBorrowed)(), seen(() => resized((n) => n))());
} catch (error) {
  console.log(seen(callsBorrowed)(), (error as Error).name);
}

function frozenLate(...steps: Step[]) {
  const base = { size: 1 };
  const resize = seen(() => (Object.create(base).size = steps[0](2)));
  Object.freeze(base);
  return resize;
}
const resizesLate = () => frozenLate((n) => n)();
try {
  console.log(seen(resizesLate)());
} catch (error) {
  console.log((error as Error).name);
}

for (const trap of [subject, ownArguments, stateful, instances, objects, recursion, listed]) console.log(trap(1));
console.log(negativeZero(-0), captured(1, [1, 2]));
try {
  console.log(writesFrozen(1));
} catch (error) {
  console.log((error as Error).name);
}
export {};

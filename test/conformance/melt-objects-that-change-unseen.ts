// expect: kept opaque
// options: {"auto": "all"}
// The evaluator knows each of these objects at first, and must notice when it no longer does.
// eslint-disable-next-line @typescript-eslint/no-explicit-any
type Loose = any;

function using(first: Loose, ...steps: ((value: Loose) => Loose)[]): Loose {
  for (const step of steps) first = step(first);
  return first;
}
/* @inline never */
function opaque(value: Loose): Loose {
  return value;
}

function listKeys(visit: Loose): string {
  const point = { x: 1, y: 2, z: 3 };
  let keys = "";
  for (const key in point) keys += key + visit(point, key);
  return keys;
}
function readHeir({ change }: Loose): unknown[] {
  const base = { size: 1 };
  const heir = Object.create(base);
  change(base);
  return [heir.size];
}
function takeApart(list: Loose): number {
  const [{ first = (list[1] = 5) }, second] = list;
  return first + second;
}
function stretch(list: Loose): number {
  list[4294967294] = 1;
  return list.length;
}
function knowItself({ show }: Loose): unknown {
  const answers = { yes: 1 };
  const check = (other: unknown): unknown => other === check && answers.yes;
  return show(check);
}
function stopEarly({ items, report }: Loose): unknown {
  for (const item of items) if (item > 0) break;
  return report(1);
}
function* closing(): Generator<number> {
  try {
    yield 1;
  } finally {
    console.log("closed");
  }
}

const makeBox = () =>
  class {
    #value = 1;
    peek(other: Loose): number {
      return other.#value;
    }
  };
const One = makeBox();
const Other = makeBox();
class Safe {
  #value = 2;
  open(): number {
    return this.#value;
  }
}
class Stack extends Array {}

const tagOf = (value: Loose): unknown => value[Symbol.toStringTag];
const isMadeBy = ({ maker }: Loose): boolean => (Array.from as Loose).call(maker, [1]) instanceof maker;
const peekAcross = (_given: Loose): number => new One().peek(new Other());
const openHeir = (_given: Loose): number => Object.create(new Safe()).open();
const dropY = opaque((point: Loose) => delete point.y);
let grow: Loose;
grow = opaque((base: Loose) => base.size++);

for (const trap of [
  () => using({}, () => async () => 1, tagOf),
  () => using({}, () => function* () {}, tagOf),
  () =>
    using(
      { dropY },
      ({ dropY }) => [dropY],
      ([visit]) => listKeys((point: Loose) => visit(point)),
    ),
  () => using({ change: grow }, readHeir),
  () => using([{}, 1], takeApart),
  () => using([], stretch),
  () => using({ maker: opaque(Stack) }, isMadeBy),
  () => using({}, peekAcross),
  () => using({}, openHeir),
  () => using({ show: opaque((check: Loose) => check(check)) }, knowItself),
  () => using({ items: opaque(closing()), report: opaque(console.log) }, stopEarly),
  () => using({}, ({ missing }) => opaque(missing))?.(),
]) {
  try {
    console.log(trap());
  } catch (error) {
    console.log((error as Error).name);
  }
}

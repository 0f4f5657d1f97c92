// expect: inlined isMadeBy; kept opaque
// options: {"auto": "all"}
// The evaluator knows each of these objects at first, and must notice when it no longer does.
function using(first: any, ...steps: ((value: any) => any)[]): any {
  for (const step of steps) first = step(first);
  return first;
}
/* @inline never */
function opaque(value: any): any {
  return value;
}

function listKeys(visit: any): string {
  const point = { x: 1, y: 2, z: 3 };
  let keys = "";
  for (const key in point) keys += key + visit(point, key);
  return keys;
}
function readHeir({ change }: any): unknown[] {
  const base = { size: 1 };
  const heir = Object.create(base);
  change(base);
  return [heir.size];
}
function takeApart(list: any): number {
  const [{ first = (list[1] = 5) }, second] = list;
  return first + second;
}
function stretch(list: any): number {
  list[4294967294] = 1;
  return list.length;
}
function knowItself({ show }: any): unknown {
  const answers = { yes: 1 };
  const check = (other: unknown): unknown => other === check && answers.yes;
  return show(check);
}
function stopEarly({ items, report }: any): unknown {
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
    peek(other: any): number {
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

const tagOf = (value: any): unknown => value[Symbol.toStringTag];
const isMadeBy = ({ maker }: any): boolean => (Array.from as any).call(maker, [1]) instanceof maker;
const peekAcross = (_given: any): number => new One().peek(new Other());
const openHeir = (_given: any): number => Object.create(new Safe()).open();
const dropY = opaque((point: any) => delete point.y);
let grow: any;
grow = opaque((base: any) => base.size++);

for (const trap of [
  () => using({}, () => async () => 1, tagOf),
  () => using({}, () => function* () {}, tagOf),
  () =>
    using(
      { dropY },
      ({ dropY }) => [dropY],
      ([visit]) => listKeys((point: any) => visit(point)),
    ),
  () => using({ change: grow }, readHeir),
  () => using([{}, 1], takeApart),
  () => using([], stretch),
  () => using({ maker: opaque(Stack) }, isMadeBy),
  () => using({}, peekAcross),
  () => using({}, openHeir),
  () => using({ show: opaque((check: any) => check(check)) }, knowItself),
  () => using({ items: opaque(closing()), report: opaque(console.log) }, stopEarly),
  () => using({}, ({ missing }) => opaque(missing))?.(),
]) {
  try {
    console.log(trap());
  } catch (error) {
    console.log((error as Error).name);
  }
}

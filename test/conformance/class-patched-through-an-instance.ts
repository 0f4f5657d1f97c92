// The prototype of an instance goes through a function, and the key that leads there through a parameter.
// expect: same
// options: {"auto": true}
// alone
class First {
  one() {
    return 1;
  }
}
class Second {
  two() {
    return 2;
  }
}
type Bag = Record<string, unknown>;
const sharedBy = (instance: object) => Object.getPrototypeOf(instance).valueOf();
const get = (from: unknown, key: string) => (from as Bag)[key] as Bag;
export function patch(first: object, second: object) {
  sharedBy(first).one = () => 10;
  get(get(second, "constructor"), "prototype").two = () => 20;
}
[0].forEach(() => patch(new First(), new Second()));
for (let i = 0; i < 2; i++) console.log(new First().one(), new Second().two());

// Every declared type is true. A narrowing that a call has outdated, or a type inferred from one, must not choose the method.
// expect: inlined perimeter
/* @frozen */
class Circle {
  readonly kind = "circle";
  constructor(public radius: number) {}
  area() {
    return 3 * this.radius * this.radius;
  }
  perimeter() {
    return 6 * this.radius;
  }
}
/* @frozen */
class Square {
  readonly kind = "square";
  constructor(public side: number) {}
  area() {
    return this.side * this.side;
  }
}
type Shape = Circle | Square;
interface Holder {
  shape: Shape;
}
const flip = (holder: Holder): void => void (holder.shape = new Square(2));
const same = <T>(value: T): T => value;
const apply = <T>(value: T, use: (value: T) => number): number => use(value);

function afterFlip(holder: Holder) {
  if (holder.shape.kind !== "circle") throw new Error();
  flip(holder);
  return holder.shape;
}
class Keeper {
  kept;
  constructor(holder: Holder) {
    if (holder.shape.kind !== "circle") throw new Error();
    flip(holder);
    this.kept = holder.shape;
  }
}

function fromProperty(holder: Holder) {
  const areas: number[] = [];
  if (!(holder.shape instanceof Circle)) return areas;
  flip(holder);
  const inferred = holder.shape;
  const declared: Shape = holder.shape;
  const { shape } = holder;
  const [list, record] = [[holder.shape], { inner: holder.shape }];
  let assigned = new Circle(1);
  assigned = holder.shape;
  for (let turn = 0; turn < 2; turn++) {
    areas.push(holder.shape.area(), holder["shape"].area(), inferred.area(), declared.area(), shape.area());
    areas.push(list[0].area(), record.inner.area(), assigned.area(), same(holder.shape).area());
    areas.push((turn ? holder.shape : inferred).area());
    areas.push(apply(holder.shape, (given) => given.area()));
    for (const each of list) areas.push(each.area());
  }
  return areas;
}

function fromElsewhere(shapes: Shape[], holder: Holder) {
  const areas: number[] = [];
  let local: Shape = new Circle(1);
  const change = (): void => void (local = shapes[0] = new Square(3));
  const isCircle = shapes[0] instanceof Circle;
  if (!(shapes[0] instanceof Circle) || !isCircle || holder.shape.kind !== "circle") return areas;
  change();
  flip(holder);
  const other = [holder.shape as Shape][0];
  const returned = afterFlip({ shape: new Circle(1) });
  const keeper = new Keeper({ shape: new Circle(1) });
  for (let turn = 0; turn < 2; turn++) {
    areas.push(local.area(), shapes[0].area(), returned.area(), keeper.kept.area());
    if (other === holder.shape) areas.push(other.area());
  }
  return areas;
}

function subject(shapes: Shape[], last: Shape) {
  let sum = 0;
  for (const shape of shapes) {
    if (shape.kind === "circle") sum += shape.perimeter();
    if (last instanceof Circle) sum += last.perimeter();
    last = shape;
  }
  return sum;
}

console.log(fromProperty({ shape: new Circle(1) }), fromElsewhere([new Circle(1)], { shape: new Circle(1) }));
console.log(subject([new Circle(1), new Square(1)], new Circle(2)));
export {};

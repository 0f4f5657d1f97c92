// Pasted bases, objects that a constructor replaces, and rest parameters.
import { expect, test } from "vitest";
import { compare, Project } from "../support/build";

const SHAPES = `
class Shape {
  declare kind: string;
  constructor(kind: string) { this.kind = kind; }
  describe() { return this.kind; }
  static family() { return "shapes"; }
}
class Empty {}
class Point extends Empty {
  x = 0;
  constructor(public y = 0) { super(); }
}
class Segment extends Shape {
  declare start: Point;
  static title = Segment.family();
  constructor(...args: Point[]) {
    super("segment");
    this.start = new Point();
    if (args[0]) this.start = args[0];
  }
  override describe() { return "a " + super.describe(); }
}
class Body { mass: number; tags: string[] = []; constructor(public id: number, mass = -1) { this.mass = mass; } }
class Ball extends Body { spin = 1; constructor(public name: string, mass?: number) { super(7, mass); } }
class Nosy extends Body { seen = this.mass; constructor() { super(1, 2); } }
class Cold extends Shape { constructor() { super("cold"); } }
class Late extends Shape { size = 1; constructor() { super("late"); } }
class Odd extends Empty { constructor() { super(); return 1 as never; } }
class Early extends Empty { constructor(read = () => this) { super(); console.log(read() === this); } }
class Ordered extends Empty { size = console.log("field"); constructor(_ = console.log("default")) { super(); } }
const made = [new Point(1), new Segment(), new Segment(new Point(2)), new Ball("a"), new Nosy(), new Cold(), new Late(), new Early(), new Ordered()];
console.log(made, new Segment().describe(), Segment.title, Segment.length, made[1] instanceof Shape);
try { console.log([new Odd()]); } catch (error) { console.log((error as Error).name); }
`;

test("a hot constructor does the work of its bases, where nothing can tell", () => {
  const hot = ["Point", "Segment", "Ball", "Nosy", "Late", "Odd", "Early", "Ordered"].map(
    (name) => `src/main.ts#${name}.constructor`,
  );
  const holder = new Project("");
  holder.write("plan.json", JSON.stringify({ version: 1, hot }));
  const code = compare(SHAPES, { options: { plan: holder.path("plan.json") } }).emitted["main.js"];
  const derived = [...code.matchAll(/class (\w+) extends/g)].map(([, name]) => name);
  expect(derived).toEqual(["Nosy", "Cold", "Late", "Odd", "Early", "Ordered"]);
  expect(code).toContain('this.kind = "segment";');
  expect(code).toMatch(/constructor\(arg0 = (void 0|undefined)\)/);
  expect(code).toMatch(/this\.start = arg0;\s+}?\s*else if \(new\.target === Segment\)/);
});

test("a rest parameter that is only read or counted makes no array, but in an arrow only its patterns go", () => {
  const source = `
    export function mix(...args: number[]) { const [a, b = 2] = args; return a + b + args[2]; }
    export function count(...args: number[]) { const [a, b] = [...args]; return [a * b, () => args.length][1]; }
    export const arrow = (...args: number[]) => { const [a, b] = args; return a * b + args.length; };
    console.log([mix, arrow].map((each) => [each(1, undefined!, 3), each(2, 3, 4), each.length]));
    console.log([count(), count(undefined!), count(1, 2, 3)].map((each) => (each as () => number)()), count.length);`;
  const code = compare(source, { options: { auto: true } }).emitted["main.js"];
  const [mix, count, arrow] = code.split("export ").slice(1);
  expect(mix).not.toMatch(/\[|\.\.\./);
  expect(count).toContain("= arguments.length;");
  expect(count).not.toContain("...");
  expect(arrow).toMatch(/\(\.\.\.args\) => \{\s+const a = args\[0\];\s+const b = args\[1\];/);
});

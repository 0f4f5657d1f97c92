// The `frozen` option finds a class under each name that it goes by.
import { expect, it } from "vitest";
import { compare } from "../support/build";

const bodyOf = (factor: number) => `{ constructor(public x: number) {} scaled() { return this.x * ${factor}; } }`;

it("finds a class that a variable holds, by the variable's, the class's or the export's name", () => {
  const source = {
    "bundle.ts": `const First$1 = class First ${bodyOf(2)};
      const Second$1 = class Second ${bodyOf(3)};
      const Third$1 = class ${bodyOf(4)};
      let Point$2 = class Point { y = 1; };
      var Size$2 = class { width = 1; };
      export { First$1 as A, Second$1 as B, Third$1 as Third, Point$2 as Point, Size$2 as Size };`,
    "main.ts": `import { A, B, Third } from "./bundle.js";
      function sum(a: InstanceType<typeof A>, b: InstanceType<typeof B>, c: InstanceType<typeof Third>) {
        return a.scaled() + b.scaled() + c.scaled();
      }
      console.log(sum(new A(1), new B(2), new Third(3)));`,
  };
  const frozen = ["First$1", "Second", "Third", "Point", "Size"].map((name) => `./src/bundle.ts#${name}`);
  const { errors, emitted } = compare(source, { options: { frozen } });
  expect(errors).toEqual([]);
  expect(emitted["main.js"]).toContain("a.x * 2 + b.x * 3 + c.x * 4");
});

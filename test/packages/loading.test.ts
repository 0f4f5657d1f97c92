// A copy must do what the function that Node loads does.
import { expect, it } from "vitest";
import { compareWithPackages } from "./support";

const loop = (value) => `for (let i = 0; i < 1; i++) console.log(${value});`;

it("matches the condition that Node does for add-ons", () => {
  const { inlined } = compareWithPackages(
    `// file: main.ts
    import { tag } from "lib";
    ${loop("tag(i)")}
    // file: node_modules/lib/package.json
    { "name": "lib", "exports": { "node-addons": "./native.js", "default": "./portable.js" } }
    // file: node_modules/lib/native.js
    "use strict"; exports.tag = (x) => "native " + x;
    // file: node_modules/lib/portable.js
    "use strict"; exports.tag = (x) => "portable " + x;`,
  );
  expect(inlined).toEqual(["tag"]);
});

it("requires an ES module's export named 'module.exports'", () => {
  const { project } = compareWithPackages(
    `// file: main.ts
    import { tag } from "lib";
    ${loop("tag(i)")}
    // file: node_modules/lib/package.json
    { "name": "lib", "type": "module", "exports": "./index.js" }
    // file: node_modules/lib/index.js
    export function tag(x) { return "named " + x; }
    const older = { tag(x) { return "older " + x; } };
    export { older as "module.exports" };`,
    { type: "commonjs", compilerOptions: { noCheck: true } },
  );
  expect(project.output("inlined")).toBe("older 0\n");
});

it("gives an ES module only the names of CommonJS that Node finds", () => {
  const { code, project } = compareWithPackages(
    `// file: main.ts
    import * as all from "lib";
    const show = (a, b, c) => String(a) + b + c;
    ${loop("show(all.HIDDEN, all.SHOWN, i)")}
    // file: node_modules/lib/index.js
    "use strict"; module.exports = require("./api.js");
    // file: node_modules/lib/api.js
    "use strict"; const api = exports; api.HIDDEN = true; exports.SHOWN = 7001;`,
    { options: { auto: true } },
  );
  expect(project.output("inlined")).toBe("undefined70010\n");
  expect(code).not.toContain("SHOWN");
});

it("ignores a sloppy write that a frozen prototype stops, and follows hooks and instances", () => {
  const { project } = compareWithPackages(
    `// file: main.ts
    import { ops, check, checks, Meter } from "lib";
    check();
    new Meter().setRate(100);
    ${loop("ops.add(i, 1), checks(), Meter.cost(1)")}
    // file: node_modules/lib/index.js
    var ops = Object.create(Object.freeze({ add: function (a, b) { return a + b; } }));
    ops.add = function () { return 100; };
    exports.ops = ops;
    const state = { checks: 0 };
    class Checked { static [Symbol.hasInstance](value) { value.checks++; } }
    exports.check = () => state instanceof Checked;
    exports.checks = () => state.checks;
    class Meter {
      static settings = { rate: 1 };
      static cost(units) { return units * Meter.settings.rate; }
      setRate(rate) { this.constructor.settings.rate = rate; }
    }
    exports.Meter = Meter;`,
  );
  expect(project.output("inlined")).toBe("1 1 100\n");
});

it("knows the classes of an ES module that exports a function which hands `this` on", () => {
  const { code } = compareWithPackages(
    `// file: main.ts
    import { ok } from "lib";
    ${loop("ok(i).map((n) => n + 1).value")}
    // file: node_modules/lib/package.json
    { "name": "lib", "type": "module", "exports": "./index.js" }
    // file: node_modules/lib/index.js
    export class Ok { constructor(value) { this.value = value; } map(f) { return new Ok(f(this.value)); } }
    export const ok = (value) => new Ok(value);
    export class Task { static start(work) { return work.apply(this, []); } }
    export const start = Task.start;`,
    { options: { auto: true } },
  );
  expect(code).not.toMatch(/\.map\(|new /);
});

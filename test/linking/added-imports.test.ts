// An import that a caller gains loads the very module that the callee's import did.
import { expect, it } from "vitest";
import { Project } from "../support/build";

const ALWAYS = "/* @inline always */";

function expectSameOutput(source, installed, setUp) {
  const project = new Project(source, setUp);
  // Both builds find their packages where the sources do.
  for (const folder of ["src", "plain", "inlined"])
    for (const [name, text] of Object.entries(installed)) project.write(`${folder}/${name}`, text);
  expect(project.build("plain").errors).toEqual([]);
  const { errors, calls } = project.build("inlined", {});
  expect(errors).toEqual([]);
  expect(new Set(calls.map(({ outcome }) => outcome))).toEqual(new Set(["inlined"]));
  expect(project.output("inlined")).toBe(project.output("plain"));
  return project.output("plain");
}

it("a folder beside a file of the same name", () => {
  const forms = { dot: ".", slash: "./", up: "..", named: "../util/" };
  const callees = Object.entries(forms).map(
    ([name, specifier]) => `// file: util/${specifier === ".." ? "deep/" : ""}${name}.ts
    import { names } from "${specifier}";
    ${ALWAYS} export function ${name}() { return names[0]; }\n`,
  );
  const output = expectSameOutput(
    `// file: util.ts
    export const names = ["file"];
    // file: util/index.ts
    export const names = ["index"];
    ${callees.join("")}// file: main.ts
    import "./dot"; import "./slash"; import "./up"; import "./named"; import "./module.mjs";
    // file: dot.ts
    import { dot } from "./util/dot"; console.log(dot());
    // file: slash.ts
    import { slash } from "./util/slash"; console.log(slash());
    // file: up.ts
    import { up } from "./util/deep/up"; console.log(up());
    // file: named.ts
    import { named } from "./util/named"; console.log(named());
    // file: module.mts
    import { dot } from "./util/dot.js"; console.log(dot());`,
    {},
    { type: "commonjs" },
  );
  expect(output).toBe("index\n".repeat(5));
});

it.each(["module", "commonjs"])("a package that the callee's folder has for itself, as %s", (type) => {
  const version = (number) => `exports.version = () => ${number};`;
  const output = expectSameOutput(
    `// file: shim.d.ts
    declare module "untyped";
    // file: lib/index.ts
    import { version as untyped } from "untyped";
    import { version } from "twice";
    import { version as other } from "twins/other";
    ${ALWAYS} export function all() { return [untyped(), version(), other()]; }
    // file: main.ts
    import { version } from "twice";
    import { version as one } from "twins/one";
    import { all } from "./lib/index.js";
    console.log(version(), one(), ...all());`,
    {
      "lib/node_modules/untyped/index.js": version(1),
      "lib/node_modules/twice/index.js": version(2),
      "node_modules/twice/index.js": version(3),
      "node_modules/@types/twice/package.json": "{}",
      "node_modules/@types/twice/index.d.ts": "export function version(): number;",
      "node_modules/twins/package.json": JSON.stringify({
        exports: { "./*": { types: "./all.d.ts", default: "./*.js" } },
      }),
      "node_modules/twins/all.d.ts": "export function version(): number;",
      "node_modules/twins/one.js": version(4),
      "node_modules/twins/other.js": version(5),
    },
    { type },
  );
  expect(output).toBe("3 4 1 2 5\n");
});

it("JSON, which needs its attributes", () => {
  expectSameOutput(
    `// file: data.json
    { "size": 1 }
    // file: lib.ts
    import data from "./data.json" with { type: "json" };
    ${ALWAYS} export function size() { return data.size; }
    // file: main.ts
    import { size } from "./lib.js";
    console.log(size());`,
    {},
    { compilerOptions: { resolveJsonModule: true } },
  );
});

// Writes a program that calls every public function of a plain-JavaScript package, each by name so that it can be inlined.
import { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { writeFileSync } from "node:fs";

/** Each call sees these as `x`, `y` and `z`, which the build cannot know. */
const NUMBERS = "[[1.5, -2, 3], [0.25, 0.75, 7], [0, -0, NaN]]";

function functionsOf(owner) {
  const entries = Object.entries(Object.getOwnPropertyDescriptors(owner));
  const isPublic = ([key, { value }]) => typeof value === "function" && /^[a-z]\w*$/.test(key) && key !== "constructor";
  return entries.filter(isPublic).map(([key]) => key);
}

/**
 * The first form shows all that a call touched. The second shows only fields, so that its objects may vanish. The third
 * takes its receiver from an array, so that only `wholeProgram` can tell which method runs.
 */
function callsOf({ of, make, args }, lib) {
  const evaluate = (code) => new Function("lib", "x", "y", "z", `return ${code};`)(lib, 1, 2, 3);
  const sample = evaluate(make ?? of);
  const fields = make ? Object.keys(sample).map((key) => `self[${JSON.stringify(key)}]`) : [];
  const names = functionsOf(make ? Object.getPrototypeOf(sample) : sample);
  if (names.length === 0) throw new Error(`${make ?? of} has no functions.`);
  return names.flatMap((name) =>
    args.flatMap((list, index) => {
      const given = list.map((_, at) => `a${at}`);
      const locals = [...(make ? [`self = ${make}`] : []), ...list.map((code, at) => `a${at} = ${code}`)];
      const start = `const ${locals.join(", ")}, result = ${make ? "self" : of}.${name}(${given.join(", ")});`;
      const shown = [["result", ...given, ...(make ? ["self"] : [])]];
      if (make) shown.push([`typeof result === "object" || result`, ...fields]);
      const label = JSON.stringify(`${make ?? of} ${name} ${index}`);
      const forms = shown.map((parts) => [start, parts]);
      if (make && index === 0)
        forms.push([start.replace(`self = ${make}`, () => `self = hidden([${make}])`), shown[0]]);
      return forms.map(([code, parts]) => `  [${label}, (x, y, z) => { ${code} return [${parts.join(", ")}]; }],`);
    }),
  );
}

/** `clause` is what the import binds to `lib`, and `groups` are the objects whose functions are called. */
export async function writeDriver(project, name, { type, clause = "* as lib", groups }) {
  const probe = path.join(project, "probe.mjs");
  writeFileSync(probe, `import ${clause} from "${name}";\nexport default lib;\n`);
  const lib = type === "module" ? (await import(pathToFileURL(probe))).default : createRequire(probe)(name);
  const lines = [
    type === "module" ? `import ${clause} from "${name}";` : `import lib = require("${name}");`,
    `export const numbers = ${NUMBERS};`,
    "const hidden = (list) => list.at(-1);",
    "export const calls = [",
    ...groups.flatMap((group) => callsOf(group, lib)),
    "];\n",
  ];
  writeFileSync(path.join(project, "src/driver.ts"), lines.join("\n"));
}

// What an `import` of a CommonJS TypeScript file gets. Node would look for its names in the text on the disk, and would
// run a text that a hook gives it with a `require` that knows no hooks. So an ES module stands in, and requires the file.
import fs from "node:fs";
import { parse } from "cjs-module-lexer";
import type { Host } from "../workspace/host";
import type { Steps } from "../workspace/steps";
import { compile, isTypeScript, withoutHooks } from "./node-files";

export function* facadeOf(fileName: string, host: Host): Steps<string> {
  const names = [...(yield* namesOf(fileName, host))].filter((name) => name !== "default" && name !== "module.exports");
  const file = JSON.stringify(fileName);
  return [
    `import { createRequire } from "node:module";`,
    `const all = createRequire(${file})(${file});`,
    // As in Node's own, a getter that throws leaves its name undefined.
    `const own = (name) => { try { if (Object.hasOwn(all, name)) return all[name]; } catch {} };`,
    ...names
      .map((name) => JSON.stringify(name))
      .map((name, index) => `const _${index} = own(${name}); export { _${index} as ${name} };`),
    `export { all as default${parseInt(process.versions.node) > 22 ? `, all as "module.exports"` : ""} };`,
  ].join("\n");
}

/** Those that Node would find in the compiled file, and in the files that it exports again. */
function* namesOf(start: string, host: Host): Steps<Set<string>> {
  const [names, files] = [new Set<string>(), new Set([start])];
  for (const fileName of files) {
    const text = fs.readFileSync(fileName, "utf8");
    const { exports, reexports } = lexed(isTypeScript(fileName) ? yield* compile(fileName, text, host) : text);
    for (const name of exports) names.add(name);
    for (const specifier of reexports) {
      const found = withoutHooks.resolve(specifier, fileName, "require");
      if (typeof found === "string" && !/\.(json|node)$/.test(found)) files.add(found);
    }
  }
  return names;
}

function lexed(code: string): { exports: string[]; reexports: string[] } {
  try {
    return parse(code);
  } catch {
    // It is an ES module, of which Node takes no names either.
    return { exports: [], reexports: [] };
  }
}

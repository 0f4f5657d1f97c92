// An ESLint rule against circles of relative imports. The published plugins pass over `import type`, which counts here.
import fs from "node:fs";
import path from "node:path";
import ts from "typescript";

const parsed = new Map();

function importsIn(fileName, text) {
  return ts.preProcessFile(text).importedFiles.flatMap(({ fileName: specifier, pos }) => {
    const stem = path.resolve(path.dirname(fileName), specifier).replace(/\.m?js$/, "");
    const target = specifier.startsWith(".") && [`${stem}.ts`, `${stem}.mts`, `${stem}/index.ts`].find(fs.existsSync);
    return target ? [{ target, pos }] : [];
  });
}

/** An editor keeps the rule loaded while files change. */
function importsOf(fileName) {
  const { mtimeMs } = fs.statSync(fileName);
  if (parsed.get(fileName)?.mtimeMs !== mtimeMs)
    parsed.set(fileName, { mtimeMs, imports: importsIn(fileName, fs.readFileSync(fileName, "utf8")) });
  return parsed.get(fileName).imports;
}

/** The shortest chain of imports from `start` to `goal`. */
function chainBetween(start, goal) {
  const chains = new Map([[start, [start]]]);
  for (const [fileName, chain] of chains) {
    if (fileName === goal) return chain;
    for (const { target } of importsOf(fileName)) if (!chains.has(target)) chains.set(target, [...chain, target]);
  }
  return undefined;
}

export default {
  meta: { type: "problem", schema: [], messages: { cycle: "This import closes a circle: {{chain}}." } },
  create: (context) => ({
    Program() {
      const { filename, sourceCode, cwd } = context;
      for (const { target, pos } of importsIn(filename, sourceCode.text)) {
        const chain = chainBetween(target, filename)?.map((name) => path.relative(cwd, name));
        const loc = sourceCode.getLocFromIndex(pos);
        if (chain) context.report({ loc, messageId: "cycle", data: { chain: chain.join(" > ") } });
      }
    },
  }),
};

import { seenFromOutside } from "./containers.mjs";

/** @typedef {{ name: string, exports: import("./scope.mjs").Binding[] }} Library */

const specifier = (library) => `"./${library.name}.js"`;
const renaming = (from, to) => (from === to ? to : `${from} as ${to}`);

/** Imports all that `library` exports into `at.scope`, and gives the statements that do it. */
export function importLibrary({ dice, scope }, library) {
  const from = `from ${specifier(library)};`;
  if (dice.chance(0.25)) {
    const { name } = scope.declareAny(dice, { kind: "container", isReady: true, members: library.exports });
    return [`import * as ${name} ${from}`];
  }
  const statements = [];
  const named = [];
  for (const exported of library.exports) {
    const keepsName = exported.name !== "default" && scope.canDeclare(exported.name) && dice.chance(0.7);
    const { name } = keepsName ? scope.declare({ ...exported }) : scope.declareAny(dice, exported);
    if (exported.name === "default") statements.push(`import ${name} ${from}`);
    else named.push(renaming(exported.name, name));
  }
  return [...statements, `import { ${named.join(", ")} } ${from}`];
}

/** A module that only passes on what `library` exports. */
export function barrel(dice, library) {
  const name = `${library.name}-barrel`;
  const from = `from ${specifier(library)};`;
  const named = library.exports.filter((exported) => exported.name !== "default");
  const form = dice.pick(["star", "renamed", "namespace"]);
  if (form === "star") return { name, lines: [`export * ${from}`], exports: named };
  if (form === "namespace") {
    const exports = [{ name: "all", kind: "container", isReady: true, members: library.exports }];
    return { name, lines: [`export * as all ${from}`], exports };
  }
  // Each export takes its neighbour's name.
  const exports = named.map((exported, index) => seenFromOutside(exported, named[(index + 1) % named.length].name));
  const list = named.map((exported, index) => renaming(exported.name, exports[index].name));
  return { name, lines: [`export { ${list.join(", ")} } ${from}`], exports };
}

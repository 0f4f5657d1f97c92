// Packages that are optimised where they stand, and the project's CommonJS. Each names the test that notices it.
const inPlace = (name) => ["packages/in-place.test.ts", name];
const commonJs = (name) => ["linking/common-js.test.ts", name];
const LOADING = inPlace("code that runs while its package loads");
const WRAPPERS = inPlace("each run of a wrapper");
const REPLACED = commonJs("what some file replaces");

export default [
  ["program/model/heap.ts", "return differs && (!!cell.isSeen || !!cell.exposure);", "return false;", LOADING],
  ["program/model/heap.ts", "return countsAfterNothing ||", "return", LOADING],
  ["program/model/heap.ts", "!isThing(value) || isInFunction;", 'value.kind === "Literal" || isInFunction;', LOADING],
  ["program/packages/installed.ts", "&& mayStop(node)", "&& false", LOADING],
  ["optimise/targets.ts", 'world.isChosen && node.kind === "Call"', 'false && node.kind === "Call"', LOADING],
  ["program/packages/graph.ts", ", ...passedOn]", "]", inPlace("passes the package on")],
  ["program/model/loader.ts", "return this.otherLoaders[0];", "return undefined;", commonJs("another way of loading")],
  [
    "program/link/common-js.ts",
    "project.graph.isInLoop(file) || project.target",
    "project.target",
    commonJs("a cycle has frozen"),
  ],
  ["lift/common-js.ts", "file.statements.flatMap(valuesOf).some(needsModule)", "true", commonJs("keeps its globals")],
  ["session.ts", ", ...certainRequiresIn(file)]", "]", commonJs("as another plugin leaves it")],
  [
    "program/model/heap.ts",
    '|| (above.kind !== "Literal" && findProperty(above, name, () => true) !== UNDEFINED)',
    "",
    LOADING,
  ],
  ["program/packages/own-variables.ts", "&& !another", "", WRAPPERS],
  ["program/packages/own-variables.ts", "&& !only.callee.isSeen", "", WRAPPERS],
  ["program/model/interpreter.ts", "({ isSeen, flow }) => !isSeen && !flow", "() => true", WRAPPERS],
  ["program/link/reach.ts", "(!wrapper || wrappers.includes(wrapper))", "true", WRAPPERS],
  ["program/link/reach.ts", "|| !project.keepsLinksOf(home)", "", inPlace("a file that another plugin loads")],
  ["hosts/workspace/workspace.ts", "|| (!own && !isTextOf(found.file, text))", "", inPlace("another plugin rewrites")],
  [
    "program/packages/graph.ts",
    "&& !(this.seenWhole ??= this.findSeenWhole()).has(file)",
    "",
    inPlace("links do not show"),
  ],
  [
    "program/link/enumeration.ts",
    "if (isThing(installed) && installed.isNamespace)",
    "if (false)",
    inPlace("links do not show"),
  ],
  ["splice/imports.ts", "...this.keptInPackage(statement)", "", inPlace("keeps its stylesheet")],
  ["program/model/model.ts", "return isRefuted ?", "return false ?", REPLACED],
  ["program/link/common-js.ts", "!made.isFrozen && made.exposure !== OPEN", "true", REPLACED],
  ["program/link/common-js.ts", "isPlain &&= isOnlyRead || parent.parent.parent === found.replacement;", "", REPLACED],
  [
    "program/link/common-js.ts",
    "file.statements.slice(0, end < 0 ? undefined : end)",
    "[...file.statements]",
    commonJs("a link loads no file sooner"),
  ],
  ["inline/obstacles.ts", "(site.isStrict || needsStrictMode(body))", "site.isStrict", commonJs("sloppy code takes")],
];

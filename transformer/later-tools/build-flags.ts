// What a bundler's `define` replaces: `process.env.NODE_ENV`, `import.meta.env.DEV`, `__DEV__` and their kin.
import type TS from "typescript";
import { isBuiltin } from "../analysis/builtins";
import { element, literal } from "../ir/build";
import type * as IR from "../ir/nodes";
import { forEachChild, rootObjectOf, staticKey, walk } from "../ir/traverse";
import { ts, unwrap } from "../typescript";
import { IMPORTED_FLAG } from "./table";

const LONGEST_ALIAS_CHAIN = 4;

/** Whether a bundler may be able to decide the test, or one side of it, and so drop the code behind it. */
export function testsBuildFlag(test: IR.Node, aliases = 0): boolean {
  if (test.kind === "Logical" || test.kind === "Binary")
    return testsBuildFlag(test.left, aliases) || testsBuildFlag(test.right, aliases);
  if (test.kind === "Unary") return testsBuildFlag(test.operand, aliases);
  const root = rootObjectOf(test.kind === "Chain" ? test.expression : test);
  if (root.kind !== "Identifier") return root.kind === "Meta" && root.word === "import.meta";
  const { kind, name, module, initializer } = root.variable;
  if (kind === "global") return name === "globalThis" || (name !== "this" && !isBuiltin(root.variable));
  if (kind === "import") return IMPORTED_FLAG.test(name);
  return !!module && !!initializer && aliases < LONGEST_ALIAS_CHAIN && testsBuildFlag(initializer, aliases + 1);
}

/** The names that are mentioned only to run behind such a test. */
export function namesBehindFlags(body: IR.FunctionNode): Set<IR.Node> {
  const guarded = new Set<IR.Node>();
  const visit = (node: IR.Node, isGuarded: boolean): void => {
    if (isGuarded && node.kind === "Identifier") guarded.add(node);
    const test =
      node.kind === "Logical" ? node.left : node.kind === "If" || node.kind === "Conditional" ? node.test : undefined;
    const guards = !!test && testsBuildFlag(test);
    let hasLeft = false;
    forEachChild(node, (child) => {
      visit(child, isGuarded || hasLeft || (guards && child !== test));
      // `if (!__DEV__) return;`
      hasLeft ||= child.kind === "If" && child.then.at(-1)?.kind === "Return" && testsBuildFlag(child.test);
    });
  };
  visit(body, false);
  return guarded;
}

/**
 * `process.env[name]` is how a program reads a setting when it runs. Where an expansion has made the name a constant,
 * the bundler would put the build's own value there, so the path is broken: `[process.env][0].API_URL`.
 */
export function hideDiscoveredSettings(root: IR.Node): void {
  const hidden = (object: IR.Expression): IR.Expression => element({ kind: "Array", elements: [object] }, literal(0));
  walk(root, (node) => {
    if (node.kind === "Member" && isEnvironment(node.object) && isFixedKey(node.key) && !wasWrittenOut(node.origin))
      node.object = hidden(node.object);
    const isPattern = (node.kind === "Declare" || node.kind === "Assign") && node.target.kind === "ObjectPattern";
    if (isPattern && node.value && isEnvironment(node.value) && !standsWhereWritten(node.value, node.target))
      node.value = hidden(node.value);
  });
}

function isEnvironment(node: IR.Node): boolean {
  if (node.kind !== "Member" || staticKey(node.key) !== "env") return false;
  const { object } = node;
  if (object.kind === "Meta") return object.word === "import.meta";
  return object.kind === "Identifier" && object.variable.kind === "global" && object.variable.name === "process";
}

/** webpack also works out `"API_" + "URL"`. */
function isFixedKey(key: IR.Node): boolean {
  if (key.kind === "Template") return key.values.every(isFixedKey);
  return key.kind === "Literal" || (key.kind === "Binary" && isFixedKey(key.left) && isFixedKey(key.right));
}

function wasWrittenOut(origin: TS.Node | undefined): boolean {
  if (!origin) return false;
  if (ts.isIdentifier(origin)) return origin.text === "process";
  if (ts.isElementAccessExpression(origin))
    return ts.isStringLiteralLike(unwrap(origin.argumentExpression)) && wasWrittenOut(unwrap(origin.expression));
  return ts.isPropertyAccessExpression(origin) ? wasWrittenOut(unwrap(origin.expression)) : ts.isMetaProperty(origin);
}

function standsWhereWritten(value: IR.Node, pattern: IR.Node): boolean {
  const holder = pattern.origin?.parent;
  return wasWrittenOut(value.origin) && !!ts.findAncestor(value.origin, (outer) => outer === holder);
}

import ts from "typescript";

const MARKER = /@inline always|@inlinable|@alwaysEmitIntoClient/;

/**
 * @param {ts.Node} node
 * @returns {Generator<ts.Node>}
 */
function* descendants(node) {
  /** @type {ts.Node[]} */
  const children = [];
  node.forEachChild((child) => void children.push(child));
  for (const child of children) yield* [child, ...descendants(child)];
}

/** @param {ts.Node} node */
function declaredFunction(node) {
  if (ts.isFunctionDeclaration(node)) return node.name?.text;
  if (ts.isVariableStatement(node)) return node.declarationList.declarations[0].name.getText();
  return undefined;
}

/** @param {ts.CallExpression} call */
function calledName({ expression }) {
  if (ts.isPropertyAccessExpression(expression)) return expression.name.text;
  return ts.isIdentifier(expression) ? expression.text : undefined;
}

/**
 * Gives terser the hints that we get. Its annotation goes on each call, where our markers are on the declaration.
 * @param {string} program
 */
export function annotateMarkedCalls(program) {
  const nodes = [...descendants(ts.createSourceFile("program.js", program, ts.ScriptTarget.Latest, true))];
  /** @param {ts.Node} node */
  const isMarked = (node) => declaredFunction(node) && MARKER.test(program.slice(node.pos, node.getStart()));
  const marked = new Set(nodes.filter(isMarked).map(declaredFunction));
  const calls = nodes.filter((node) => ts.isCallExpression(node) && marked.has(calledName(node)));
  const cuts = [0, ...calls.map((call) => call.getStart())];
  return cuts.map((start, index) => program.slice(start, cuts[index + 1])).join("/*@__INLINE__*/");
}

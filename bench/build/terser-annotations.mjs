import ts from "typescript";

const MARKER = /@inline always|@inlinable|@alwaysEmitIntoClient/;

function* descendants(node) {
  const children = [];
  node.forEachChild((child) => void children.push(child));
  for (const child of children) yield* [child, ...descendants(child)];
}

function declaredFunction(node) {
  if (ts.isFunctionDeclaration(node)) return node.name?.text;
  if (ts.isVariableStatement(node)) return node.declarationList.declarations[0].name.text;
}

function calledName({ expression }) {
  return ts.isPropertyAccessExpression(expression) ? expression.name.text : expression.text;
}

/** Gives terser the hints that we get. Its annotation goes on each call, where our markers are on the declaration. */
export function annotateMarkedCalls(program) {
  const nodes = [...descendants(ts.createSourceFile("program.js", program, ts.ScriptTarget.Latest, true))];
  const isMarked = (node) => declaredFunction(node) && MARKER.test(program.slice(node.pos, node.getStart()));
  const marked = new Set(nodes.filter(isMarked).map(declaredFunction));
  const calls = nodes.filter((node) => ts.isCallExpression(node) && marked.has(calledName(node)));
  const cuts = [0, ...calls.map((call) => call.getStart())];
  return cuts.map((start, index) => program.slice(start, cuts[index + 1])).join("/*@__INLINE__*/");
}

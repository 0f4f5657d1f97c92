import ts from "typescript";

const SIMPLEST_OPTIONS = {
  auto: false,
  publishes: false,
  installs: undefined,
  bundles: undefined,
  target: "ESNext",
  module: "CommonJS",
  frozen: undefined,
  trust: undefined,
  verify: undefined,
};

/**
 * Lists the programs that are one step simpler, coarse steps first, each as a function that makes it.
 * Many are not valid programs: the caller finds that out by building them.
 */
export function simplifications({ options, files }) {
  const steps = [];
  for (const [option, value] of Object.entries(SIMPLEST_OPTIONS)) {
    if (options[option] !== value) steps.push(() => ({ options: { ...options, [option]: value }, files }));
  }
  for (const name of Object.keys(files).filter((name) => !name.startsWith("main."))) {
    steps.push(() => ({
      options,
      files: Object.fromEntries(Object.entries(files).filter(([other]) => other !== name)),
    }));
  }
  const edits = Object.entries(files).flatMap(([name, text]) => editsOf(name, text));
  for (const { name, start, end, replacement } of edits.sort((left, right) => left.rank - right.rank)) {
    const text = files[name];
    steps.push(() => ({ options, files: { ...files, [name]: text.slice(0, start) + replacement + text.slice(end) } }));
  }
  return steps;
}

function editsOf(name, text) {
  const edits = [];
  const visit = (node, depth) => {
    const add = (start, end, replacement, rank) => {
      // Every step shortens the text, so shrinking ends.
      if (replacement.length < end - start) edits.push({ name, start, end, replacement, rank });
    };
    const removal = removalRange(node);
    const isStatement = ts.isStatement(node) || ts.isClassElement(node);
    const rank = isStatement ? depth : 100 + depth;
    if (removal) add(...removal, "", rank);
    // Any edit inside could break the promise of purity.
    if (ts.isFunctionDeclaration(node) && text.slice(node.pos, node.getStart()).includes("@effects")) return;
    for (const replacement of replacements(node)) add(node.pos, node.end, replacement, rank + 0.5);
    // Backwards, because uses must go before their declarations can.
    for (const child of childrenOf(node).reverse()) visit(child, depth + 1);
  };
  visit(ts.createSourceFile(name, text, ts.ScriptTarget.ESNext, true), 0);
  return edits;
}

function childrenOf(node) {
  const children = [];
  ts.forEachChild(node, (child) => void children.push(child));
  return children;
}

/** The text to delete if `node` is optional or one of a list, its comma included. */
function removalRange(node) {
  const { parent } = node;
  if (!parent) return undefined;
  let siblings;
  ts.forEachChild(
    parent,
    () => {},
    (list) => void (list.includes(node) && (siblings = list)),
  );
  if (siblings) {
    const index = siblings.indexOf(node);
    return index > 0 ? [siblings[index - 1].end, node.end] : [node.pos, siblings[1]?.pos ?? node.end];
  }
  const isOptional = [parent.elseStatement, parent.finallyBlock, parent.type, parent.initializer].includes(node);
  if (!isOptional || ts.isIterationStatement(parent, false)) return undefined;
  const children = childrenOf(parent);
  // A type in parentheses has nothing before it.
  const previous = children[children.indexOf(node) - 1];
  return previous && [previous.end, node.end];
}

function replacements(node) {
  if (ts.isBlock(node) && node.parent.statements) return [node.getFullText().replace(/\{([^]*)\}$/, "$1")];
  if (ts.isStatement(node) && !ts.isFunctionDeclaration(node)) {
    const inner = childrenOf(node).filter((child) => ts.isStatement(child) || ts.isBlock(child));
    const asStatement = isValue(node.expression) ? [`\n${node.expression.getFullText()};`] : [];
    return [...inner.map((child) => child.getFullText()), ...asStatement, " ;"];
  }
  if (!isValue(node)) return [];
  const parts = ts.isTemplateExpression(node) ? node.templateSpans.map((span) => span.expression) : childrenOf(node);
  const inner = parts.map((part) => (ts.isPropertyAssignment(part) ? part.initializer : part)).filter(isValue);
  const literals = ts.isIdentifier(node) || ts.isNumericLiteral(node) ? [] : [" 0", " 1"];
  return [...literals, ...inner.map((part) => part.getFullText())];
}

function isValue(node) {
  if (!node || !ts.isExpression(node)) return false;
  const { name, label, propertyName, moduleSpecifier } = node.parent;
  return ![name, label, propertyName, moduleSpecifier].includes(node);
}

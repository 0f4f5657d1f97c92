// Turns a template into the module for one type, by editing its text so that the comments stay in place.
import ts from "typescript";

/** @typedef {number | bigint | boolean} Constant */

/**
 * @typedef {object} NumericType
 * @property {string} name Replaces `Self` in comments and messages.
 * @property {boolean} usesBigInt Whether examples keep their `n` suffixes.
 * @property {Record<string, string>} types
 * @property {Record<string, Constant>} constants
 * @property {Record<string, (...operands: string[]) => string>} macros From operands' text to an expression's.
 */

/**
 * The result has more parentheses than it needs; a formatter removes them.
 * @param {string} template
 * @param {NumericType} type
 * @returns {string}
 */
export function specialize(template, type) {
  const file = ts.createSourceFile("template.ts", template, ts.ScriptTarget.Latest, true);
  const statements = file.statements.filter((statement) => !ts.isImportDeclaration(statement));
  const text = splice(file, statements, statements[0].pos, file.end, type).replaceAll(/\bSelf\b/g, type.name);
  return type.usesBigInt ? text : text.replaceAll(/@example.*/g, (example) => example.replaceAll(/(\d)n\b/g, "$1"));
}

/**
 * @param {ts.Node} node
 * @param {NumericType} type
 * @returns {string}
 */
function render(node, type) {
  const value = evaluate(node, type);
  if (value !== undefined) return typeof value === "bigint" ? `(${value}n)` : `(${value})`;
  if (ts.isTypeReferenceNode(node)) return type.types[node.getText()] ?? node.getText();
  if (ts.isCallExpression(node) && Object.hasOwn(type.macros, node.expression.getText())) {
    const operands = node.arguments.map((operand) => `(${render(operand, type)})`);
    return `(${type.macros[node.expression.getText()](...operands)})`;
  }
  return renderTakenBranch(node, type) ?? splice(node, childrenOf(node), node.getStart(), node.end, type);
}

/**
 * What is left of an `if`, `?:`, `&&` or `||` that the type decides; `undefined` for any other node.
 * @param {ts.Node} node
 * @param {NumericType} type
 * @returns {string | undefined}
 */
function renderTakenBranch(node, type) {
  if (ts.isIfStatement(node)) {
    const condition = evaluate(node.expression, type);
    if (condition === undefined) return undefined;
    const branch = condition ? node.thenStatement : node.elseStatement;
    if (!branch) return "";
    return ts.isBlock(branch) ? render(branch, type).slice(1, -1).trim() : render(branch, type);
  }
  if (ts.isConditionalExpression(node)) {
    const condition = evaluate(node.condition, type);
    return condition === undefined ? undefined : `(${render(condition ? node.whenTrue : node.whenFalse, type)})`;
  }
  if (isOperation(node, "&&") && evaluate(node.left, type) === true) return render(node.right, type);
  if (isOperation(node, "||") && evaluate(node.right, type) === false) return render(node.left, type);
  return undefined;
}

/**
 * The value of an expression that the type's constants decide. Plain literals are left as they were written.
 * @param {ts.Node} node
 * @param {NumericType} type
 * @returns {Constant | undefined}
 */
function evaluate(node, type) {
  if (ts.isParenthesizedExpression(node)) return evaluate(node.expression, type);
  if (isOperation(node, "&&") && evaluate(node.left, type) === false) return false;
  if (!ts.isExpression(node)) return undefined;
  const names = namesIn(node);
  if (names.length === 0 || !names.every((name) => Object.hasOwn(type.constants, name))) return undefined;
  return new Function(...Object.keys(type.constants), `return ${node.getText()};`)(...Object.values(type.constants));
}

/**
 * The text of `parent`'s file from `start` to `end`, with each of `children` rendered.
 * @param {ts.Node} parent
 * @param {ts.Node[]} children
 * @param {number} start
 * @param {number} end
 * @param {NumericType} type
 * @returns {string}
 */
function splice(parent, children, start, end, type) {
  const { text } = parent.getSourceFile();
  let result = "";
  let position = start;
  for (const child of children) {
    const gap = text.slice(position, child.getStart());
    const rendered = render(child, type);
    // A dropped statement takes its line with it.
    result += rendered === "" ? gap.trimEnd() : gap + rendered;
    position = child.end;
  }
  return result + text.slice(position, end);
}

/**
 * @param {ts.Node} node
 * @param {string} operator
 * @returns {node is ts.BinaryExpression}
 */
function isOperation(node, operator) {
  return ts.isBinaryExpression(node) && node.operatorToken.getText() === operator;
}

/**
 * @param {ts.Node} node
 * @returns {string[]}
 */
function namesIn(node) {
  return ts.isIdentifier(node) ? [node.text] : childrenOf(node).flatMap(namesIn);
}

/**
 * @param {ts.Node} node
 * @returns {ts.Node[]}
 */
function childrenOf(node) {
  /** @type {ts.Node[]} */
  const children = [];
  node.forEachChild((child) => void children.push(child));
  return children;
}

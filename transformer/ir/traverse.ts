import type * as IR from "./nodes";
import type { Variable } from "./variables";

type Keys<Node> = readonly (keyof Node & string)[];

/** Each kind's children, in the order in which they first run. */
const CHILD_KEYS: { [Node in IR.Node as Node["kind"]]: Keys<Node> } = {
  Literal: [],
  RegExp: [],
  Identifier: [],
  PrivateName: [],
  Meta: [],
  Hole: [],
  Template: ["tag", "values"],
  Spread: ["value"],
  Array: ["elements"],
  Property: ["key", "value"],
  Object: ["properties"],
  Function: ["parameters", "body"],
  Unary: ["operand"],
  Suspend: ["operand"],
  Update: ["target"],
  Binary: ["left", "right"],
  Logical: ["left", "right"],
  Conditional: ["test", "then", "otherwise"],
  Assign: ["target", "value"],
  Member: ["object", "key"],
  ReceiverCheck: ["object", "key"],
  Guard: ["object", "key"],
  Call: ["callee", "args"],
  New: ["callee", "args"],
  Chain: ["expression"],
  Verbatim: ["slots", "mentions"],
  Slot: ["value"],
  Inlined: ["body"],
  Pure: ["inputs", "value"],
  ArrayPattern: ["elements"],
  PatternProperty: ["key", "target"],
  ObjectPattern: ["properties"],
  Default: ["value", "target"],
  Rest: ["target"],
  Expression: ["value"],
  Declare: ["value", "target"],
  FunctionDeclaration: ["id", "value"],
  ClassDeclaration: ["value", "id"],
  If: ["test", "then", "otherwise"],
  Loop: ["init", "test", "body", "update"],
  ForEach: ["source", "target", "body"],
  Case: ["test", "body"],
  Switch: ["value", "cases"],
  Catch: ["target", "body"],
  Try: ["body", "handler", "finalizer"],
  Block: ["body"],
  Jump: [],
  Return: ["value"],
  Throw: ["value"],
  Result: ["value"],
  Export: ["value"],
  Namespace: ["id", "body"],
  Opaque: ["mentions"],
};

export type Children = Record<string, IR.Node | IR.Node[] | undefined>;

const { isArray } = Array;

export function childKeys(node: IR.Node): readonly string[] {
  return CHILD_KEYS[node.kind];
}

export function childrenByKey(node: IR.Node): Children {
  return node as unknown as Children;
}

/** Over half of all nodes. */
export function isLeaf({ kind }: IR.Node): boolean {
  return kind === "Identifier" || kind === "Literal";
}

export function isJsx(node: IR.Node): node is IR.Verbatim & { form: "jsx" } {
  return node.kind === "Verbatim" && node.form === "jsx";
}

export function isCheck(node: IR.Node): node is IR.Check {
  return node.kind === "ReceiverCheck" || node.kind === "Guard";
}

/** Whether `node` looks for a property of an object, for its value or not. */
export function isLookUp(node: IR.Node): node is IR.Member | IR.Check {
  return node.kind === "Member" || isCheck(node);
}

// A build ends before the engine has optimised these, and until then `for...of` allocates at every step.
// Four kinds make up four fifths of a tree, and a child is found much faster by its name than by a computed key.

export function forEachChild(node: IR.Node, visit: (child: IR.Node, key: string) => void): void {
  const { kind } = node;
  if (kind === "Identifier" || kind === "Literal") return;
  if (kind === "Member") return (visit(node.object, "object"), visit(node.key, "key"));
  if (kind === "Binary") return (visit(node.left, "left"), visit(node.right, "right"));
  const keys = CHILD_KEYS[kind];
  for (let place = 0; place < keys.length; place++) {
    const key = keys[place];
    const child = (node as unknown as Children)[key];
    if (child === undefined) continue;
    if (!isArray(child)) visit(child, key);
    else for (let index = 0; index < child.length; index++) visit(child[index], key);
  }
}

/** Replaces each child, in place, by what `change` returns for it. */
export function mapChildren(node: IR.Node, change: (child: IR.Node, key: string, parent: IR.Node) => IR.Node): void {
  const { kind } = node;
  if (kind === "Identifier" || kind === "Literal") return;
  if (kind === "Member") {
    node.object = change(node.object, "object", node) as IR.Expression;
    node.key = change(node.key, "key", node) as IR.Expression;
    return;
  }
  const children = node as unknown as Children;
  const keys = CHILD_KEYS[kind];
  for (let place = 0; place < keys.length; place++) {
    const key = keys[place];
    const child = children[key];
    if (child === undefined) continue;
    if (isArray(child)) {
      for (let index = 0; index < child.length; index++) child[index] = change(child[index], key, node);
      continue;
    }
    const changed = change(child, key, node);
    if (changed !== child) children[key] = changed;
  }
}

/** The key under which `parent` holds `child`, alone or in a list. */
export function keyOfChild(parent: IR.Node, child: IR.Node): string {
  const holds = (held: Children[string]): boolean => held === child || (isArray(held) && held.includes(child));
  return CHILD_KEYS[parent.kind].find((key) => holds(childrenByKey(parent)[key])) ?? "";
}

export function replaceChild(parent: IR.Node, old: IR.Node, replacement: IR.Node): void {
  mapChildren(parent, (child) => (child === old ? replacement : child));
}

/** Replaces each node below `root` for which `rewrite` gives another, children first, and says whether it did. */
export function rewriteNodes(root: IR.Node, rewrite: (node: IR.Node) => IR.Node | undefined): boolean {
  let hasChanged = false;
  const visit = (node: IR.Node): IR.Node => {
    mapChildren(node, visit);
    const replacement = rewrite(node);
    hasChanged ||= !!replacement;
    return replacement ?? node;
  };
  mapChildren(root, visit);
  return hasChanged;
}

/** Visits parents before children. Returning false skips a node's children. */
export function walk(
  node: IR.Node,
  visit: (node: IR.Node, parent?: IR.Node) => boolean | void,
  parent?: IR.Node,
): void {
  if (visit(node, parent) === false) return;
  const { kind } = node;
  if (kind === "Identifier" || kind === "Literal") return;
  if (kind === "Member") return (walk(node.object, visit, node), walk(node.key, visit, node));
  if (kind === "Binary") return (walk(node.left, visit, node), walk(node.right, visit, node));
  const keys = CHILD_KEYS[kind];
  for (let place = 0; place < keys.length; place++) {
    const child = (node as unknown as Children)[keys[place]];
    if (child === undefined) continue;
    if (!isArray(child)) walk(child, visit, node);
    else for (let index = 0; index < child.length; index++) walk(child[index], visit, node);
  }
}

export function parentsIn(root: IR.Node, entersFunctions = true): Map<IR.Node, IR.Node | undefined> {
  const parents = new Map<IR.Node, IR.Node | undefined>();
  walk(root, (node, parent) => {
    const { kind } = node;
    if (kind !== "Literal") parents.set(node, parent);
    return entersFunctions || kind !== "Function" || node === root;
  });
  return parents;
}

export interface Tree {
  root: IR.Node;
  /** The root stands for its own parent. */
  parentOf: (node: IR.Node) => IR.Node;
}

/** The parents are those that the nodes have when the first is asked for. */
export function treeOf(root: IR.Node, entersFunctions = true): Tree {
  let parents: ReturnType<typeof parentsIn> | undefined;
  return { root, parentOf: (node) => (parents ??= parentsIn(root, entersFunctions)).get(node) ?? root };
}

/** The nodes from the root down to `node`. */
export function pathTo(node: IR.Node, tree: Tree): IR.Node[] {
  const path = [node];
  while (node !== tree.root) path.push((node = tree.parentOf(node)));
  return path.reverse();
}

/** The first node that passes `test`, looking into nested functions only if asked. */
export function find(root: IR.Node, test: (node: IR.Node) => boolean, entersFunctions = false): IR.Node | undefined {
  let found: IR.Node | undefined;
  walk(root, (node) => {
    if (!found && test(node)) found = node;
    return !found && (entersFunctions || node === root || node.kind !== "Function");
  });
  return found;
}

/** The kinds that hold lists of statements. A loop's `init` is not one: it cannot hold any statement. */
const LIST_KEYS = new Map<IR.Node["kind"], string[]>([
  ["If", ["then", "otherwise"]],
  ["Try", ["body", "finalizer"]],
  ...(["Function", "Inlined", "Loop", "ForEach", "Case", "Catch", "Block", "Namespace"] as const).map(
    (kind): [IR.Node["kind"], string[]] => [kind, ["body"]],
  ),
]);

export function isStatementList(node: IR.Node, key: string): boolean {
  return key === "body" || key === "finalizer" || (node.kind === "If" && key !== "test");
}

/** Replaces the statement lists that `node` itself holds. */
export function mapOwnLists(node: IR.Node, change: (list: IR.Statement[], owner: IR.Node) => IR.Statement[]): void {
  const children = node as unknown as Record<string, IR.Statement[] | undefined>;
  LIST_KEYS.get(node.kind)?.forEach((key) => {
    const list = children[key];
    const changed = list && change(list, node);
    if (changed !== list) children[key] = changed;
  });
}

/** Replaces every statement list of one function, innermost first. */
export function mapLists(root: IR.Node, change: (list: IR.Statement[], owner: IR.Node) => IR.Statement[]): void {
  const visit = (node: IR.Node): void => {
    const { kind } = node;
    if (kind === "Identifier" || kind === "Literal" || (kind === "Function" && node !== root)) return;
    forEachChild(node, visit);
    mapOwnLists(node, change);
  };
  visit(root);
}

/** Visits the names and properties that a pattern assigns to. */
export function forEachTarget(pattern: IR.Node, visit: (target: IR.Identifier | IR.Member) => void): void {
  if (pattern.kind === "Identifier" || pattern.kind === "Member") return visit(pattern);
  forEachChild(pattern, (child, key) => key !== "key" && key !== "value" && forEachTarget(child, visit));
}

export function boundVariables(pattern: IR.Node): Variable[] {
  if (pattern.kind === "Identifier") return [pattern.variable];
  const variables: Variable[] = [];
  forEachTarget(pattern, (target) => target.kind === "Identifier" && variables.push(target.variable));
  return variables;
}

/** The variables that `node` itself declares. */
export function declaredBy(node: IR.Node): Variable[] {
  switch (node.kind) {
    case "Declare":
      return boundVariables(node.target);
    case "ForEach":
      return node.keyword ? boundVariables(node.target) : [];
    case "Catch":
      return node.target ? boundVariables(node.target) : [];
    case "FunctionDeclaration":
    case "ClassDeclaration":
    case "Namespace":
      return [node.id.variable];
    case "Opaque":
      return node.declares;
    case "Verbatim":
      return node.self ? [node.self] : [];
    case "Function":
      return [...node.parameters.flatMap(boundVariables), ...[node.self, node.receiver].filter((own) => !!own)];
    default:
      return [];
  }
}

/** All that `root` and the code inside it declare. */
export function variablesDeclaredIn(root: IR.Node): Set<Variable> {
  const declared = new Set<Variable>();
  walk(root, (node) => void (isLeaf(node) || declaredBy(node).forEach((variable) => declared.add(variable))));
  return declared;
}

/** The variables that `root` mentions and does not declare. */
export function freeVariablesOf(root: IR.Node): Set<Variable> {
  const [declared, free] = [variablesDeclaredIn(root), new Set<Variable>()];
  walk(root, (node) => void (node.kind === "Identifier" && !declared.has(node.variable) && free.add(node.variable)));
  return free;
}

export function sizeOf(root: IR.Node): number {
  let size = 0;
  walk(root, () => void size++);
  return size;
}

/** Whether control cannot reach the end of `list`. False is always a safe answer. */
export function exits(list: IR.Statement[]): boolean {
  const last = list.at(-1);
  switch (last?.kind) {
    case "Return":
    case "Throw":
    case "Jump":
      return true;
    case "If":
      return exits(last.then) && exits(last.otherwise);
    case "Block":
      return !last.label && exits(last.body);
    case "Loop": {
      const isEndless = !last.test || (last.test.kind === "Literal" && !!last.test.value);
      const leaves = (node: IR.Node): boolean =>
        (node.kind === "Jump" && node.keyword === "break" && node.label === last.label) ||
        // Its jumps are not listed.
        node.kind === "Opaque" ||
        node.kind === "Verbatim";
      return isEndless && !find(last, leaves);
    }
    default:
      return false;
  }
}

/** The property name of `a.b`, `a["b"]` or `a[0]`. */
export function staticKey(key: IR.Expression): string | undefined {
  if (key.kind !== "Literal") return undefined;
  return typeof key.value === "string" || typeof key.value === "number" ? String(key.value) : undefined;
}

export function append<Item>(list: Item[], items: readonly Item[]): void {
  // push(...items) overflows the stack on a long list.
  for (const item of items) list.push(item);
}

/** The `a`, `b` and `c` of `a, b, c`. Any other node is its only one. */
export function operandsOfCommas(node: IR.Expression): IR.Expression[] {
  return node.kind === "Binary" && node.operator === "," ? [node.left, node.right].flatMap(operandsOfCommas) : [node];
}

/** The `a` of `a.b.c`. Any other node is its own root. */
export function rootObjectOf(node: IR.Node): IR.Node {
  while (node.kind === "Member") node = node.object;
  return node;
}

/** What the function's `length` is. For the project's `(a, b = 1) => a`, that depends on the compiler's target. */
export function arityOf({ parameters, origin }: IR.FunctionNode): number | undefined {
  const optional = parameters.findIndex(({ kind }) => kind === "Default" || kind === "Rest");
  const isCompiled = !origin?.getSourceFile().fileName.includes("/node_modules/");
  if (parameters[optional]?.kind === "Default" && isCompiled) return undefined;
  return optional < 0 ? parameters.length : optional;
}

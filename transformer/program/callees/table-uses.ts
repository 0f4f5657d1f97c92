// Follows a table through its module, and into the functions that it is passed to. A use that is not listed exposes it.
import { fieldKey } from "../../ir/classes";
import type * as IR from "../../ir/nodes";
import { isTargetOf, usesAsReference } from "../../ir/timing";
import { find, parentsIn, walk } from "../../ir/traverse";
import type { Module, Variable } from "../../ir/variables";
import { cached } from "../../memo";
import type { Resolver } from "./resolve";

/** An array, a typed array or a record, as it is written. */
export interface Container {
  parts: Map<string, IR.Expression>;
  /** The parts that are containers themselves. */
  inner: Map<string, Container>;
  length?: number;
  isTyped?: boolean;
  isFrozen?: boolean;
}

interface Tree {
  parents: Map<IR.Node, IR.Node | undefined>;
  mentions: Map<Variable, IR.Identifier[]>;
}

const trees = new WeakMap<IR.Node, Tree>();

function treeOf(root: IR.Node): Tree {
  return cached(trees, root, () => {
    const mentions: Tree["mentions"] = new Map();
    walk(root, (node) => void (node.kind === "Identifier" && cached(mentions, node.variable, () => []).push(node)));
    return { parents: parentsIn(root), mentions };
  });
}

/** These neither change an array nor hand it to anyone, though they may hand on its elements. */
const READING_METHODS = new Set("at slice join includes indexOf lastIndexOf keys values entries".split(" "));

/** The containers, of `table` and inside it, that some code may change. */
export function findExposed(variable: Variable, table: Container, resolver: Resolver): Set<Container> {
  const flow = new TableFlow(resolver);
  flow.intoVariable(variable, [table], treeOf((variable.module as Module).root));
  return flow.exposed;
}

class TableFlow {
  readonly exposed = new Set<Container>();
  private readonly held = new Map<Variable, Set<Container>>();

  constructor(private readonly resolver: Resolver) {}

  private expose(containers: Container[]): void {
    for (const container of containers) {
      if (this.exposed.has(container)) continue;
      this.exposed.add(container);
      this.expose([...container.inner.values()]);
    }
  }

  intoVariable(variable: Variable, containers: Container[], tree: Tree): void {
    const { exportName, isPinned, isFixed, isReactive, module } = variable;
    if (exportName !== undefined || isPinned || isFixed || isReactive || module?.isScript)
      return this.expose(containers);
    const held = cached(this.held, variable, () => new Set());
    const fresh = containers.filter((container) => !held.has(container));
    for (const container of fresh) held.add(container);
    for (const mention of tree.mentions.get(variable) ?? []) {
      const parent = tree.parents.get(mention) as IR.Node;
      // `(row ??= other)[0] = 1` reads row, too.
      if (parent.kind === "Assign" && parent.target === mention && parent.operator !== "=") this.expose(fresh);
      else if (!isTargetOf(parent, mention) && parent.kind !== "Function") this.fromValue(mention, fresh, tree);
    }
  }

  private intoPattern(pattern: IR.Node, containers: Container[], tree: Tree): void {
    if (pattern.kind === "Identifier") this.intoVariable(pattern.variable, containers, tree);
    else if (pattern.kind === "Default") this.intoPattern(pattern.target, containers, tree);
    else if (pattern.kind === "ArrayPattern") {
      pattern.elements.forEach((part, index) => {
        if (part.kind === "Rest") this.expose(elementsOf(containers));
        else if (part.kind !== "Hole") this.intoPattern(part, partsAt(String(index), containers), tree);
      });
    } else if (pattern.kind === "ObjectPattern") {
      for (const part of pattern.properties) {
        if (part.kind === "Rest") this.expose(elementsOf(containers));
        else this.intoPattern(part.target, partsAt(fieldKey(part.key), containers), tree);
      }
    } else this.expose(containers);
  }

  /** `node` may give any of `containers`. */
  private fromValue(node: IR.Node, containers: Container[], tree: Tree): void {
    const parent = tree.parents.get(node) as IR.Node;
    if (containers.length === 0) return;
    switch (parent.kind) {
      case "Member":
        return parent.object === node ? this.fromMember(parent, containers, tree) : undefined;
      case "Declare":
        return this.intoPattern(parent.target, containers, tree);
      case "ForEach":
        // A pattern without a keyword may assign to a variable of another tree.
        if (!parent.keyword) return this.expose(elementsOf(containers));
        return this.intoPattern(parent.target, elementsOf(containers), tree);
      case "Spread":
        return this.expose(elementsOf(containers));
      case "Conditional":
      case "Logical":
        return this.fromValue(parent, containers, tree);
      case "Binary":
        // `table instanceof Odd` hands it to `Odd[Symbol.hasInstance]`.
        return parent.operator === "," || parent.operator === "instanceof" ? this.expose(containers) : undefined;
      case "Assign":
        return /^(&&|\|\||\?\?)?=$/.test(parent.operator) ? this.expose(containers) : undefined;
      case "Call":
        return this.intoCall(parent, node, containers);
      case "Unary":
      case "If":
      case "Expression":
        return;
      default:
        return this.expose(containers);
    }
  }

  private fromMember(member: IR.Member, containers: Container[], tree: Tree): void {
    const [user, key] = [tree.parents.get(member) as IR.Node, fieldKey(member.key)];
    if (user.kind === "Call" && usesAsReference(user, member) && READING_METHODS.has(key ?? ""))
      return this.expose(containers.flatMap((each) => (each.length === undefined ? [each] : elementsOf([each]))));
    if (isTargetOf(user, member) || usesAsReference(user, member) || user.kind === "Chain")
      return this.expose(containers);
    const parts = key === undefined && isNumber(member.key, tree) ? elementsOf(containers) : partsAt(key, containers);
    this.fromValue(member, parts, tree);
  }

  private intoCall(call: IR.Call, argument: IR.Node, containers: Container[]): void {
    const index = call.args.indexOf(argument as IR.Expression);
    const callee = call.callee.kind === "Identifier" ? this.resolver.calleeOf(call.callee, false) : undefined;
    // The package that is installed may not be the one whose body we have.
    const body = callee && !callee.obstacle && !callee.isFromPackage ? callee.body : undefined;
    const parameter = body?.parameters[index];
    const usesArguments = (node: IR.Node): boolean => node.kind === "Meta" && node.word === "arguments";
    if (
      !parameter ||
      body.dynamicScope ||
      find(body, usesArguments, true) ||
      call.args.some(({ kind }) => kind === "Spread")
    )
      return this.expose(containers);
    this.intoPattern(parameter, containers, treeOf(body));
  }
}

function elementsOf(containers: Container[]): Container[] {
  return containers.flatMap(({ inner }) => [...inner.values()]);
}

/** What a property may hold. A typed array stands for its own `buffer`, through which it can be changed. */
function partsAt(key: string | undefined, containers: Container[]): Container[] {
  return containers.flatMap((container) => {
    if (container.isTyped) return key === undefined || key === "buffer" ? [container] : [];
    return key === undefined ? elementsOf([container]) : (container.inner.get(key) ?? []);
  });
}

/** Whether the value cannot be a property's name such as `"buffer"`. */
function isNumber(node: IR.Node, tree: Tree): boolean {
  if (node.kind === "Literal") return typeof node.value === "number";
  if (node.kind === "Binary" && node.operator === "+") return isNumber(node.left, tree) || isNumber(node.right, tree);
  if (node.kind !== "Identifier") return node.kind === "Update" || (node.kind === "Binary" && node.operator !== ",");
  const writes = (tree.mentions.get(node.variable) ?? []).flatMap((mention) => {
    const parent = tree.parents.get(mention) as IR.Node;
    return isTargetOf(parent, mention) ? [parent] : [];
  });
  const givesNumber = (write: IR.Node): boolean =>
    write.kind === "Update" ||
    ((write.kind === "Declare" || write.kind === "Assign") &&
      write.value?.kind === "Literal" &&
      isNumber(write.value, tree));
  const { kind, module, isFixed } = node.variable;
  return (
    kind === "let" &&
    !module &&
    !isFixed &&
    writes.some((write) => write.kind === "Declare") &&
    writes.every(givesNumber)
  );
}

// Gives every name in the expanded file a meaning there, and defines the links that the file offers to others.
import type TS from "typescript";
import { builtinName } from "../../analysis/builtins";
import type { Callee } from "../../inline/callee";
import {
  call,
  declare,
  declareFunction,
  element,
  evaluate,
  getterOf,
  hoistedVariable,
  literal,
  member,
  property,
  reference,
  setterOf,
} from "../../ir/build";
import { freshCopy } from "../../ir/copy";
import type * as IR from "../../ir/nodes";
import { append, mapChildren, walk } from "../../ir/traverse";
import { createVariable, globalVariable, isNamespaceProperty, type Module, type Variable } from "../../ir/variables";
import { reachGlobal } from "../../lower/implied-globals";
import { cached } from "../../memo";
import type { Project } from "../project";
import type { Reason } from "../../reasons";
import { isCallee } from "../../typescript";
import { cellFunction } from "../../ir/cells";
import { AddedImports } from "./added-imports";
import { afterPrologue, exportsOf, keyOfLinks } from "./common-js";
import { detachAliases } from "./detached-aliases";
import { listsLinks, withoutLinks } from "./enumeration";
import { HeldLinks } from "./held-links";
import { runFirst } from "./prologue";
import type { Name, Reach } from "./reach";

export class Linker {
  readonly imports: AddedImports;
  /** Uses of a function with no symbol that could not be given a copy. */
  readonly failures: { use: Name; reason: Reason }[] = [];
  /** What each name that was replaced had been. */
  readonly originals = new Map<IR.Node, Name>();
  hasChanged = false;
  private readonly held: HeldLinks;
  private readonly copies = new Map<IR.FunctionNode | undefined, Variable>();
  private readonly waiting: IR.FunctionDeclaration[] = [];
  private readonly tables = new Map<Variable, Variable>();
  private readonly hidden = new Set<Variable>();

  constructor(
    private readonly project: Project,
    private readonly module: Module,
    private readonly reach: Reach,
  ) {
    this.imports = new AddedImports(project, module);
    this.held = new HeldLinks(project, module, this.imports);
  }

  /** `prepare` expands and simplifies each private copy of a function before it is linked in turn. */
  link(root: IR.Block, prepare: (copy: IR.FunctionNode) => void): void {
    this.visit(root, root, []);
    for (const copy of this.waiting) {
      prepare(copy.value);
      root.body.push(this.visit(copy, root, []) as IR.Statement);
    }
    if (this.module.isCommonJs) {
      afterPrologue(root, this.module, this.held.declarations);
      this.defineOnExports(root);
    } else {
      runFirst(root, this.held.declarations);
      this.defineLinks(root);
    }
  }

  private visit(node: IR.Node, parent: IR.Node, namespaces: TS.Node[], grandparent?: IR.Node): IR.Node {
    if (node.kind === "Literal") return node;
    if ((node.kind === "Identifier" || node.kind === "Member") && listsLinks(node, parent, grandparent, this.project)) {
      this.hasChanged = true;
      const module = this.visit(node, node, namespaces) as IR.Expression;
      return withoutLinks(() => freshCopy(module));
    }
    const linked =
      node.kind === "Identifier" || node.kind === "Member" ? this.linkName(node, parent, namespaces) : undefined;
    if (linked) {
      this.hasChanged = true;
      if (parent.kind === "Call" && parent.callee === node) {
        parent.hasReceiver =
          !!builtinName(linked) ||
          (node.kind === "Identifier" && isNamespaceProperty(node.variable) && isCallee(node.origin));
      }
      const origin = linked.kind === "Literal" ? linked.origin : node.origin;
      const replacement = { ...linked, twin: undefined, origin } as IR.Node;
      this.originals.set(replacement, node as Name);
      return replacement;
    }
    if (node.kind === "Identifier") return node;
    const inner =
      node.kind === "Namespace" || (node.kind === "Function" && node.twin)
        ? [...namespaces, node.origin as TS.Node]
        : namespaces;
    mapChildren(node, (child, key) =>
      key === "id" || key === "mentions" ? child : this.visit(child, node, inner, parent),
    );
    return node;
  }

  private linkName(node: Name, parent: IR.Node, namespaces: TS.Node[]): IR.Expression | undefined {
    const access = this.reach.accessTo(node, parent, namespaces);
    const variable = (node as IR.Identifier).variable;
    switch (access.kind) {
      case "direct":
        return undefined;
      case "constant":
        return access.value;
      case "own":
        return reference(access.variable);
      case "globalThis":
        return member(reference(globalVariable("globalThis")), variable.name);
      case "property": {
        if (variable.container && variable.module === this.module && access.key !== variable.name)
          this.hidden.add(variable);
        const linked = member(reference(access.owner), access.key);
        linked.object = this.linkName(linked.object as IR.Identifier, linked, namespaces) ?? linked.object;
        return linked;
      }
      case "copy":
        return reference(this.copyOf(access.callee));
      case "table":
        return reference(this.tableOf(variable, access.elements));
      case "import":
        return this.held.expressionFor(access, node as IR.Identifier);
      case "require":
        return this.held.requiredFor(access, node as IR.Identifier);
      case "none":
        if (!node.twin) throw new Error(`A copied name cannot be reached: ${access.reason.text}.`);
        this.failures.push({ use: node, reason: access.reason });
        return undefined;
    }
  }

  private copyOf({ body, name }: Callee): Variable {
    return cached(this.copies, body, () => {
      const variable = hoistedVariable(name);
      const original = body as IR.FunctionNode;
      const self = new Map(original.self ? [[original.self, variable]] : []);
      this.waiting.push(
        declareFunction(variable, {
          ...freshCopy(original, self),
          form: "function",
          self: undefined,
          policy: undefined,
        }),
      );
      return variable;
    });
  }

  private tableOf(link: Variable, elements: IR.Literal[]): Variable {
    return cached(this.tables, link, () => {
      const variable = createVariable(link.name, "const", { isIntroduced: true, isCaptured: true });
      this.held.declarations.push(
        declare(variable, { kind: "Array", elements: elements.map(({ value }) => literal(value)) }),
      );
      return variable;
    });
  }

  private defineLinks(root: IR.Block): void {
    const { links, hidden } = this.project.links.tableOf(this.module);
    for (const { kind, name, variable } of links.values()) {
      if (kind !== "cell") continue;
      root.body.push({
        ...cellFunction(createVariable(name, "function", { isPinned: true }), variable),
        isExported: true,
      });
    }
    detachAliases(this.project, this.module, root);
    const exposed = [...new Set([...hidden, ...this.hidden])];
    this.hasChanged ||= links.size + exposed.length > 0;
    if (exposed.length === 0) return;
    walk(root, (node) => {
      if (node.kind !== "Namespace") return node === root;
      const statements = exposed
        .filter(({ container }) => container?.origin === node.origin)
        .map((variable) => {
          const owner = reference(variable.container?.variable as Variable);
          return this.hiddenProperty(owner, this.project.links.propertyOf(variable), variable);
        });
      append(statements, node.body);
      node.body = statements;
    });
  }

  /** As soon as the object exists, since the file may go on to freeze it. */
  private defineOnExports(root: IR.Block): void {
    const { project, module } = this;
    const { links } = project.links.tableOf(module);
    if (links.size === 0) return;
    this.hasChanged = true;
    const exported = (): IR.Expression => member(reference(globalVariable("module")), "exports");
    const key = (): IR.Expression => keyOfLinks(project.links.idOf(module.file), module);
    const statements = [
      this.defineProperty(exported(), key(), [property("value", { kind: "Object", properties: [] })]),
      ...[...links.values()].map(({ name, variable }) =>
        this.hiddenProperty(element(exported(), key()), name, variable),
      ),
    ];
    const { replacement } = exportsOf(module, project) ?? {};
    const after = root.body.findLastIndex(({ anchor }) => anchor === replacement);
    if (replacement) root.body = root.body.toSpliced(after + 1, 0, ...statements);
    else afterPrologue(root, module, statements);
  }

  /** Not enumerable, so `Object.keys(Layout)` stays as it was. */
  private hiddenProperty(owner: IR.Expression, key: string, variable: Variable): IR.Statement {
    const [get, set] = [getterOf(variable, "arrow"), setterOf(variable, "arrow")];
    const properties = [property("get", get), ...(variable.isMutable ? [property("set", set)] : [])];
    return this.defineProperty(owner, literal(key), properties);
  }

  private defineProperty(owner: IR.Expression, key: IR.Expression, properties: IR.Property[]): IR.Statement {
    return evaluate(
      call(
        member(reachGlobal("Object", this.module), "defineProperty"),
        [owner, key, { kind: "Object", properties }],
        true,
      ),
    );
  }
}

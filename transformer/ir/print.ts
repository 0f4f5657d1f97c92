// The tree as text, for people who work on the core. It is nearly JavaScript, with each variable numbered.
import { cached } from "../memo";
import type * as IR from "./nodes";
import { childKeys, childrenByKey } from "./traverse";
import type { Variable } from "./variables";

export function printTree(root: IR.Node): string {
  return new Printer().print(root);
}

class Printer {
  private readonly numbers = new Map<Variable | IR.Label, number>();

  private name(named: Variable | IR.Label): string {
    const text = "names" in named ? (named.names[0] ?? "label") : named.name;
    return named.isIntroduced ? `${text}'${cached(this.numbers, named, () => this.numbers.size)}` : text;
  }

  private list(nodes: IR.Node[]): string {
    return nodes.map((node) => this.print(node)).join(", ");
  }

  private block(statements: IR.Node[]): string {
    const lines = statements.flatMap((statement) => this.print(statement).split("\n"));
    return ["{", ...lines.map((line) => `  ${line}`), "}"].join("\n");
  }

  print(node: IR.Node | undefined): string {
    const show = (inner: IR.Node | undefined): string => this.print(inner);
    if (!node) return "";
    switch (node.kind) {
      case "Literal":
        return typeof node.value === "string" ? JSON.stringify(node.value) : String(node.value);
      case "Identifier":
        return this.name(node.variable);
      case "PrivateName":
        return node.name;
      case "Meta":
        return node.word;
      case "Member":
        return `${show(node.object)}${node.isOptional ? "?." : ""}[${show(node.key)}]`;
      case "Call":
        return `${show(node.callee)}${node.isOptional ? "?." : ""}(${this.list(node.args)})`;
      case "New":
        return `new ${show(node.callee)}(${this.list(node.args)})`;
      case "Array":
        return `[${this.list(node.elements)}]`;
      case "Object":
        return `{ ${this.list(node.properties)} }`;
      case "Property":
        return `${show(node.key)}: ${show(node.value)}`;
      case "Unary":
      case "Suspend":
        return `(${node.operator} ${show(node.operand)})`;
      case "Update":
        return node.isPrefix ? node.operator + show(node.target) : show(node.target) + node.operator;
      case "Binary":
      case "Logical":
        return `(${show(node.left)} ${node.operator} ${show(node.right)})`;
      case "Conditional":
        return `(${show(node.test)} ? ${show(node.then)} : ${show(node.otherwise)})`;
      case "Assign":
        return `${show(node.target)} ${node.operator} ${show(node.value)}`;
      case "Function":
        return `${node.form} (${this.list(node.parameters)}) ${this.block(node.body)}`;
      case "Inlined":
        return `inlined ${this.block(node.body)}`;
      case "Expression":
        return show(node.value);
      case "Declare":
        return `${node.keyword} ${show(node.target)}${node.value ? ` = ${show(node.value)}` : ""}`;
      case "If":
        return `if ${show(node.test)} ${this.block(node.then)} else ${this.block(node.otherwise)}`;
      case "Loop": {
        const header = `${this.list(node.init)}; ${show(node.test)}; ${show(node.update)}`;
        return `${this.name(node.label)}: ${node.isTestedLast ? "do" : "for"} (${header}) ${this.block(node.body)}`;
      }
      case "ForEach": {
        const header = `${node.keyword ?? ""} ${show(node.target)} ${node.form} ${show(node.source)}`;
        return `${this.name(node.label)}: for (${header}) ${this.block(node.body)}`;
      }
      case "Block":
        return (node.label ? `${this.name(node.label)}: ` : "") + this.block(node.body);
      case "Jump":
        return `${node.keyword} ${this.name(node.label)}`;
      default: {
        const children = childKeys(node).map((key) => childrenByKey(node)[key]);
        const parts = children.map((child) => (Array.isArray(child) ? this.block(child) : show(child)));
        return [node.kind.toLowerCase(), ...parts].join(" ").trimEnd();
      }
    }
  }
}

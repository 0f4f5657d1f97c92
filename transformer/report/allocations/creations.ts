// What a node makes by itself, apart from what its children and the functions that it calls make.
import { nameOf } from "../../inline/invocation";
import type * as IR from "../../ir/nodes";
import { ts } from "../../typescript";
import { unminified } from "../minified-names";
import { calledIn } from "../names";

export interface Creation {
  kind: "object" | "array" | "closure" | "iterator";
  /** Such as "an instance of 'Vec'". */
  what: string;
}

/** Every kind is listed, so that a new one does not compile until it has an answer. */
export function creationAt(node: IR.Node, parent: IR.Node): Creation | undefined {
  switch (node.kind) {
    case "Object":
      return { kind: "object", what: "an object" };
    case "Array":
      return { kind: "array", what: "an array" };
    case "RegExp":
      return { kind: "object", what: "a regular expression" };
    case "New": {
      const written = node.writtenAs ?? node.origin;
      const spelled = nameOf((node.twin as IR.New | undefined) ?? node);
      const name = unminified(spelled, written && ts.isNewExpression(written) ? calledIn(written) : undefined);
      return { kind: /Array$/.test(name) ? "array" : "object", what: `an instance of '${name}'` };
    }
    case "Function":
      return parent.kind === "Slot" && ["member", "thunk"].includes(parent.role)
        ? undefined
        : { kind: "closure", what: "a closure" };
    case "Rest":
      return parent.kind === "ObjectPattern"
        ? { kind: "object", what: "an object for '...'" }
        : { kind: "array", what: "an array for '...'" };
    case "Meta":
      return node.word === "arguments" ? { kind: "array", what: "the 'arguments' object" } : undefined;
    case "ArrayPattern":
      return { kind: "iterator", what: "an iterator for a pattern" };
    case "Spread":
      return parent.kind === "Object" ? undefined : { kind: "iterator", what: "an iterator for a spread" };
    case "ForEach":
      return { kind: "iterator", what: `an iterator for 'for...${node.form === "in" ? "in" : "of"}'` };
    case "Suspend":
      return { kind: "object", what: node.operator === "await" ? "a promise" : "a result for 'yield'" };
    case "Verbatim":
      if (node.form === "class") return { kind: "closure", what: "a class" };
      return node.form === "jsx" ? { kind: "object", what: "a JSX element" } : undefined;
    case "Namespace":
    case "Opaque":
      return node.kind === "Namespace" || ts.isEnumDeclaration(node.origin)
        ? { kind: "object", what: "an enum's or a namespace's object" }
        : undefined;
    case "Literal":
    case "Identifier":
    case "PrivateName":
    case "Hole":
    case "Template":
    case "Property":
    case "Unary":
    case "Update":
    case "Binary":
    case "Logical":
    case "Conditional":
    case "Assign":
    case "Member":
    case "ReceiverCheck":
    case "Guard":
    case "Call":
    case "Chain":
    case "Slot":
    case "Inlined":
    case "Pure":
    case "PatternProperty":
    case "ObjectPattern":
    case "Default":
    case "Expression":
    case "Declare":
    case "FunctionDeclaration":
    case "ClassDeclaration":
    case "If":
    case "Loop":
    case "Case":
    case "Switch":
    case "Catch":
    case "Try":
    case "Block":
    case "Jump":
    case "Return":
    case "Throw":
    case "Result":
    case "Export":
      return undefined;
    default:
      return node satisfies never;
  }
}

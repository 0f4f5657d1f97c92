// From the strings that `fieldKey` gives back to syntax. The one for `Symbol.iterator` must never be written as a string.
import { element, literal, member, property, reference } from "./build";
import { ITERATOR } from "./classes";
import type * as IR from "./nodes";
import { globalVariable } from "./variables";

/** `key` is not that of a `#private` name, which means nothing outside its class. */
export function keyFor(key: string): IR.Expression {
  return key === ITERATOR ? member(reference(globalVariable("Symbol")), "iterator") : literal(key);
}

export function fieldOf(object: IR.Expression, key: string): IR.Member {
  return element(object, keyFor(key));
}

export function recordOfFields(fields: Iterable<readonly [string, IR.Expression]>): IR.ObjectLiteral {
  return {
    kind: "Object",
    properties: [...fields].map(([key, value]) => ({ ...property(key, value), key: keyFor(key) })),
  };
}

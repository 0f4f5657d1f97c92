// A value that stands in for an argument, and so is made only when the caller gives none.
import type TS from "typescript";
import { outermost } from "../markers/shapes";
import { ts } from "../typescript";
import { unminified } from "./minified-names";

type Defaulted = TS.ParameterDeclaration | TS.BindingElement;

/** The parameter, or the part of a pattern, whose default holds the syntax. */
export function defaultedBy(node: TS.Node): Defaulted | undefined {
  for (let part = outermost(node); !ts.isStatement(part) && !ts.isSourceFile(part); part = part.parent) {
    const { parent } = part;
    if ((ts.isParameter(parent) || ts.isBindingElement(parent)) && parent.initializer === part) return parent;
    if (ts.isFunctionLike(parent)) break;
  }
  return undefined;
}

export function describeDefault(defaulted: Defaulted): string {
  const { name } = defaulted;
  const subject = ts.isIdentifier(name) ? `'${unminified(name.text, name)}'` : "a pattern";
  const missing = ts.isParameter(defaulted) ? "the argument is left out" : "that is undefined";
  return `it is the default of ${subject}, and is made only when ${missing}`;
}

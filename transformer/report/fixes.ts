// Advice in a form that a program can apply, so that `explain` can try it before it gives it.
import type TS from "typescript";
import type { Sources } from "../program/sources";
import { ts } from "../typescript";
import { locate, type Location } from "./location";
import { calledIn, isCallSyntax } from "./names";

/** Entries to add to the options, or a comment to add to the source. */
export interface Fix {
  frozen?: string[];
  packages?: string[];
  trust?: "types";
  wholeProgram?: true;
  marker?: Marker;
}

/** Its location is where the comment goes. */
export interface Marker extends Location {
  /** Such as `@inline always`. */
  text: string;
  /** On a declaration, the name by which code uses it. */
  name?: string;
}

export interface Remedy {
  /** What would change the outcome, in a sentence. */
  help?: string;
  /** The same, where it takes no rewriting. */
  fix?: Fix;
}

export function markerOn(node: TS.Node, text: string, { directory }: Sources): Fix {
  const file = node.getSourceFile();
  const used = isCallSyntax(node) && !ts.isNewExpression(node) ? calledIn(node) : node;
  // In front of `a.first().second()` it would mean `first`.
  if (ts.isPropertyAccessExpression(used))
    return { marker: { text, ...locate({ file, start: used.expression.end }, directory) } };
  const name = (ts.isFunctionLike(node) || ts.isVariableDeclaration(node)) && ts.getNameOfDeclaration(node);
  const place = locate({ file, start: node.getStart(file) }, directory);
  return { marker: { text, ...place, ...(name && "text" in name && { name: name.text }) } };
}

export function trustTypes(help: string, { settings }: Sources): Remedy {
  return settings.trust === "types" ? {} : { help, fix: { trust: "types" } };
}

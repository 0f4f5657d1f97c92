// Why copied syntax would change its meaning once TypeScript has compiled it as part of this file.
import type TS from "typescript";
import type * as IR from "../ir/nodes";
import { declaredBy, find } from "../ir/traverse";
import type { Module } from "../ir/variables";
import { because, type Reason } from "../reasons";
import { ts } from "../typescript";
import {
  canSpellOut,
  globalsInHelpersFor,
  globalsInPlaceOf,
  isPinnedAnywhere,
  isPinnedAtTop,
  iterates,
} from "./implied-globals";
import { isContextual } from "./spelling";

/** `node` is part of `copy`. `isPublished` tells the bodies of packages, which the plain build runs as their library compiled them. */
export function obstacleToEmitting(
  node: IR.Node,
  copy: IR.Node,
  module: Module,
  isPublished: (file: TS.SourceFile) => boolean,
): Reason | undefined {
  if (node.twin || !node.origin || node.kind === "Literal") return undefined;
  if (node.kind === "Identifier") return keywordAsName(node);
  return (
    hiddenFactory(node, module) ??
    hiddenGlobal(node, module) ??
    hidingDeclaration(node, copy, module) ??
    (module.target < ts.ScriptTarget.ES2015 && isPublished(node.origin.getSourceFile())
      ? beyondES5(node, module)
      : undefined)
  );
}

/** Sloppy code may call a global `await`, which does not parse once it is copied into an async function. */
function keywordAsName({ variable: { name, isPinned }, origin }: IR.Identifier): Reason | undefined {
  return isPinned && isContextual(name) && name !== "arguments"
    ? because("unsupportedSyntax", `its body uses '${name}' as a name`, origin)
    : undefined;
}

/** JSX finds its factory by spelling, so that can be neither renamed nor reached another way. */
function hiddenFactory(node: IR.Node, module: Module): Reason | undefined {
  if (node.kind !== "Verbatim" || node.form !== "jsx") return undefined;
  const factory = node.mentions.find(
    ({ variable }) =>
      variable.isIntroduced || module.pinnedLocals.get(variable.name)?.some((other) => other !== variable),
  );
  if (!factory) return undefined;
  const text = `its JSX uses the factory '${factory.variable.name}', which is not the same variable throughout the file`;
  return because("unreachableName", text, node.origin);
}

function hiddenGlobal(node: IR.Node, module: Module): Reason | undefined {
  const name =
    globalsInPlaceOf(node, module).find((each) => isPinnedAnywhere(each, module) && !canSpellOut(node)) ??
    // The helper that a body of this file needs is there in the plain build too.
    globalsInHelpersFor(node, module).find(
      (each) => isPinnedAtTop(each, module) && node.origin?.getSourceFile() !== module.file,
    );
  if (!name) return undefined;
  const text = `for this target it is compiled with the global '${name}', which a declaration in the calling file hides`;
  return because("unreachableName", text, node.origin, "Rename that declaration, or raise the target.");
}

/** The copy may bring the hiding name along: `{ function Math() {} visit(); }`, where `visit` is `() => x ** 2`. */
function hidingDeclaration(node: IR.Node, copy: IR.Node, module: Module): Reason | undefined {
  const needs = (inner: IR.Node, name: string): boolean =>
    globalsInPlaceOf(inner, module).includes(name) ||
    (inner.kind === "Verbatim" &&
      inner.form === "jsx" &&
      inner.mentions.some(({ variable }) => variable.name === name));
  const hider = declaredBy(node).find(
    ({ name, isPinned, kind }) =>
      isPinned &&
      kind !== "this" &&
      (name === "Math" || name === "Object" || module.file.languageVariant === ts.LanguageVariant.JSX) &&
      find(copy, (inner) => needs(inner, name), true),
  );
  const text = `it declares '${hider?.name}', which would hide the one that TypeScript compiles its code with`;
  return hider && because("unreachableName", text, node.origin, "Rename that declaration.");
}

/** For ES5 `for (const x of set)` becomes a loop up to `set.length`, and a class cannot extend a native one. */
function beyondES5(node: IR.Node, { options }: Module): Reason | undefined {
  if (iterates(node) && !options.downlevelIteration) {
    const text = "its body iterates, and for ES5 TypeScript would compile the copy to work on arrays only";
    return because("unsupportedSyntax", text, node.origin, "Turn on 'downlevelIteration', or raise the target.");
  }
  return node.kind === "Verbatim" && node.form === "class"
    ? because("unsupportedSyntax", "its body has a class, which ES5 can only imitate", node.origin)
    : undefined;
}

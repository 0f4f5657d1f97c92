// In a bundle, esbuild turns a class that mentions itself into `var Moon = class _Moon {}`, and so changes its `name`. If
// the only mentions are our own tests of the class, they go through another variable:
//
//   class Moon { constructor() { this.x = new.target === Moon$class ? 0 : void 0; ... } }
//   var Moon$class = Moon;
import { declare, reference } from "../../ir/build";
import type * as IR from "../../ir/nodes";
import { walk } from "../../ir/traverse";
import { createVariable } from "../../ir/variables";
import { runsCodeWhenDefined } from "../../typescript";
import type { ClassSite } from "./site";

/** Gives the statement that has to follow the class, if there is one. */
export function keepName({ node, syntax, self, holder, module }: ClassSite): IR.Statement | undefined {
  if (!self || !holder) return undefined;
  const mentions: IR.Identifier[] = [];
  let isMentionedAnyway = false;
  walk(node, (part, parent) => {
    if (part.kind !== "Identifier" || part.variable !== self) return;
    if (!part.origin && parent?.kind === "Binary" && parent.left.kind === "Meta") mentions.push(part);
    else isMentionedAnyway = true;
  });
  const values = node.firstValues ?? new Map<never, never>();
  const tests = [...values].filter(([, value]) => typeof value !== "string" && value.zeroFor.includes(self.name));
  if (isMentionedAnyway || mentions.length + tests.length === 0) return undefined;

  let name = `${holder.name}$class`;
  while (module.file.text.includes(name)) name += "$";
  const alias = createVariable(name, "var", { isPinned: true, isCaptured: true });
  for (const mention of mentions) mention.variable = alias;
  for (const [field, value] of tests) {
    const zeroFor = (value as { zeroFor: string[] }).zeroFor.map((each) => (each === self.name ? name : each));
    // In `static origin = new this()` the variable is still undefined, and has no `prototype`.
    node.firstValues?.set(field, runsCodeWhenDefined(syntax) ? "undefined" : { zeroFor });
  }
  return { ...declare(alias, reference(holder)), keyword: "var" };
}

// What `wholeProgram` has to do with a method call that is kept: it would make the call direct, or it could not.
import type TS from "typescript";
import type * as IR from "../ir/nodes";
import { walk } from "../ir/traverse";
import type { Module } from "../ir/variables";
import { cached } from "../memo";
import type { Project } from "../program/project";
import type { Remedy } from "./fixes";
import { describeDoubt, type Advice } from "./unknown-callees";

export const WHOLE_PROGRAM: Required<Remedy> = {
  help: "Set 'wholeProgram', under which a method that nothing in the program overrides is called directly.",
  fix: { wholeProgram: true },
};
const IN_PACKAGE: Advice = { name: "openClass", text: "a subclass may override it, or an instance replace it" };

const indexes = new WeakMap<Module, Map<TS.Node | undefined, IR.Member>>();

function memberCalledBy(call: TS.Node, project: Project): IR.Member | undefined {
  const module = project.moduleOf(call.getSourceFile());
  const index = cached(indexes, module, () => {
    const members = new Map<TS.Node | undefined, IR.Member>();
    walk(module.root, (node) => {
      if (node.kind === "Call" && node.callee.kind === "Member") members.set(node.origin, node.callee);
    });
    return members;
  });
  return index.get(call);
}

/** `advice` is what the types say. A package's code has none, and then only the program's own members get any. */
export function withWholeProgram(project: Project, call: TS.Node, advice?: Advice): Advice | undefined {
  const { settings, members, publishes } = project;
  const isOfMember = !advice || advice.name === "openClass" || advice.name === "functionValue";
  const member = isOfMember && !publishes && settings.wholeProgram !== false && memberCalledBy(call, project);
  if (!member) return advice;
  const doubt = members.doubtAbout(member, "method");
  if (doubt && settings.wholeProgram) {
    const text = describeDoubt(project, "'wholeProgram' finds no single target, since it or its object", doubt);
    return { ...(advice ?? IN_PACKAGE), text };
  }
  if (settings.wholeProgram || !members.hasOnlyTarget(member, "method")) return advice ?? (doubt && IN_PACKAGE);
  // A narrower promise that would do comes first.
  const remedy = advice?.fix
    ? {}
    : { ...WHOLE_PROGRAM, help: [advice?.help ?? [], WHOLE_PROGRAM.help].flat().join(" ") };
  return { ...(advice ?? IN_PACKAGE), ...remedy, isDirectInWholeProgram: true };
}

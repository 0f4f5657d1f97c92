// Declares the variables that tested calls compare with. Until its declaration has run, each test fails.
//
//   class Vec { add(v) { ... } }
//   var Vec_add = /* @__PURE__ */ (() => Vec.prototype.add)();
import type TS from "typescript";
import { comparedIn } from "../../inline/fallback";
import { call, declare, returning } from "../../ir/build";
import { freshCopy } from "../../ir/copy";
import type * as IR from "../../ir/nodes";
import { rewriteNodes, walk } from "../../ir/traverse";
import type { Module, Variable } from "../../ir/variables";
import { declaresRequired } from "../../lift/common-js";
import { isDirective } from "../../lift/statements";
import { ts } from "../../typescript";
import { runFirst } from "../link/prologue";
import type { Project } from "../project";
import type { KnownMember } from "./members";

export function declareKnownMembers(root: IR.Block, module: Module, project: Project): void {
  const { known } = project.members;
  const used = new Set<Variable>();
  if (known.size > 0)
    walk(root, (node) => void (node.kind === "Identifier" && known.has(node.variable) && used.add(node.variable)));
  const { file } = module;
  // An import that the linker adds stands after one of the file's own.
  const lastImport = file.statements.findLast(isImporting)?.end ?? 0;
  const firstPlace = file.statements.find((_, index) => !isDirective(file.statements, index))?.pos ?? 0;
  for (const variable of used) {
    const { path, owner, definition } = known.get(variable) as KnownMember;
    const isAtHome = owner.module === module && definition.getSourceFile() === file;
    const end = isAtHome ? Math.max(definition.end, owner.declaration?.end ?? 0) : lastImport;
    const read = returning("arrow", [], freshCopy(path));
    // In an import cycle the class may not be there yet.
    if (!isAtHome) read.body = [{ kind: "Try", body: read.body, handler: { kind: "Catch", body: [] } }];
    const isLater = ({ anchor }: IR.Statement): boolean => !!anchor && anchor.pos >= Math.max(end, firstPlace);
    const index = root.body.findIndex(isLater);
    const value: IR.Call = { ...call(read, []), isDroppable: true };
    root.body = root.body.toSpliced(index < 0 ? root.body.length : index, 0, {
      ...declare(variable, value),
      keyword: "var",
    });
  }
  if (used.size > 0 && !project.settings.planned?.jit && !project.graph.mayBeEnteredEarly(file))
    shortenTests(root, used, (variable) => known.get(variable)?.owner.module === module);
}

/** An interpreter pays for each half of `method !== undefined && method === Vec_add`. No method is a new `{}`. */
function shortenTests(root: IR.Block, used: Set<Variable>, isAtHome: (variable: Variable) => boolean): void {
  const shortened = new Set<Variable>();
  rewriteNodes(root, (node) => {
    const known = comparedIn(node);
    if (!known || !used.has(known) || !isAtHome(known)) return undefined;
    shortened.add(known);
    return (node as IR.Logical).right;
  });
  const start = (variable: Variable): IR.Declare => ({
    ...declare(variable, { kind: "Object", properties: [] }),
    keyword: "var",
  });
  runFirst(root, [...shortened].map(start));
}

function isImporting(node: TS.Statement): boolean {
  return ts.isImportDeclaration(node) || ts.isImportEqualsDeclaration(node) || declaresRequired(node);
}

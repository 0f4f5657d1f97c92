// TypeScript's ES5 transformer asks the checker about each loop and name, and the checker knows only the source.
// Lowering leaves notes on the nodes that it builds, and the transformer's questions are answered from those first.
import type TS from "typescript";
import type * as IR from "../../ir/nodes";
import { declaredBy, walk } from "../../ir/traverse";
import type { Variable } from "../../ir/variables";
import { cached } from "../../memo";
import { isDecorated, targetOf, ts } from "../../typescript";
import { findCaptures, type AnyLoop, type Captures } from "./captures";

/** Parts of the compiler that its typings leave out. Both supported versions have them. */
interface EmitResolver {
  hasNodeCheckFlag(node: TS.Node, flag: number): boolean;
  isBindingCapturedByNode(part: TS.Node, declaration: TS.NamedDeclaration): boolean;
  isArgumentsLocalBinding(name: TS.Identifier): boolean;
  isDeclarationWithCollidingName(declaration: TS.Node): boolean;
  getReferencedDeclarationWithCollidingName(name: TS.Identifier): TS.Node | undefined;
  getReferencedValueDeclaration(name: TS.Identifier): TS.Node | undefined;
}
type CheckFlag = "LoopWithCapturedBlockScopedBinding" | "ContainsCapturedBlockScopeBinding" | "NeedsLoopOutParameter";

interface Note {
  /** On a loop. */
  needsFunction?: boolean;
  /** On a part of a loop's header. */
  captured?: Set<Variable>;
  /** On a name. */
  variable?: Variable;
  isAssignedInLoop?: boolean;
  isArguments?: boolean;
  /** On a class in a block. It cannot take a name from us, so TypeScript is told to find it one. */
  mayCollide?: boolean;
}

const notes = new WeakMap<TS.Node, Note>();

/** Each transformer makes new nodes, which point back at the old. */
function noteOn(start: TS.Node | undefined): Note | undefined {
  for (let node = start; node; node = (node as { original?: TS.Node }).original) {
    const note = notes.get(node);
    if (note) return note;
  }
  return undefined;
}

/** The file's own classes that leave their block as a `var`, and whose name some other variable has too. */
function classesThatMayCollide(root: IR.Node): TS.Node[] {
  const classes: IR.ClassDeclaration[] = [];
  const bearers = new Map<string, Set<Variable>>();
  walk(root, (node) => {
    if (node.kind === "Identifier") cached(bearers, node.variable.name, () => new Set()).add(node.variable);
    if (node.kind === "ClassDeclaration" && node.twin) classes.push(node);
  });
  return classes.flatMap(({ id: { variable }, value: { origin } }) => {
    const { parent } = origin;
    const isInBlock = ts.isBlock(parent) ? !ts.isFunctionLike(parent.parent) : ts.isCaseOrDefaultClause(parent);
    // An `eval` may read it by name, and TypeScript misses uses of a decorated class when it renames one.
    const canRename = !variable.isFixed && !isDecorated(origin);
    return isInBlock && canRename && bearers.get(variable.name)?.size !== 1 ? [origin] : [];
  });
}

export class ES5Notes {
  private readonly captures: Captures;
  private readonly assignedInLoops: Set<Variable>;

  constructor(root: IR.Node) {
    this.captures = findCaptures(root);
    this.assignedInLoops = new Set([...this.captures.loops.values()].flatMap(({ assigned }) => [...assigned]));
    for (const declaration of classesThatMayCollide(root)) notes.set(declaration, { mayCollide: true });
  }

  onName(name: TS.Identifier, variable: Variable): void {
    notes.set(name, { variable, isAssignedInLoop: this.assignedInLoops.has(variable) });
  }

  onArguments(name: TS.Node): void {
    notes.set(name, { isArguments: true });
  }

  onLoop(statement: TS.Statement, loop: AnyLoop): void {
    notes.set(statement, { needsFunction: !!this.captures.loops.get(loop)?.needsFunction });
  }

  /** Returns what to emit for the part. */
  onHeader<Part extends TS.ForInitializer>(part: Part, loop: IR.Loop, key: "init" | "test" | "update"): Part {
    let captured = this.captures.loops.get(loop)?.capturedIn.get(key);
    if (!captured) return part;
    // TypeScript runs such declarations in a function, and hands only the captured variables back to the loop.
    if (key === "init") captured = new Set(loop.init.flatMap(declaredBy));
    // What TypeScript makes of `a ?? b` does not point back at it, but this wrapper survives.
    const holder = ts.isVariableDeclarationList(part) ? part : ts.factory.createPartiallyEmittedExpression(part);
    notes.set(holder, { captured });
    return holder as Part;
  }

  hidesParameter(handler: IR.Catch): boolean {
    return this.captures.suspendingCatches.has(handler);
  }
}

/** Must run before TypeScript's own transformers are given `context`, since they fetch the resolver at once. */
export function answerFromNotes(context: TS.TransformationContext): void {
  if (targetOf(context.getCompilerOptions()) >= ts.ScriptTarget.ES2015) return;
  const source = context as unknown as { getEmitResolver(): EmitResolver };
  const checker = source.getEmitResolver();
  const flags = (ts as unknown as { NodeCheckFlags: Record<CheckFlag, number> }).NodeCheckFlags;
  const flagFromNotes = (node: TS.Node, flag: number): boolean | undefined => {
    if (flag === flags.LoopWithCapturedBlockScopedBinding) return noteOn(node)?.needsFunction;
    if (flag === flags.ContainsCapturedBlockScopeBinding) return noteOn(node)?.captured && true;
    return flag === flags.NeedsLoopOutParameter
      ? noteOn((node as TS.NamedDeclaration).name)?.isAssignedInLoop
      : undefined;
  };
  const resolver: EmitResolver = {
    ...checker,
    hasNodeCheckFlag: (node, flag) => flagFromNotes(node, flag) ?? checker.hasNodeCheckFlag(node, flag),
    isBindingCapturedByNode: (part, declaration) =>
      noteOn(part)?.captured?.has(noteOn(declaration.name)?.variable as Variable) ??
      checker.isBindingCapturedByNode(part, declaration),
    isArgumentsLocalBinding: (name) => noteOn(name)?.isArguments ?? checker.isArgumentsLocalBinding(name),
    isDeclarationWithCollidingName: (declaration) =>
      noteOn(declaration)?.mayCollide ?? checker.isDeclarationWithCollidingName(declaration),
    getReferencedDeclarationWithCollidingName(name) {
      const declaration = checker.getReferencedValueDeclaration(name);
      return noteOn(declaration)?.mayCollide ? declaration : checker.getReferencedDeclarationWithCollidingName(name);
    },
  };
  source.getEmitResolver = () => resolver;
}

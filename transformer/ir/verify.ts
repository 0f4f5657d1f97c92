// Checks what every pass may assume of a tree, so that a fault is found in the pass that made it.
import type * as IR from "./nodes";
import { printTree } from "./print";
import { declaredBy, forEachChild, forEachTarget, isStatementList, walk } from "./traverse";
import type { Variable } from "./variables";

/** The tests and the fuzzer set this. It about doubles the time of a build. */
export function isVerifying(): boolean {
  return !!process.env.TS_INLINABLE_VERIFY_IR;
}

/** The variables of enclosing functions that `root` uses. Throws if the tree is malformed or uses one not in `given`. */
export function verifyTree(root: IR.Node, step: string, given?: Set<Variable>): Set<Variable> {
  const verifier = new Verifier(given);
  try {
    verifier.visit(root, undefined);
    return verifier.free;
  } catch (error) {
    if (!(error instanceof Malformed)) throw error;
    throw new Error(`After ${step}, ${error.message}:\n${printTree(root)}\n`, { cause: error });
  }
}

class Malformed extends Error {}

class Verifier {
  readonly free = new Set<Variable>();
  private readonly seen = new Set<IR.Node>();
  private readonly declared = new Set<Variable>();
  private readonly visible = new Map<Variable, IR.Node>();
  private labels: IR.Node[] = [];

  constructor(private readonly given: Set<Variable> | undefined) {}

  visit(node: IR.Node, parent: IR.Node | undefined): void {
    if (this.seen.has(node)) throw new Malformed(`one ${node.kind} stands in two places`);
    this.seen.add(node);
    this.check(node, parent);

    const { labels } = this;
    if (node.kind === "Function") this.labels = [];
    else if ("label" in node && node.kind !== "Jump") this.labels = [...labels, node];
    const own = this.enter(headerOf(node, !parent));
    let listed: Variable[] = [];
    let listKey = "";
    forEachChild(node, (child, key) => {
      if (key !== listKey) {
        for (const variable of listed) this.visible.delete(variable);
        const isScope = isStatementList(node, key) && node.kind !== "Case";
        listed = isScope ? this.enter((node as IR.Block)[key as "body"].filter(isLexical)) : [];
        listKey = key;
      }
      this.visit(child, node);
    });
    for (const variable of [...own, ...listed]) this.visible.delete(variable);
    this.labels = labels;
  }

  private enter(declarations: IR.Node[]): Variable[] {
    return declarations.flatMap((declaration) =>
      declaredBy(declaration).filter((variable) => {
        if (this.visible.has(variable) && (!variable.isIntroduced || isHoisted(variable))) return false;
        if (variable.isIntroduced && !isHoisted(variable) && (this.declared.has(variable) || this.free.has(variable)))
          throw new Malformed(`'${variable.name}' is declared twice, or used outside its scope`);
        this.declared.add(variable);
        this.visible.set(variable, declaration);
        return true;
      }),
    );
  }

  private check(node: IR.Node, parent: IR.Node | undefined): void {
    if (node.kind === "Identifier") return this.checkUse(node.variable);
    if (node.kind === "Inlined" && node.body.at(-1)?.kind !== "Result")
      throw new Malformed("an expansion has no result");
    if (node.kind === "Result" && (parent?.kind !== "Inlined" || parent.body.at(-1) !== node))
      throw new Malformed("a result does not end an expansion");
    if (node.kind === "Jump") {
      const target = this.labels.find((outer) => (outer as IR.Loop).label === node.label);
      const isLoop = target?.kind === "Loop" || target?.kind === "ForEach";
      if (!target || (node.keyword === "continue" && !isLoop)) throw new Malformed(`a '${node.keyword}' has no target`);
    }
    if (node.kind !== "Assign" && node.kind !== "Update") return;
    forEachTarget(node.target, (target) => {
      if (target.kind !== "Identifier" || target.variable.isFixed) return;
      const declaration = this.visible.get(target.variable);
      if (declaration?.kind === "Declare" && declaration.keyword === "const")
        throw new Malformed(`the constant '${target.variable.name}' is assigned`);
    });
  }

  private checkUse(variable: Variable): void {
    const isLocal = !variable.module && !variable.isFixed && variable.kind !== "import";
    if (!isLocal || this.visible.has(variable)) return;
    if (this.declared.has(variable) || (this.given && !this.given.has(variable)))
      throw new Malformed(`'${variable.name}' is used outside its scope`);
    this.free.add(variable);
  }
}

function isHoisted({ kind }: Variable): boolean {
  return kind === "var" || kind === "parameter" || kind === "function";
}

function isLexical(node: IR.Node): boolean {
  return node.kind !== "ForEach" && !(node.kind === "Declare" && node.keyword === "var");
}

/** The declarations whose scope is the whole of `node`. */
function headerOf(node: IR.Node, isRoot: boolean): IR.Node[] {
  const hoisted: IR.Node[] = [];
  if (isRoot || node.kind === "Function" || node.kind === "Namespace") {
    walk(node, (inner) => {
      if ("keyword" in inner && inner.keyword === "var") hoisted.push(inner);
      return inner === node || (inner.kind !== "Function" && inner.kind !== "Namespace");
    });
  }
  if (node.kind === "Loop") return node.init.filter(isLexical);
  if (node.kind === "Switch") return node.cases.flatMap(({ body }) => body.filter(isLexical));
  return ["Function", "Catch", "ForEach", "Verbatim"].includes(node.kind) ? [node, ...hoisted] : hoisted;
}

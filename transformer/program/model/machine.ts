// What the parts of the abstract interpreter ask of one another. It follows a module's top level on our own model of
// its values, so none of the program's code ever reaches the engine.
import type TS from "typescript";
import type * as IR from "../../ir/nodes";
import { forEachChild, staticKey } from "../../ir/traverse";
import type { Variable } from "../../ir/variables";
import { cached } from "../../memo";
import type { Heap, Values } from "./heap";
import type { Operations } from "./operations";
import { builtin, type Code, type Scope, type Thing, type Value } from "./values";

export interface Machine {
  readonly heap: Heap;
  readonly operations: Operations;
  readonly later: { abandon(nodes: IR.Node[], scope: Scope): Values };
  readonly modules: Modules;
  /** The object behind each of TypeScript's namespaces and enums. */
  readonly namespaces: Map<Variable, Thing>;
  evaluate(node: IR.Expression, scope: Scope): Value;
  call(callee: Value, receiver: Value, args: Value[]): Value;
  /** Counts a step. False once the module has taken so many that its loops and calls are no longer followed. */
  spend(): boolean;
}

export interface Modules {
  /** What `require("./vec.js")` or `import("./vec.js")` gives. With `isCertain` false, it may run late or never. */
  loadedBy(node: IR.Verbatim, scope: Scope, isCertain: boolean): Value | undefined;
  /** The same for a `require` that goes by another name. */
  require(specifier: string, scope: Scope): Value;
  /** What a variable of a module that is not loaded may hold. */
  strangerFor(variable: Variable): Values;
  valueOfEnumMember(member: TS.EnumMember): string | number | undefined;
  /** Empty for the project's own code. */
  packageAt(place: TS.Node | undefined): string;
}

/** A function with no `prototype` that we track, unless it is a generator. */
export function closureOf(heap: Heap, code: Code, origin?: TS.Node): Thing {
  const made = heap.thing({ prototype: builtin("Function.prototype"), code, origin });
  if (code.body) heap.keys.noteFunction(made, code.body);
  if (!code.body?.isGenerator) return made;
  const { cell, closures } = cached(heap.generators, code.body.origin, () => {
    const prototype = heap.thing();
    return { prototype, closures: [], cell: heap.cell("prototype", { kind: "unknown", flow: heap.flowOf(prototype) }) };
  });
  closures.push(made);
  heap.attach(made, "prototype", { cell, isEnumerable: false, isWritable: true });
  return made;
}

export function isArgumentCount(node: IR.Node): boolean {
  return (
    node.kind === "Member" &&
    node.object.kind === "Meta" &&
    node.object.word === "arguments" &&
    staticKey(node.key) === "length"
  );
}

/** `arguments[0]` and the like count as `elements` too. */
type Word = IR.Meta["word"] | "elements";

const words = new WeakMap<IR.Node, Set<Word>>();

/** Whether the function, or an arrow function inside it, has the word. */
export function mentionsMeta(body: IR.FunctionNode | undefined, word: Word): boolean {
  return !!body && wordsIn(body).has(word);
}

function wordsIn(body: IR.FunctionNode): Set<Word> {
  return cached(words, body, () => {
    const found = new Set<Word>();
    const search = (node: IR.Node): void => {
      const isWritten = (node.kind === "Assign" || node.kind === "Update") && isArgumentCount(node.target);
      if (isWritten || (node.kind === "Meta" && node.word === "arguments")) found.add("elements");
      if (isArgumentCount(node)) found.add("arguments");
      else if (node.kind === "Meta") found.add(node.word);
      else if (node.kind !== "Function") forEachChild(node, search);
      else if (node.form === "arrow") for (const word of wordsIn(node)) found.add(word);
    };
    forEachChild(body, search);
    return found;
  });
}

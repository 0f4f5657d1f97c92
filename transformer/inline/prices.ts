// What an expansion will add to the output and save at run time, foreseen without making it.
import type * as IR from "../ir/nodes";
import { printedSize } from "../ir/printed-size";
import { isLeaf, walk } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { cached } from "../memo";
import { summaryOf } from "./summary";
import type { Callees } from "./world";

export interface Price {
  bytes: number;
  /** In calls saved. */
  gain: number;
  /** What it would remove goes only if the other calls that share it go too. */
  needsOthers: boolean;
}

export interface PricedCall {
  /** What names the callee, which goes with the call. */
  called: IR.Expression;
  args: IR.Call["args"];
}

/** An allocation costs as much as several calls, and a JIT removes it less often. */
export const GAIN_OF_MORE = 6;
/** Beside a loop, its call takes little of the time. */
export const GAIN_BESIDE_LOOP = 1 / 4;
/** How far a typical call is indented. */
const DEPTH = 2;
/** A line that holds an argument, and the name that stands for it. */
const TEMPORARY = 32;
const TYPICAL_NAME = 4;
/** The text that made an object and took it apart goes with it. */
const LEFT_OF_MORE = 0.75;
const LEAST_BYTES = 4;
/** How far down the callees are followed. */
const DEEPEST = 3;

/** The loop that an array method becomes, without its callback. */
export const PRICE_OF_LOOP: Price = { bytes: 150, gain: 2 * GAIN_OF_MORE, needsOthers: true };
/** Most instances are needed whole and so cost nothing. */
export const PRICE_OF_INSTANCE: Price = { bytes: 20, gain: 1, needsOthers: true };

export class Prices {
  private readonly sizes = new Map<IR.FunctionNode, Map<number, number>>();

  /** A call in a body is taken to be pasted with it if its callee has at most `largest` nodes, or is marked. */
  constructor(
    private readonly project: { resolver: Callees },
    private readonly largest: number,
  ) {}

  /** With `removesMore`, an object, a callback or a generator may go with the call. */
  of(body: IR.FunctionNode, isFinal: boolean, call: PricedCall, removesMore: boolean): Omit<Price, "needsOthers"> {
    const pasted = (isFinal ? this.bytesOf(body, 0) : ownBytes(body)) + bytesOfArguments(body, call.args);
    const bytes = pasted - (nameBytes(call.called) - TYPICAL_NAME);
    return {
      bytes: Math.max(LEAST_BYTES, removesMore ? bytes * LEFT_OF_MORE : bytes),
      gain: removesMore ? GAIN_OF_MORE : summaryOf(body, isFinal).hasLoop ? GAIN_BESIDE_LOOP : 1,
    };
  }

  private bytesOf(body: IR.FunctionNode, depth: number): number {
    const byDepth = cached(this.sizes, body, () => new Map<number, number>());
    return cached(byDepth, depth, () =>
      (depth < DEEPEST ? summaryOf(body).calls : []).reduce((bytes, { callee: called }) => {
        const { body: inner, obstacle, policy } = this.project.resolver.calleeOf(called, false) ?? {};
        if (!inner || inner === body || obstacle || policy?.inline === "never") return bytes;
        const isPasted = !!policy?.inline || summaryOf(inner).size <= this.largest;
        return bytes + (isPasted ? Math.max(0, this.bytesOf(inner, depth + 1)) : 0);
      }, ownBytes(body)),
    );
  }
}

function isExpression({ body }: IR.FunctionNode): boolean {
  return body.length === 1 && body[0].kind === "Return";
}

/** The body's text, less that of the call: a name, and each argument once. */
function ownBytes(body: IR.FunctionNode): number {
  const call = body.parameters.reduce((bytes, parameter) => bytes + printedSize(parameter) + 2, TYPICAL_NAME + 2);
  const [first] = body.body;
  if (isExpression(body)) return printedSize(first, DEPTH) - "return ;".length - call;
  // A last `return out;` leaves no line behind.
  const last = body.body.at(-1);
  const lines = last?.kind === "Return" && (!last.value || isLeaf(last.value)) ? body.body.slice(0, -1) : body.body;
  return printedSize({ kind: "Inlined", body: lines }, DEPTH) - call;
}

/** A name or a constant is repeated at each further use of its parameter. Anything else then needs a variable. */
function bytesOfArguments(body: IR.FunctionNode, args: IR.Call["args"]): number {
  const uses = new Map<Variable, number>();
  for (const statement of body.body)
    walk(
      statement,
      (node) => void (node.kind === "Identifier" && uses.set(node.variable, (uses.get(node.variable) ?? 0) + 1)),
    );
  return args.reduce((bytes, argument, index) => {
    const parameter = body.parameters.at(index);
    const repeats = parameter?.kind === "Identifier" ? (uses.get(parameter.variable) ?? 0) - 1 : 0;
    if (!parameter || repeats <= 0 || argument.kind === "Function") return bytes;
    const longer = printedSize(argument) - printedSize(parameter);
    return bytes + (isLeaf(argument) ? repeats * Math.max(0, longer) : TEMPORARY);
  }, 0);
}

/** In `a.plus(b).times(c)` the receiver stays. */
function nameBytes(called: IR.Expression): number {
  if (called.kind === "Member")
    return printedSize(called.key) + (isLeaf(called.object) ? printedSize(called.object) : 0);
  return isLeaf(called) ? printedSize(called) : 0;
}

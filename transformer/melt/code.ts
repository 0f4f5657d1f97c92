// The evaluator runs a flat list of instructions on registers, so that a path can stop anywhere and wait for others.
import type * as IR from "../ir/nodes";
import type { Variable } from "../ir/variables";

export type Register = number;

/** What a frame starts with. The boxes that its closure captured come next. */
export const [RECEIVER, ARGUMENTS, CALLEE, FIRST_BOX] = [0, 1, 2, 3];

export type Condition = "truthy" | "falsy" | "nullish" | "present" | "defined";

export type Operation =
  | "constant"
  | "copy"
  /** A name from outside. For a path it jumps if the whole is known, and otherwise does nothing. */
  | "outer"
  | "assignOuter"
  | "box"
  | "load"
  | "store"
  | "closure"
  /** Emits the author's own expression whole and jumps, unless it is given something that is known. */
  | "whole"
  | "object"
  | "define"
  | "defineAll"
  | "array"
  /** The elements of what is spread, as they are at this moment. */
  | "spread"
  /** One value for each element of an array pattern. */
  | "unpack"
  | "pick"
  | "pickRest"
  | "omit"
  | "get"
  | "set"
  | "delete"
  | "call"
  | "construct"
  | "super"
  | "operate"
  | "branch"
  | "jump"
  | "iterate"
  /** A loop is `enter`, `head`, its body, `turn` and `leave`. The `head` of a `for...of` jumps at the end. */
  | "enter"
  | "head"
  | "turn"
  | "leave"
  | "return"
  | "throw"
  | "unsupported";

export interface Instruction {
  operation: Operation;
  node: IR.Node;
  inputs: Register[];
  output?: Register;
  target?: number;
  /** The operator, the condition, or what is not supported. */
  word?: string;
  index?: number;
  /** Which inputs are spread. */
  spreads?: boolean[];
  /** The variable that each input stands for, or the one that is written. */
  variables?: Variable[];
  template?: Template;
  endsLoop?: boolean;
}

/** A function literal, with the variables whose boxes it takes along. */
export interface Template {
  node: IR.FunctionNode;
  captured: Variable[];
  /** It is written in the call that is being melted. */
  isAtSite: boolean;
  code(): Code;
}

let codeCount = 0;

export class Code {
  readonly number = codeCount++;
  private live: bigint[] | undefined;
  private readonly lists: Register[][] = [];

  constructor(
    readonly node: IR.FunctionNode,
    readonly instructions: Instruction[],
    readonly isAtSite: boolean,
    /** It has `arguments` or a rest parameter. */
    readonly takesAnyNumber: boolean,
  ) {}

  nameOf(register: Register): string | undefined {
    return this.instructions.find(({ operation, output }) => operation === "copy" && output === register)
      ?.variables?.[0].name;
  }

  /** The registers that may yet be read when the instruction is next. */
  liveAt(index: number): Register[] {
    if (this.lists[index]) return this.lists[index];
    const bits = (this.live ??= findLive(this.instructions))[index].toString(2);
    const registers: Register[] = [];
    for (let register = 0; register < bits.length; register++)
      if (bits[bits.length - 1 - register] === "1") registers.push(register);
    return (this.lists[index] = registers);
  }
}

const ENDS = new Set<Operation>(["jump", "turn", "return", "throw", "unsupported"]);

function findLive(instructions: Instruction[]): bigint[] {
  const live = new Array<bigint>(instructions.length + 1).fill(0n);
  const hasLoop = instructions.some(({ operation }) => operation === "turn");
  for (let hasChanged = true; hasChanged; hasChanged &&= hasLoop) {
    hasChanged = false;
    for (let index = instructions.length - 1; index >= 0; index--) {
      const { operation, inputs, output, target } = instructions[index];
      let bits = (ENDS.has(operation) ? 0n : live[index + 1]) | (target === undefined ? 0n : live[target]);
      if (output !== undefined) bits &= ~(1n << BigInt(output));
      for (const input of inputs) bits |= 1n << BigInt(input);
      hasChanged ||= bits !== live[index];
      live[index] = bits;
    }
  }
  return live;
}

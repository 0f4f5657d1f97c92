// What the parts of the compiler share while they turn one function into instructions.
import type * as IR from "../ir/nodes";
import { createVariable, type Variable } from "../ir/variables";
import type { Condition, Instruction, Operation, Register, Template } from "./code";
import { FIRST_BOX } from "./code";
import { UNDEFINED } from "./values";

/** Stands for `arguments`, which an arrow function captures as it does any variable. */
export const ARGUMENTS_VARIABLE = createVariable("arguments", "const");

/** Present for the code of the call that is being melted. */
export interface SiteCode {
  /** Whether the evaluator should look into the call, whatever it is given. */
  isPromising(node: IR.Call | IR.New): boolean;
}

export abstract class Assembler {
  readonly instructions: Instruction[] = [];
  /** The function's own variables, and those that it captured. */
  readonly registers = new Map<Variable, Register>();
  /** Their registers hold boxes. */
  readonly boxed = new Set<Variable>();
  private count: number;

  constructor(
    readonly root: IR.FunctionNode,
    captured: Variable[],
    readonly site: SiteCode | undefined,
  ) {
    captured.forEach((variable, index) => this.registers.set(variable, FIRST_BOX + index));
    for (const variable of captured) this.boxed.add(variable);
    this.count = FIRST_BOX + captured.length;
  }

  abstract expression(node: IR.Expression): Register;
  abstract templateOf(node: IR.FunctionNode): Template;
  /** For `super(...)`: gives `this` its value, and then its fields. */
  abstract afterSuper(object: Register, node: IR.Node): void;

  fresh(): Register {
    return this.count++;
  }

  add(operation: Operation, node: IR.Node, inputs: Register[] = [], details?: Partial<Instruction>): Instruction {
    const instruction: Instruction = {
      operation,
      node,
      inputs,
      output: details?.output,
      target: details?.target,
      word: details?.word,
      index: details?.index,
      spreads: details?.spreads,
      variables: details?.variables,
      template: details?.template,
      endsLoop: details?.endsLoop,
    };
    this.instructions.push(instruction);
    return instruction;
  }

  /** Adds an instruction that gives a value. */
  value(operation: Operation, node: IR.Node, inputs: Register[] = [], details?: Partial<Instruction>): Register {
    return (this.add(operation, node, inputs, details).output = this.fresh());
  }

  constant(node: IR.Literal = UNDEFINED): Register {
    return this.value("constant", node);
  }

  copy(from: Register, output: Register, node: IR.Node): void {
    this.add("copy", node, [from], { output });
  }

  branch(value: Register, word: Condition, node: IR.Node): Instruction {
    return this.add("branch", node, [value], { word });
  }

  /** Aims the jumps at the next instruction. */
  land(...jumps: Instruction[]): void {
    for (const jump of jumps) jump.target = this.instructions.length;
  }

  /** It stops an attempt only if some path gets here. */
  unsupported(node: IR.Node, word: string): Register {
    return this.value("unsupported", node, [], { word });
  }

  /** Starts a variable's life, with no value yet. */
  open(variable: Variable, node: IR.Node): void {
    if (!this.registers.has(variable)) this.registers.set(variable, this.fresh());
    if (this.boxed.has(variable)) this.add("box", node, [], { output: this.registers.get(variable) });
  }

  read(variable: Variable, node: IR.Node): Register {
    const register = this.registers.get(variable) as Register;
    if (this.boxed.has(variable)) return this.value("load", node, [register]);
    // `x + (x = 1)`
    return variable.isMutable || variable.kind === "var" ? this.value("copy", node, [register]) : register;
  }

  write(variable: Variable, value: Register, node: IR.Node): void {
    const register = this.registers.get(variable) as Register;
    const variables = [variable];
    if (this.boxed.has(variable)) this.add("store", node, [register, value], { variables });
    else this.add("copy", node, [value], { output: register, variables });
  }
}

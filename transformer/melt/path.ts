// One way through the code: its frames, the virtual objects that they lead to, and the residual block that it is in.
import type { Held, HeldCode, Outer } from "../inline/loaded";
import type * as IR from "../ir/nodes";
import type { Code } from "./code";
import type { PathFacts } from "./facts";
import type { Block } from "./graph";
import type { Place } from "./places";
import { current, type Dynamic, type Value, type Virtual } from "./values";

export interface Frame {
  code: Code;
  /** The instruction that is next, or the call that is under way. */
  next: number;
  /** The call, or the turn of the innermost loop in it. */
  place: Place;
  registers: (Value | undefined)[];
  outer: Outer;
  callee?: Held;
  /** For `new`: it gives its object unless it returns another. */
  constructs?: HeldCode;
}

/** A loop of the residual code. */
export interface OpenLoop {
  place: Place;
  before: Block;
  label: IR.Label;
  /** The state at the start of every turn. */
  frames: Frame[];
  /** By the value that a turn starts with, the variable that carries it over from the last. */
  carried: Map<Dynamic, Dynamic>;
}

export interface Path {
  frames: Frame[];
  facts: PathFacts;
  block: Block;
  loops: OpenLoop[];
}

export function positionOf({ frames }: Path): Place {
  const { place, next } = frames[frames.length - 1];
  return place.child(next);
}

/** The registers of a frame that may yet be read. */
export function liveIn(frames: Frame[], depth: number): number[] {
  const { code, next } = frames[depth];
  if (depth === frames.length - 1) return code.liveAt(next);
  const { output } = code.instructions[next];
  return code.liveAt(next + 1).filter((register) => register !== output);
}

/** A copy of all that is still needed. */
export function copyFrames(frames: Frame[]): Frame[] {
  const copies = new Map<Virtual, Virtual>();
  const copyOf = (given: Value): Value => {
    const value = current(given);
    if (value.kind !== "virtual") return value;
    let copy = copies.get(value);
    if (copy) return copy;
    copies.set(value, (copy = { ...value }));
    copy.items = value.items.map(copyOf);
    copy.prototype &&= copyOf(copy.prototype);
    if (value.fields) copy.fields = new Map();
    for (const [key, field] of value.fields ?? []) copy.fields?.set(key, copyOf(field));
    return copy;
  };
  return frames.map((frame, depth) => {
    const registers: Frame["registers"] = [];
    for (const register of liveIn(frames, depth)) {
      const value = frame.registers[register];
      registers[register] = value && copyOf(value);
    }
    return { ...frame, registers };
  });
}

export function copyPath({ frames, facts, loops }: Path, block: Block): Path {
  return { frames: copyFrames(frames), facts: facts.copy(), block, loops };
}

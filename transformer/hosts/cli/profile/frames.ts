// The one form that every tool's profile is read into.

export interface CallFrame {
  /** Empty for a function with no name, and for a script's own code. */
  functionName: string;
  url: string;
  /** Where the function starts in the code that ran, both from 0. Negative if the profile does not say. */
  lineNumber: number;
  columnNumber: number;
  /** What the profile itself holds of the script. */
  saved?: SavedScript;
}

export interface SavedScript {
  text?: string;
  map?: object;
}

export interface Tick {
  /** Of the code that ran, from 1. It is 0 where the engine did not know. */
  line: number;
  /** From 0. */
  column?: number;
  ticks: number;
}

export interface Frame {
  callFrame: CallFrame;
  caller?: Frame;
  /** The samples taken in it, their time, or the bytes that it allocated. */
  weight: number;
  ticks: Tick[];
}

export const COLLECTOR = "(garbage collector)";

/** The address of Hermes's bytecode, which has none. Its maps take it for one line, with a column for each byte. */
export const BYTECODE = "hermes:bytecode";

export function frameOf(callFrame: Partial<CallFrame>, caller?: Frame): Frame {
  return {
    callFrame: { functionName: "", url: "", lineNumber: -1, columnNumber: -1, ...callFrame },
    caller,
    weight: 0,
    ticks: [],
  };
}

/** The line and the column are from 1 here, as every tool gives them. */
export function addSample(frame: Frame, weight: number, line = 0, column = 0): void {
  frame.weight += weight;
  frame.ticks.push({ line, column: column > 0 ? column - 1 : undefined, ticks: weight });
}

/** `update` for `get update`, `World.update` and Firefox's `make/update`. Empty for a name that the engine made up. */
export function plainName({ functionName }: CallFrame): string {
  return /^[^(<]*?([\p{ID_Continue}$#]+)$/u.exec(functionName.replace(/.*\//, "").slice(-200))?.[1] ?? "";
}

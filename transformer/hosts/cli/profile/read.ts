// Reads a `.cpuprofile`, as Node, Chrome, Deno and React Native write it, or a sampled heap profile, into one form.
import fs from "node:fs";
import { parseJson } from "../../../json";
import { UserError } from "../user-error";

export interface CallFrame {
  functionName: string;
  url: string;
  /** Where the function starts in the code that ran, both from 0. */
  lineNumber: number;
  columnNumber: number;
}

export interface Frame {
  callFrame: CallFrame;
  caller?: Frame;
  /** The samples taken in it, or the bytes that it allocated. */
  weight: number;
  /** By line of the code that ran, from 1. */
  ticks: { line: number; ticks: number }[];
}

interface CpuNode {
  id: number;
  callFrame: CallFrame;
  hitCount?: number;
  children?: number[];
  parent?: number;
  positionTicks?: Frame["ticks"];
}

export interface HeapNode {
  callFrame: CallFrame;
  selfSize: number;
  children: HeapNode[];
}

function listOf<Item>(value: Item[] | undefined): Item[] {
  return Array.isArray(value) ? value : [];
}

export function readCpuProfile(fileName: string): Frame[] {
  const refuse = (why: string): UserError => new UserError(`Cannot read the profile '${fileName}': ${why}.`);
  let profile: { nodes?: CpuNode[]; samples?: number[] } | null;
  try {
    profile = parseJson(fs.readFileSync(fileName, "utf8")) as typeof profile;
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw refuse(
      code === "ENOENT"
        ? "there is no such file"
        : error instanceof SyntaxError
          ? "it is not JSON"
          : (error as Error).message,
    );
  }
  const nodes = listOf(profile?.nodes);
  if (nodes.length === 0 || !nodes.every((node) => typeof node?.callFrame?.functionName === "string"))
    throw refuse("it is no .cpuprofile. 'node --cpu-prof' writes one, and so does a browser's JavaScript profiler");

  const samples = listOf(profile?.samples);
  const frames = new Map<number | undefined, Frame>();
  for (const { id, callFrame, hitCount, positionTicks } of nodes) {
    const weight = samples.length > 0 ? 0 : Number(hitCount) || 0;
    const ticks = listOf(positionTicks).filter((tick) => tick?.line > 0 && tick.ticks > 0);
    frames.set(id, { callFrame: { ...callFrame, url: String(callFrame.url ?? "") }, weight, ticks });
  }
  for (const id of samples) {
    const frame = frames.get(id);
    if (frame) frame.weight++;
  }
  for (const { id, children, parent } of nodes) {
    const frame = frames.get(id) as Frame;
    frame.caller ??= frames.get(parent);
    for (const child of listOf(children)) Object.assign(frames.get(child) ?? {}, { caller: frame });
  }
  return [...frames.values()].filter(({ callFrame }) => callFrame.functionName !== "(idle)");
}

export function framesOfHeap(head: HeapNode): Frame[] {
  const frames = new Map<HeapNode, Frame>([[head, { callFrame: head.callFrame, weight: 0, ticks: [] }]]);
  for (const [node, caller] of frames)
    for (const child of node.children)
      frames.set(child, { callFrame: child.callFrame, caller, weight: child.selfSize, ticks: [] });
  return [...frames.values()];
}

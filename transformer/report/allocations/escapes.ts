// Says why an object of the finished code exists: where it escapes, and what would remove it.
import type TS from "typescript";
import { builtinName } from "../../analysis/builtins";
import { useOf } from "../../analysis/escape";
import { nameOf } from "../../inline/invocation";
import type * as IR from "../../ir/nodes";
import { rootObjectOf, walk } from "../../ir/traverse";
import type { Variable } from "../../ir/variables";
import { cached } from "../../memo";
import { whyKept } from "../calls";
import type { FinishedCode } from "../finished";
import { isCallSyntax, nameOfCallee, nameOfFunction } from "../names";
import type { Advice } from "../unknown-callees";
import type { Creation } from "./creations";
import type { Spot } from "./spots";

export interface Escape extends Advice {
  /** The use that needs the object. */
  at?: IR.Node;
}

const REUSE = "Make it once, outside this function, and reuse it.";
const HOIST = "Move it to the top level, and pass it the variables that it uses.";

export const FALLBACK = {
  text: "a call that stays in case the method is not the expected one",
  help: `For an array's method, trust: "types" leaves only the loop.`,
};

/** The `Function.prototype.call.call(method, receiver)` that we write ourselves. */
export function isFallback({ callee }: IR.Call | IR.New): boolean {
  return callee.kind === "Member" && !callee.origin && builtinName(rootObjectOf(callee)) === "Function";
}

export class Escapes {
  private readonly spots: Map<IR.Node, Spot>;
  /** A closure stands for the mentions inside it. */
  private readonly mentions = new Map<Variable, IR.Node[]>();
  private readonly locals = new Set<Variable>();

  constructor(
    private readonly code: FinishedCode,
    private readonly unit: IR.FunctionNode,
    spots: Spot[],
    private readonly isSimplified: boolean,
  ) {
    this.spots = new Map(spots.map((spot) => [spot.node, spot]));
    const note = (name: IR.Node, mention: IR.Node): void =>
      void (name.kind === "Identifier" && cached(this.mentions, name.variable, () => []).push(mention));
    for (const { node, parent } of spots) {
      const isName = parent.kind === "FunctionDeclaration" || ("target" in parent && parent.target === node);
      if (node.kind === "Function") walk(node, (inner) => note(inner, node));
      else if (!isName && parent !== unit) note(node, node);
      else if (node.kind === "Identifier" && parent.kind !== "Assign" && parent.kind !== "Update")
        this.locals.add(node.variable);
    }
  }

  /** The syntax that shows a use: its own, or else the nearest in the function. */
  placeOf(use: IR.Node): TS.Node | undefined {
    // An arrow function returns with no statement.
    const origin = use.origin ?? (use.kind === "Return" ? use.value?.origin : undefined);
    return origin ? this.code.project.packages.visiblePlaceOf(origin) : this.spots.get(use)?.here;
  }

  explain(node: IR.Node, { kind }: Creation): Escape {
    if (kind === "iterator") return this.whyIterated(node);
    if (!["Object", "Array", "New", "Function", "RegExp", "Verbatim", "Call"].includes(node.kind))
      return { name: "notTakenApart", text: "the language makes it for this syntax" };
    const escape = this.firstEscapeOf(node);
    const obstacle = node.kind === "New" && !node.known ? whyKept(this.code, node.origin) : undefined;
    if (escape) return kind === "closure" && escape.name !== "passed" ? { ...escape, help: HOIST } : escape;
    if (obstacle) return { ...obstacle, name: "notTakenApart" };
    if (node.kind !== "Object" && node.kind !== "Array" && !(node.kind === "New" && node.known))
      return { name: "notTakenApart", text: "it does not escape, but its kind is not taken apart", help: REUSE };
    return this.isSimplified
      ? {
          name: "notTakenApart",
          text: "it does not escape, but its fields could not be followed through every use",
          help: "Keep it in one 'const', and use only the fields that it is made with.",
        }
      : {
          name: "notTakenApart",
          text: "it does not escape, but nothing was inlined here, so the function is emitted as written",
          help: `Mark '${this.nameOfUnit}' /* @noAllocation */, which has it simplified, or use plain variables.`,
        };
  }

  private get nameOfUnit(): string {
    return this.unit.origin ? nameOfFunction(this.unit.origin) : "(anonymous)";
  }

  private readonly parentOf = (node: IR.Node): IR.Node => this.spots.get(node)?.parent ?? this.unit;

  private whyIterated(node: IR.Node): Escape {
    if (node.kind === "ForEach" && node.form === "in")
      return { name: "iterates", text: "it lists the keys at run time", help: "Name the keys, or use an array." };
    const isTrusted = this.code.project.settings.trust === "types";
    const help =
      node.kind !== "ForEach"
        ? "Read the elements by index."
        : isTrusted && this.isSimplified
          ? "Loop by index, or over a generator that is inlined."
          : `Loop by index. Under trust: "types", a function that is simplified does so for an array.`;
    return { name: "iterates", text: "what it walks is not known to be an array or an inlined generator", help };
  }

  private firstEscapeOf(creation: IR.Node): Escape | undefined {
    const values = new Set([creation]);
    const follow = (variable: Variable): void => this.mentions.get(variable)?.forEach((each) => values.add(each));
    const found: Escape[] = [];
    for (const value of values) {
      const holder = this.parentOf(value);
      if (value !== creation && value.kind === "Function") {
        const help = "Inline the calls of that closure, or pass it the fields that it needs.";
        found.push({ name: "captured", text: "a closure holds it", help, at: value });
      } else if (holder.kind === "FunctionDeclaration") follow(holder.id.variable);
      else {
        const use = useOf(value, this.parentOf);
        const user = this.parentOf(use.node);
        if (use.kind === "copy" && this.locals.has(use.target)) follow(use.target);
        else if (use.kind === "call")
          found.push(this.passedTo(this.parentOf(use.member) as IR.Call, "it is the receiver of"));
        else if (use.kind === "escape" && ["Logical", "Chain", "Pure"].includes(user.kind)) values.add(user);
        else if (use.kind === "escape" || use.kind === "copy") found.push(this.describe(use.node, user));
      }
    }
    // A use on the way to a throw seldom is what keeps it.
    return found.find(({ at }) => !this.spots.get(at as IR.Node)?.isThrowing) ?? found[0];
  }

  private describe(value: IR.Node, at: IR.Node): Escape {
    switch (at.kind) {
      case "Return": {
        const help = `Inline the calls of '${this.nameOfUnit}', or write the result into an object that the caller passes.`;
        return { name: "returned", text: "it is returned", help, at };
      }
      case "Suspend":
      case "Throw":
        return { name: "returned", text: `it is given to '${at.kind === "Throw" ? "throw" : at.operator}'`, at };
      case "Assign":
      case "Declare": {
        const where = at.target.kind === "Identifier" ? `'${at.target.variable.name}'` : "a property";
        const help = "Copy its fields into an object that is already there.";
        return at.target.kind === "Member" || at.target.kind === "Identifier"
          ? { name: "stored", text: `it is stored in ${where}`, help, at }
          : { name: "usedWhole", text: "a pattern takes it whole", at };
      }
      case "Property":
      case "Array":
        return { name: "stored", text: "it is a part of another object", help: "It goes if that one does.", at };
      case "Call":
      case "New":
        return this.passedTo(at, at.callee === value ? "it is called as" : "it is passed to");
      case "Member": {
        const help = "Use constant keys. /* @unroll */ on a loop makes its index one.";
        const text = at.object === value ? "it is used with a key that is not constant" : "it is used as a key";
        return { name: "usedWhole", text, help, at };
      }
      case "ForEach":
        return { name: "usedWhole", text: "a loop walks it", help: "Mark the loop /* @unroll */.", at };
      case "Binary":
        return { name: "usedWhole", text: `it is an operand of '${at.operator}'`, help: "Use its fields instead.", at };
      default:
        return { name: "usedWhole", text: "it is used as a whole", help: REUSE, at };
    }
  }

  private passedTo(call: IR.Call | IR.New, lead: string): Escape {
    if (isFallback(call)) return { name: "passed", text: `${lead} ${FALLBACK.text}`, help: FALLBACK.help, at: call };
    const name = call.origin && isCallSyntax(call.origin) ? nameOfCallee(call.origin) : nameOf(call);
    const callee = `'${call.kind === "New" ? "new " : ""}${name}'`;
    const kept = whyKept(this.code, call.origin);
    if (!kept) return { name: "passed", text: `${lead} ${callee}`, help: REUSE, at: call };
    return { name: "passed", text: `${lead} ${callee}, which is kept: ${kept.text}`, help: kept.help, at: call };
  }
}

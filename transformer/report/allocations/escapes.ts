// Says why an object of the finished code exists: where it escapes, and what would remove it.
import type TS from "typescript";
import { builtinName } from "../../analysis/builtins";
import { useOf } from "../../analysis/escape";
import { nameOf } from "../../inline/invocation";
import type * as IR from "../../ir/nodes";
import { find, rootObjectOf, walk } from "../../ir/traverse";
import type { Variable } from "../../ir/variables";
import { policyHolder } from "../../markers/targets";
import { cached } from "../../memo";
import { ts } from "../../typescript";
import { whyKept } from "../calls";
import { defaultedBy, describeDefault } from "../defaults";
import type { FinishedCode } from "../finished";
import { markerOn, trustTypes, type Remedy } from "../fixes";
import { unminified } from "../minified-names";
import { isCallSyntax, nameOfCallee, nameOfFunction } from "../names";
import type { Advice } from "../unknown-callees";
import type { Creation } from "./creations";
import type { Spot } from "./spots";

export interface Escape extends Advice {
  /** The use that needs the object. */
  at?: IR.Node;
  /** If the use only calls the object or a method of it, which. */
  called?: string | typeof ITSELF;
}

const ITSELF = Symbol("itself");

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
    const escapes = this.escapesOf(node);
    // A use on the way to a throw seldom is what keeps it.
    const escape = escapes.find(({ at }) => !this.spots.get(at as IR.Node)?.isThrowing) ?? escapes[0];
    const defaulted = this.defaultBehind(node);
    if (defaulted) return { name: escape?.name ?? "usedWhole", text: describeDefault(defaulted) };
    const hoisting = escapes.length > 0 && this.howToHoist(node, escapes);
    if (escape) return hoisting ? { ...escape, help: hoisting, fix: undefined } : escape;
    const obstacle = node.kind === "New" && !node.known ? whyKept(this.code, node.origin) : undefined;
    if (obstacle) return { ...obstacle, name: "notTakenApart" };
    if (node.kind !== "Object" && node.kind !== "Array" && !(node.kind === "New" && node.known))
      return { name: "notTakenApart", text: "it does not escape, but its kind is not taken apart" };
    if (this.isSimplified)
      return {
        name: "notTakenApart",
        text: "it does not escape, but its fields could not be followed through every use",
      };
    const text = "it does not escape, but nothing was inlined here, so the function is emitted as written";
    const help = `Mark '${this.nameOfUnit}' /* @noAllocation */, which has it simplified.`;
    return { name: "notTakenApart", text, ...this.marking(this.unit.origin, "@noAllocation", help) };
  }

  private get nameOfUnit(): string {
    return this.unit.origin ? nameOfFunction(this.unit.origin) : "(anonymous)";
  }

  private readonly parentOf = (node: IR.Node): IR.Node => this.spots.get(node)?.parent ?? this.unit;

  private marking(node: TS.Node | undefined, marker: string, help: string): Remedy {
    return this.code.isWritten(node) ? { help, fix: markerOn(policyHolder(node), marker, this.code.project) } : {};
  }

  /** Where an inlined call leaves the argument out, its default is made every time, like any other object. */
  private defaultBehind(node: IR.Node): ReturnType<typeof defaultedBy> {
    const defaulted = node.origin && defaultedBy(node.origin);
    for (let part = node; defaulted && part !== this.unit; part = this.parentOf(part)) {
      const holder = this.parentOf(part);
      if (holder.kind === "Default" || (holder.kind === "Conditional" && holder.isDefault)) return defaulted;
    }
    return undefined;
  }

  /**
   * One object in the place of many is the same program only if it has no state and nothing can keep it. With a shared
   * array, `all.push(pair(1), pair(2))` would hold the second pair twice.
   */
  private howToHoist(node: IR.Node, escapes: Escape[]): string | undefined {
    if (!this.code.isWritten(node.origin)) return undefined;
    if (node.kind === "RegExp") {
      const hasState = /[gy]\w*$/.test(node.origin.getText());
      const isOnlyMatched = escapes.every(({ called }) => called === "test" || called === "exec");
      return isOnlyMatched && !hasState ? "Make it a constant at the top level." : undefined;
    }
    if (node.kind !== "Function" || !escapes.every(({ called }) => called === ITSELF)) return undefined;
    // An argument is a copy, which misses what is assigned later.
    const isShared = (inner: IR.Node): boolean =>
      inner.kind === "Identifier" &&
      inner.variable.isMutable &&
      inner.variable.isCaptured &&
      !inner.variable.module &&
      inner.variable.kind !== "global";
    return find(node, isShared, true) ? undefined : "Move it to the top level, and pass it the variables that it uses.";
  }

  private whyIterated(node: IR.Node): Escape {
    const name = "iterates";
    if (node.kind === "ForEach" && node.form === "in") return { name, text: "it lists the keys at run time" };
    const text = "what it walks is not known to be an array or an inlined generator";
    const loop = this.code.isWritten(node.origin) && ts.isForOfStatement(node.origin) ? node.origin : undefined;
    const { project } = this.code;
    if (!loop || loop.awaitModifier || !project.checker.isArrayType(project.checker.getTypeAtLocation(loop.expression)))
      return { name, text };
    const trusting =
      this.isSimplified && trustTypes(`Set trust: "types", under which an array is walked by index.`, project);
    return { name, text, help: "Loop by index.", ...trusting };
  }

  private escapesOf(creation: IR.Node): Escape[] {
    const values = new Set([creation]);
    const follow = (variable: Variable): void => this.mentions.get(variable)?.forEach((each) => values.add(each));
    const found: Escape[] = [];
    for (const value of values) {
      const holder = this.parentOf(value);
      if (value !== creation && value.kind === "Function") {
        found.push({ name: "captured", text: "a closure holds it", at: value });
      } else if (holder.kind === "FunctionDeclaration") follow(holder.id.variable);
      else {
        const use = useOf(value, this.parentOf);
        const user = this.parentOf(use.node);
        // `report(hit = new Hit())`, which we write for an object that is made late.
        const isKeptForLater =
          !!creation.writtenAs &&
          user.kind === "Assign" &&
          user.target.kind === "Identifier" &&
          this.locals.has(user.target.variable);
        if (use.kind === "copy" && this.locals.has(use.target)) follow(use.target);
        else if (use.kind === "call")
          found.push({
            ...this.passedTo(this.parentOf(use.member) as IR.Call, "it is the receiver of"),
            called: use.key,
          });
        else if (use.kind === "escape" && (isKeptForLater || ["Chain", "Pure"].includes(user.kind))) values.add(user);
        else if (use.kind === "escape" || use.kind === "copy") found.push(this.describe(use.node, user));
      }
    }
    return found;
  }

  private describe(value: IR.Node, at: IR.Node): Escape {
    switch (at.kind) {
      case "Return":
        return { name: "returned", text: "it is returned", at };
      case "Suspend":
      case "Throw":
        return { name: "returned", text: `it is given to '${at.kind === "Throw" ? "throw" : at.operator}'`, at };
      case "Assign":
      case "Declare": {
        const { target } = at;
        if (target.kind === "Member") return { name: "stored", text: "it is stored in a property", at };
        return target.kind === "Identifier"
          ? { name: "stored", text: `it is stored in '${unminified(target.variable.name, target.origin)}'`, at }
          : { name: "usedWhole", text: "a pattern takes it whole", at };
      }
      case "Property":
      case "Array":
        return { name: "stored", text: "it is a part of another object", at };
      case "Call":
      case "New":
        return at.callee === value
          ? { ...this.passedTo(at, "it is called as"), called: at.kind === "Call" ? ITSELF : undefined }
          : this.passedTo(at, "it is passed to");
      case "Member": {
        if (at.object !== value) return { name: "usedWhole", text: "it is used as a key", at };
        const loop = ts.findAncestor(at.origin, (each) => ts.isForStatement(each) || ts.isFunctionLike(each));
        const help = "Mark the loop /* @unroll */, which makes its index constant.";
        const unrolling = loop && ts.isForStatement(loop) && this.marking(loop, "@unroll", help);
        return { name: "usedWhole", text: "it is used with a key that is not constant", ...unrolling, at };
      }
      case "ForEach": {
        const unrolling = this.marking(at.origin, "@unroll", "Mark the loop /* @unroll */.");
        return { name: "usedWhole", text: "a loop walks it", ...unrolling, at };
      }
      case "Binary":
        return { name: "usedWhole", text: `it is an operand of '${at.operator}'`, at };
      default:
        return { name: "usedWhole", text: "it is used as a whole", at };
    }
  }

  private passedTo(call: IR.Call | IR.New, lead: string): Escape {
    if (isFallback(call))
      return {
        name: "passed",
        text: `${lead} ${FALLBACK.text}`,
        ...trustTypes(FALLBACK.help, this.code.project),
        at: call,
      };
    const name = call.origin && isCallSyntax(call.origin) ? nameOfCallee(call.origin) : nameOf(call);
    const callee = `'${call.kind === "New" ? "new " : ""}${name}'`;
    const kept = whyKept(this.code, call.origin);
    if (!kept) return { name: "passed", text: `${lead} ${callee}`, at: call };
    const { text, help, fix } = kept;
    return { name: "passed", text: `${lead} ${callee}, which is kept: ${text}`, help, fix, at: call };
  }
}

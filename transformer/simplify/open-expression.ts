// Lifts the statements of expansions out of the expression around them, saving whatever that expression ran first.
import { commute, conversionLevel, effectsOf, NOTHING } from "../analysis/effects";
import type { Facts } from "../analysis/facts";
import { OBJECTS, onlyFalsyValueOf } from "../analysis/types";
import {
  assign,
  binary,
  bind,
  call,
  callBuiltin,
  conditional,
  declare,
  isNullish,
  literal,
  logical,
  negate,
  reference,
  resultOf,
  store,
  when,
} from "../ir/build";
import { snapshot } from "../ir/copy";
import type * as IR from "../ir/nodes";
import { isLogicalAssignment, mayStop } from "../ir/timing";
import { append, find, forEachChild, replaceChild, staticKey } from "../ir/traverse";
import { temporary } from "../ir/variables";
import { bindReceiver, callOn, stepsOf, spellOutChain } from "./chains";

export class Opener {
  /** `chosen` holds the expansions to lift, and every node on the way down to them. */
  constructor(
    private readonly chosen: Set<IR.Node>,
    private readonly facts: Facts,
  ) {}

  /** Appends to `out` what must run first, and returns what is left of `node`. */
  open(node: IR.Expression, out: IR.Statement[]): IR.Expression {
    if (!this.chosen.has(node)) return node;
    switch (node.kind) {
      case "Inlined":
        append(out, node.body.slice(0, -1));
        return resultOf(node).value;
      case "Logical":
        return this.openLogical(node, out);
      case "Conditional":
        return this.openConditional(node, out);
      case "Chain":
        return this.openChain(node, out);
      case "Assign":
        return this.openAssignment(node, out);
      case "Call":
        return this.openCall(node, out);
      default:
        this.openOperands(node, out);
        return node;
    }
  }

  /** Opens the operands in order. Each one before the last expansion is saved: `total + grow()` adds the old total. */
  private openOperands(node: IR.Node, out: IR.Statement[]): void {
    const operands: IR.Node[] = [];
    forEachChild(node, (child) => operands.push(child));
    const last = operands.findLastIndex((operand) => this.chosen.has(operand));
    operands.slice(0, last + 1).forEach((operand, index) => {
      const opened = this.open(operand as IR.Expression, out);
      const kept = index < last ? this.save(opened, node, out) : opened;
      if (kept !== operand) replaceChild(node, operand, kept);
    });
  }

  /** Runs `node` now, as `parent` would have, and returns a stand-in with no effects. */
  private save(node: IR.Node, parent: IR.Node, out: IR.Statement[]): IR.Node {
    const saved = (value: IR.Expression): IR.Expression => reference(bind(out, "value", value));
    const spread = (value: IR.Expression, isObject: boolean): IR.Expression => {
      const part: IR.Spread = { kind: "Spread", value };
      return saved(isObject ? { kind: "Object", properties: [part] } : { kind: "Array", elements: [part] });
    };
    if (node.kind === "Hole" || node.kind === "Function" || this.facts.isStable(node)) {
      // A stable variable may hold an object whose toString runs now.
      if (node.kind === "Hole" || !this.converts(parent, node)) return node;
    }
    switch (node.kind) {
      case "Spread":
        return { kind: "Spread", value: spread(node.value, parent.kind === "Object") };
      case "Property":
        node.key = this.save(node.key, node, out) as IR.Expression;
        node.value = this.save(withNameFromKey(node), node, out) as IR.Expression;
        return node;
      case "Slot":
        if (node.role === "spread") node.value = spread(node.value, !node.isChild);
        else if (!this.facts.isStable(node.value))
          node.value = reference(bind(out, node.role === "tag" ? "Tag" : "value", node.value));
        if (node.role === "tag" && node.value.kind === "Identifier") node.value.variable.isFixed = true;
        return node;
      default:
        return saved(this.converts(parent, node) ? converted(node as IR.Expression, parent) : (node as IR.Expression));
    }
  }

  private converts(parent: IR.Node, node: IR.Node): boolean {
    const isConverted =
      (parent.kind === "Template" && !parent.tag) || (parent.kind === "Property" && parent.key === node);
    return isConverted && conversionLevel(this.facts.promisedTypes.of(node)) !== NOTHING;
  }

  private openLogical(node: IR.Logical, out: IR.Statement[]): IR.Expression {
    // The result of `hit && expansion` is then no copy of hit, which would keep that from vanishing.
    const falsy = node.operator === "&&" && onlyFalsyValueOf(this.facts.types.of(node.left));
    if (falsy && this.chosen.has(node.right) && this.facts.types.of(node.left) & OBJECTS)
      return this.openConditional(conditional(node.left, node.right, falsy), out);
    node.left = this.open(node.left, out);
    if (!this.chosen.has(node.right)) return node;
    const outcome = temporary("value", { isMutable: true });
    const test =
      node.operator === "??"
        ? isNullish(outcome)
        : node.operator === "&&"
          ? reference(outcome)
          : negate(reference(outcome));
    const branch: IR.Statement[] = [];
    branch.push(store(outcome, this.open(node.right, branch)));
    out.push(declare(outcome, node.left), when(test, branch));
    return reference(outcome);
  }

  private openConditional(node: IR.Conditional, out: IR.Statement[]): IR.Expression {
    node.test = this.open(node.test, out);
    if (!this.chosen.has(node.then) && !this.chosen.has(node.otherwise)) return node;
    const outcome = temporary("value", { isMutable: true, isAlwaysAssigned: true });
    const [then, otherwise] = [node.then, node.otherwise].map((value) => {
      const branch: IR.Statement[] = [];
      branch.push(store(outcome, this.open(value, branch)));
      return branch;
    });
    out.push(declare(outcome), when(node.test, then, otherwise));
    return reference(outcome);
  }

  private openChain(node: IR.Chain, out: IR.Statement[]): IR.Expression {
    const skippable = stepsOf(node)
      .filter(mayStop)
      .flatMap((step): IR.Node[] => (step.kind === "Call" ? step.args : [step.key]));
    if (!skippable.some((part) => this.chosen.has(part))) {
      node.expression = this.open(node.expression, out);
      return node;
    }
    // `hooks.done?.(expansion)` loses its method's call, as in `openCall`.
    const first = stepsOf(node).findLast((step) => step.isOptional);
    if (first?.kind === "Call" && first.hasReceiver)
      first.standsFor ??= skippable.map((part) => this.wagerIn(part)).find(Boolean);
    // Spelling out moves nodes to new parents, so the way down to each expansion is marked again.
    const spelled = spellOutChain(node) as IR.Inlined;
    this.remark(spelled);
    for (const statement of spelled.body.slice(0, -1) as IR.Declare[]) {
      statement.value = this.open(statement.value as IR.Expression, out);
      out.push(statement);
    }
    return this.open(resultOf(spelled).value, out);
  }

  private remark(node: IR.Node): boolean {
    if (node.kind === "Function" || (node.kind === "Inlined" && this.chosen.has(node))) return this.chosen.has(node);
    let holds = false;
    forEachChild(node, (child) => (holds = this.remark(child) || holds));
    if (holds) this.chosen.add(node);
    else this.chosen.delete(node);
    return holds;
  }

  private openAssignment(node: IR.Assign, out: IR.Statement[]): IR.Expression {
    const { target, operator } = node;
    if (target.kind === "Member") this.openOperands(target, out);
    if (!this.chosen.has(node.value)) return node;
    if (target.kind === "Member") {
      // `list[i++] = grow()` picks the list and the index first.
      target.object = this.save(target.object, target, out) as IR.Expression;
      target.key = this.save(target.key, target, out) as IR.Expression;
    }

    const current = (): IR.Expression => ({ ...(snapshot(target) as IR.Expression), twin: undefined });
    if (isLogicalAssignment(node)) {
      const spelled = logical(current(), operator.slice(0, -1), assign(target, node.value));
      this.chosen.add(spelled).add(spelled.right).delete(target);
      return this.open(spelled, out);
    }
    if (operator === "=" || commute(effectsOf(target, this.facts), effectsOf(node.value, this.facts), this.facts)) {
      node.value = this.open(node.value, out);
      return node;
    }
    // `score += reset()` adds to the old score.
    const old = reference(bind(out, "old", current()));
    return { ...assign(target, binary(old, operator.slice(0, -1), this.open(node.value, out))), origin: node.origin };
  }

  private openCall(node: IR.Call, out: IR.Statement[]): IR.Expression {
    const { callee } = node;
    if (
      !node.hasReceiver ||
      callee.kind !== "Member" ||
      !node.args.some((argument) => this.chosen.has(argument)) ||
      this.facts.isStable(callee)
    ) {
      this.openOperands(node, out);
      return node;
    }
    if (hasFixedMethod(node, this.facts)) {
      this.openOperands(callee, out);
      callee.object = this.save(callee.object, callee, out) as IR.Expression;
      const holder = call(literal(undefined), node.args);
      this.openOperands(holder, out);
      return node;
    }
    // The call that was expanded is better than what follows, so an expansion that can be taken back is.
    const standsFor = node.args.map((argument) => this.wagerIn(argument)).find(Boolean);
    // In `speaker.say(replaceSpeaker())` the old method runs, on the old speaker.
    this.openOperands(callee, out);
    const receiver = bindReceiver(callee, out);
    const method = reference(bind(out, "method", callee));
    // Even when the method is missing, every argument runs before that throws.
    const holder = call(method, node.args);
    holder.args = node.args.map(
      (argument) => this.save(this.open(argument as IR.Expression, out), holder, out) as IR.Expression,
    );
    return { ...callOn(method, receiver, holder.args), origin: node.origin, standsFor };
  }

  private wagerIn(node: IR.Node): IR.Wager | undefined {
    return find(node, (part) => part.kind === "Inlined" && !!part.wager && this.chosen.has(part))?.wager;
  }
}

/** Whether `list.push` may be looked up after the arguments have run: it neither throws nor changes. */
export function hasFixedMethod({ callee }: IR.Call, { surroundings: { promises } }: Facts): boolean {
  if (callee.kind !== "Member" || callee.isOptional || !((staticKey(callee.key) ?? "") in Array.prototype))
    return false;
  return promises.isArray(callee.object) && promises.isPresent(callee.object);
}

/** In `{ [key]: class {} }` the class takes its name from the key, which a variable of ours would not give it. */
function withNameFromKey({ key, value }: IR.Property): IR.Expression {
  if (value.kind !== "Verbatim" || value.form !== "class" || value.self || value.name !== undefined) return value;
  const holder: IR.ObjectLiteral = {
    kind: "Object",
    properties: [{ kind: "Property", form: "value", key: snapshot(key), value }],
  };
  return { kind: "Member", object: holder, key: snapshot(key), isDecided: true };
}

function converted(value: IR.Expression, parent: IR.Node): IR.Expression {
  const empty = { cooked: "", raw: "" };
  if (parent.kind === "Template") return { kind: "Template", strings: [empty, empty], values: [value] };
  // A key may be a symbol, which only an object literal converts as a key.
  const holder: IR.ObjectLiteral = {
    kind: "Object",
    properties: [{ kind: "Property", form: "value", key: value, value: literal(0) }],
  };
  return { kind: "Member", object: callBuiltin("Reflect", "ownKeys", [holder]), key: literal(0) };
}

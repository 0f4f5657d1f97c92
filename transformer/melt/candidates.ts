// Which calls are worth an attempt. Ordinary code must pay next to nothing for the question.
import { builtinName } from "../analysis/builtins";
import { outcomesOf } from "../analysis/records";
import type { Held, Outer } from "../inline/loaded";
import type * as IR from "../ir/nodes";
import { find, rootObjectOf, staticKey, walk } from "../ir/traverse";
import { cached } from "../memo";
import { takesAnyNumber } from "./compile";

/** The calls of `a(x).b(y)(z)`, outermost first. Of `(test ? a(x) : c).b(y)` it takes a branch that is a call. */
export function chainOf(node: IR.Call): IR.Call[] {
  const chain: IR.Call[] = [];
  for (let step: IR.Node = node; ;) {
    if (step.kind === "Call") chain.push(step);
    if (step.kind === "Call") step = step.callee;
    else if (step.kind === "Member") step = step.object;
    else if (step.kind === "Conditional" && (step.then.kind === "Call" || step.otherwise.kind === "Call"))
      step = step.then.kind === "Call" ? step.then : step.otherwise;
    else return chain;
  }
}

/** `f.apply(self, [a, b])`, `f.bind(self, a)(b)` and `f.call(null, a)` are each a plain call. */
export function isIndirect(chain: IR.Call[]): boolean {
  const { callee, args } = chain[chain.length - 1];
  const key = callee.kind === "Member" ? staticKey(callee.key) : undefined;
  if (key === "bind") return chain.length === 2 && chain[0].callee === chain[1];
  return (
    chain.length === 1 && (key === "apply" ? args[1]?.kind === "Array" : key === "call" && args[0]?.kind === "Literal")
  );
}

/** What a name or a path of a module holds. */
export function heldBy(node: IR.Expression, outer: Outer): Held | undefined {
  const root = rootObjectOf(node);
  if (root.kind !== "Identifier" || root.variable.kind === "global") return undefined;
  const known = outer.valueOf(node as IR.Identifier | IR.Member);
  if (known || node.kind !== "Member" || node.key.kind !== "Literal") return known?.kind === "held" ? known : undefined;
  const owner = heldBy(node.object, outer);
  if (owner?.code && ["call", "apply", "bind"].includes(node.key.value as string)) return owner;
  for (let holder: typeof known | Held = owner; holder;) {
    const found = holder.type === "symbol" ? undefined : holder.own(String(node.key.value));
    if (found !== null) return found?.value?.kind === "held" ? found.value : undefined;
    const above = holder.prototype();
    holder = above?.kind === "held" ? above : undefined;
  }
  return undefined;
}

function isProgram({ kind }: IR.Node): boolean {
  return kind === "Function" || kind === "Object" || kind === "Array";
}

/** `head` is the function that the chain's first call runs. */
export function mayPay(chain: IR.Call[], head: Held): boolean {
  const { body, isMadeByCall } = head.code ?? {};
  if (!body || head.code?.class) return false;
  const args = chain.flatMap((call) => call.args);
  const { isVariadic, isRecursive, callsOthers, listed, indexed, split, loops } = traitsOf(head);
  const isWritten = args.some((each) => isProgram(each) || (each.kind === "Call" && each.args.some(isProgram)));
  if (isMadeByCall || isIndirect(chain) || (head.isInstalled && (isWritten || isVariadic || chain.length > 1)))
    return true;
  // Pasting alone deals with the rest of the project's own functions.
  if (isVariadic && (callsOthers || usesArgumentsObject(body))) return true;
  if (isVariadic && loops && args.every(({ kind }) => kind !== "Spread")) return true;
  if (chain.length > 1) return (isWritten || isVariadic || chain.length > 2) && isBuilder(head);
  if (indexed.some((place) => isTable(args[place]))) return true;
  if (split.some((place) => args[place]?.kind === "Literal")) return true;
  if (isRecursive) return args.some((each) => isData(each) || each.kind === "Call");
  // The keys of an object that is not written here stay unknown, and the idioms make a better loop over those.
  return listed.some((place) => (place < 0 ? args : args.slice(place, place + 1)).some(holdsData));
}

function isData(node: IR.Node): boolean {
  const isConstant = node.kind === "Identifier" && !!node.variable.module && !node.variable.isMutable;
  const kind = isConstant ? node.variable.initializer?.kind : node.kind;
  return kind === "Object" || (kind === "Array" && !isConstant);
}

function isTable(node: IR.Node | undefined): boolean {
  return node?.kind === "Object" && node.properties.some(({ value }) => value.kind === "Function");
}

function holdsData(node: IR.Node): boolean {
  return isData(node) || (node.kind === "Call" && node.args.some(holdsData));
}

function usesArgumentsObject(body: IR.FunctionNode): boolean {
  return body.parameters.at(-1)?.kind !== "Rest";
}

interface Traits {
  isVariadic: boolean;
  isRecursive: boolean;
  /** It calls something that it was given or has made. */
  callsOthers: boolean;
  /** The place of each parameter whose keys it walks, and -1 for any other object. */
  listed: number[];
  /** The places of those that it reads under a computed key, and of those that it splits as text. */
  indexed: number[];
  split: number[];
  /** It goes through its rest parameter. */
  loops: boolean;
}

const traits = new WeakMap<IR.FunctionNode, Traits>();

function traitsOf({ code }: Held): Traits {
  const body = code?.body as IR.FunctionNode;
  return cached(traits, body, () => {
    const found: Traits = {
      isVariadic: takesAnyNumber(body),
      isRecursive: false,
      callsOthers: false,
      listed: [],
      indexed: [],
      split: [],
      loops: false,
    };
    const rest = body.parameters.find((each) => each.kind === "Rest")?.target;
    const isRest = (node: IR.Node): boolean =>
      node.kind === "Identifier" && rest?.kind === "Identifier" && node.variable === rest.variable;
    const placeOf = (node: IR.Node | undefined): number =>
      body.parameters.findIndex(
        (each) => each.kind === "Identifier" && node?.kind === "Identifier" && each.variable === node.variable,
      );
    walk(body, (node) => {
      if (node.kind === "Identifier")
        found.isRecursive ||= node.variable === body.self || node.variable.initializer === body;
      found.loops ||= node.kind === "ForEach" ? isRest(node.source) : node.kind === "Member" && isRest(node.object);
      if (node.kind === "Member" && node.key.kind !== "Literal") found.indexed.push(placeOf(node.object));
      if (node.kind === "Member" && staticKey(node.key) === "split") found.split.push(placeOf(node.object));
      if (node.kind === "ForEach" && node.form === "in") found.listed.push(placeOf(node.source));
      if (node.kind !== "Call") return;
      const { callee } = node;
      if (/^(Object\.(keys|entries)|Reflect\.ownKeys)$/.test(builtinName(callee) ?? ""))
        found.listed.push(placeOf(node.args[0]));
      const isComputed =
        callee.kind === "Member" &&
        (callee.key.kind !== "Literal" || /^(apply|call|bind|\d+)$/.test(String(callee.key.value)));
      const isLocal =
        callee.kind === "Identifier" && !callee.variable.module && !["global", "import"].includes(callee.variable.kind);
      found.callsOthers ||=
        isComputed || isLocal || (node.args.some(({ kind }) => kind === "Spread") && !builtinName(callee));
    });
    return found;
  });
}

/** Pasting such a function, or the steps that it is given, only moves its work. */
export function isInterpreter(head: Held): boolean {
  return head.isInstalled && (!!head.code?.isMadeByCall || traitsOf(head).isVariadic);
}

const builders = new WeakMap<Held, boolean>();

/** Whether it may return a function or an object that it makes or that is loaded, or takes any number of arguments. */
export function isBuilder(callee: Held): boolean {
  const { body, outer, isMadeByCall } = callee.code ?? {};
  if (!body || !outer || builders.has(callee)) return !!builders.get(callee);
  builders.set(callee, false);
  const makes = (node: IR.Expression, depth = 0): boolean =>
    outcomesOf(node).some((outcome) => {
      if (isProgram(outcome)) return true;
      if (outcome.kind === "New") return !builtinName(outcome.callee);
      if (outcome.kind === "Call") {
        const inner = heldBy(outcome.callee, outer);
        return inner
          ? isBuilder(inner) && !traitsOf(inner).isVariadic
          : /^Object\.(assign|create|freeze)$/.test(builtinName(outcome.callee) ?? "");
      }
      const { initializer, module } =
        outcome.kind === "Identifier" ? outcome.variable : ({} as Partial<IR.Identifier["variable"]>);
      return initializer && !module
        ? depth < 4 && makes(initializer, depth + 1)
        : callee.isInstalled && !!heldBy(outcome, outer);
    });
  const builds =
    !!isMadeByCall ||
    traitsOf(callee).isVariadic ||
    !!find(body, (node) => node.kind === "Return" && !!node.value && makes(node.value));
  builders.set(callee, builds);
  return builds;
}

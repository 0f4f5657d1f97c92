import { expression, operand } from "./expressions.mjs";
import { iterable, literal } from "./literals.mjs";
import { pickReference } from "./scope.mjs";
import { ALWAYS } from "./syntax.mjs";

function argumentList(at, parameters) {
  const { dice } = at;
  const written = [];
  for (const [index, { kind, isOptional, isRest }] of parameters.entries()) {
    if (isOptional && dice.chance(0.35)) {
      if (index === parameters.length - 1) return written;
      written.push("void 0");
    } else if (dice.chance(0.06) && parameters.slice(index).every((later) => later.kind === "value")) {
      return [...written, `...${iterable(at)}`, ...dice.several(0, 1, () => expression(at, "value"))];
    } else if (isRest) {
      written.push(...dice.several(0, 3, () => expression(at, "value")));
    } else {
      written.push(kind === "callback" && dice.chance(0.7) ? literal(at, kind) : expression(at, kind));
    }
  }
  if (dice.chance(0.05)) written.push(expression(at, "value"));
  return written;
}

/** Another way to the same instance. An inliner finds methods by type, so the receiver is never a foreign object. */
function indirectReceiver(at, receiver) {
  return at.dice.pick([
    () => `(${expression(at, "value")}, ${receiver}).`,
    () => `(${operand(at, "value")} ? ${receiver} : null)?.`,
    () => `(${operand(at, "value")} ? ${receiver} : ${at.dice.chance(at.recklessness * 5) ? "null" : receiver})!.`,
  ])();
}

function marker({ dice }, callee) {
  if (callee.isUnmarkable) return "";
  if (dice.chance(callee.isPure ? 0.3 : 0.03)) return "/* @inline never */ ";
  if (callee.isMarked) return "";
  return dice.chance(0.9) ? ALWAYS : dice.pick(["/* @inline */ ", ""]);
}

export function call(at, { binding, text, receiver }) {
  const list = `(${argumentList(at, binding.parameters).join(", ")})`;
  if (binding.isMethod && !binding.name.startsWith("#") && at.dice.chance(0.3)) {
    return `${indirectReceiver(at, receiver)}${binding.name}${list}`;
  }
  return `${marker(at, binding)}${text}${at.dice.chance(0.02) ? "?." : ""}${list}`;
}

/** A call of a declared function that returns `kind`, or of any that returns data. */
export function callReturning(at, kind) {
  const fits = (binding) => (kind ? binding.returns === kind : !binding.isCoroutine);
  const callee = pickReference(at, (binding) => binding.kind === "function" && fits(binding));
  return callee && call(at, callee);
}

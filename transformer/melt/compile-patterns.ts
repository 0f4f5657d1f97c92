// Instructions for whatever is given a value: a name, a property or a pattern.
import { literal } from "../ir/build";
import { fieldKey } from "../ir/classes";
import type * as IR from "../ir/nodes";
import type { Assembler } from "./assembler";
import type { Register } from "./code";

export function compileKey(to: Assembler, key: IR.Expression): Register {
  if (key.kind !== "PrivateName") return to.expression(key);
  const name = fieldKey(key);
  return name === undefined ? to.unsupported(key, "a private name") : to.constant(literal(name));
}

export function assignName(to: Assembler, target: IR.Identifier, value: Register): void {
  const { variable } = target;
  if (!to.registers.has(variable)) return void to.add("assignOuter", target, [value]);
  // Each of these throws, or does nothing.
  const isFixed = variable.kind === "const" || variable.kind === "function" || target.isEarly;
  if (isFixed) to.unsupported(target, `an assignment to '${variable.name}'`);
  else to.write(variable, value, target);
}

/** With `declares`, the names get their first values. */
export function compilePattern(to: Assembler, target: IR.Pattern, value: Register, declares: boolean): void {
  switch (target.kind) {
    case "Identifier":
      return declares ? to.write(target.variable, value, target) : assignName(to, target, value);
    case "Default": {
      const chosen = to.value("copy", target, [value]);
      const skip = to.branch(value, "defined", target);
      to.copy(to.expression(target.value), chosen, target);
      to.land(skip);
      return compilePattern(to, target.target, chosen, declares);
    }
    case "ArrayPattern":
      return compileElements(to, target.elements, to.value("unpack", target, [value]), declares, false);
    case "ObjectPattern":
      return compileProperties(to, target, value, declares);
    default:
      // In `[a.b] = list` the object `a` is evaluated before the element is read.
      to.unsupported(target, "a pattern that assigns to a property");
  }
}

/** With `gathers`, a rest takes all further elements of the list. Otherwise that has been done. */
export function compileElements(
  to: Assembler,
  elements: IR.ArrayPattern["elements"],
  list: Register,
  declares: boolean,
  gathers: boolean,
): void {
  elements.forEach((element, index) => {
    if (element.kind === "Hole") return;
    const isRest = element.kind === "Rest";
    const value = to.value(isRest && gathers ? "pickRest" : "pick", element, [list], { index });
    compilePattern(to, isRest ? element.target : element, value, declares);
  });
}

function compileProperties(to: Assembler, pattern: IR.ObjectPattern, value: Register, declares: boolean): void {
  const [first] = pattern.properties;
  // `{ [key()]: a } = null` throws before the key is computed.
  if (!first || (first.kind === "PatternProperty" && first.key.kind !== "Literal"))
    return void to.unsupported(pattern, "a pattern that is empty or starts with a computed key");
  const keys: Register[] = [];
  for (const part of pattern.properties) {
    if (part.kind === "PatternProperty") keys.push(to.expression(part.key));
    const taken =
      part.kind === "Rest"
        ? to.value("omit", part, [value, ...keys])
        : to.value("get", part, [value, ...keys.slice(-1)]);
    compilePattern(to, part.target, taken, declares);
  }
}

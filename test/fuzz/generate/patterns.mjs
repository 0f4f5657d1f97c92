import { expression, target } from "./expressions.mjs";

/** A pattern for a record or a list, around one or two names or assignment targets. */
function pattern(at, kind, elements, hasRest = false) {
  const { dice } = at;
  const withDefault = (text) => (dice.chance(0.25) ? `${text} = ${expression(at, "value")}` : text);
  if (kind === "list") {
    const withHole = (text) => (dice.chance(0.12) ? `, ${text}` : text);
    const end = !hasRest && dice.allows("holes") && dice.chance(0.25) ? dice.pick([", ,", ", , ,"]) : "";
    return `[${elements.map(withDefault).map(withHole).join(", ")}${end}]`;
  }
  const keys = dice.pick(["xy", "xy", "yx", "xx"]);
  const properties = elements.map((text, index) => (text === keys[index] ? text : `${keys[index]}: ${text}`));
  return `{ ${properties.map(withDefault).join(", ")} }`;
}

export function assignmentPattern(at, kind) {
  const targets = at.dice.several(1, 2, () => target(at, "value")).filter(Boolean);
  return targets.length > 0 ? pattern(at, kind, targets) : undefined;
}

/** Reserves the names that a pattern for a `kind` will bind. They stay unready until `bindingPattern` is written. */
export function planPattern(at, kind, properties) {
  const declare = (partKind) => at.scope.declareAny(at.dice, { kind: partKind, ...properties });
  const values = at.dice.several(1, 2, () => declare("value"));
  const rest = kind !== "holder" && at.dice.chance(0.12) ? declare(kind) : undefined;
  return { kind, values, rest, bindings: rest ? [...values, rest] : values };
}

export function bindingPattern(at, { kind, values, rest, bindings }) {
  const names = values.map(({ name }) => name);
  let text = pattern(at, kind === "list" ? "list" : "record", names, !!rest);
  if (rest) text = text.replace(/ ?[\]}]$/, (closer) => `, ...${rest.name}${closer}`);
  for (const binding of bindings) binding.isReady = true;
  return kind === "holder" ? `{ inner: ${text} }` : text;
}

// Closures that outlive a call, and what only a second look after an expansion can see through.
import { call, callReturning } from "./calls.mjs";
import { expression } from "./expressions.mjs";
import { inNewScope, pickReference } from "./scope.mjs";
import { observation, statement } from "./statements.mjs";
import { braces } from "./syntax.mjs";

/** `const f = adder(2); f(n)`, with two calls that share what the closure holds. */
export function madeAndCalled(outer) {
  const factory = pickReference(outer, ({ returns }) => returns === "callback");
  if (!factory) return undefined;
  const at = { ...inNewScope(outer), depth: 1 };
  const name = `made${outer.nesting}`;
  const made = call(at, factory);
  at.scope.declare({ name, kind: "callback", isReady: true });
  const use = () => `console.log(${name}(${expression(at, "value")}));`;
  const again = at.dice.chance(0.5) ? use() : `for (let turn = 0; turn < 2; turn++) ${use()}`;
  return braces([`const ${name} = ${made};`, use(), statement(at), again]);
}

/** A record that a closure reads or writes, while it is also replaced, changed or let out. */
export function sharedRecord(outer) {
  const { dice } = outer;
  const at = { ...inNewScope(outer), depth: 1 };
  const fresh = () => callReturning(at, "record") ?? expression(at, "record");
  const [record, peek] = [`seen${outer.nesting}`, `peek${outer.nesting}`];
  const holder = dice.chance(0.7) && pickReference(at, ({ kind, isMutable }) => kind === "callback" && isMutable);
  const lines = [`let ${record} = ${fresh()};`];
  at.scope.declare({ name: record, kind: "record", isMutable: true, isReady: true });
  if (dice.chance(0.6)) lines.push(`for (let turn = 0; turn < 2; turn++) ${record} = ${fresh()};`);
  const closure = `() => ${record}.x${dice.pick(["", "", "++"])}`;
  lines.push(holder ? `${holder.text} = ${closure};` : `const ${peek} = ${closure};`);
  if (dice.chance(0.5)) lines.push(statement(at));
  if (at.returns === "record" && dice.chance(0.7)) return braces([...lines, `return ${record};`]);
  return braces([...lines, `${record}.x = 8;`, `console.log(${holder ? holder.text : peek}());`, observation(at, 2)]);
}

// Which arrays and records of a module are constant tables: frozen, or followed through every use and only ever read.
import { builtinName } from "../../analysis/builtins";
import { arrayCreationOf } from "../../analysis/local-arrays";
import { plainKeyOf } from "../../analysis/records";
import type { Entry, Table } from "../../analysis/surroundings";
import { startsEarly } from "../../inline/callee";
import { literal } from "../../ir/build";
import type * as IR from "../../ir/nodes";
import type { Variable } from "../../ir/variables";
import { cached } from "../../memo";
import { isVariable, type Resolver } from "./resolve";
import { findExposed, type Container } from "./table-uses";

const tables = new WeakMap<Variable, Table | undefined>();

export function tableOf(node: IR.Identifier | IR.Member, resolver: Resolver): Table | undefined {
  const variable = startsEarly(node) ? undefined : resolver.entityOf(node);
  if (!variable || !isVariable(variable) || !variable.module || variable.container) return undefined;
  const { initializer, kind, isFixed } = variable;
  if (kind !== "const" || isFixed || !initializer) return undefined;
  return cached(tables, variable, () => {
    const container = containerOf(initializer, resolver);
    return container && asTable(container, findExposed(variable, container, resolver), resolver);
  });
}

function containerOf(node: IR.Node, resolver: Resolver): Container | undefined {
  if (node.kind === "Call" && builtinName(node.callee) === "Object.freeze" && node.args.length === 1) {
    const inner = containerOf(node.args[0], resolver);
    return inner?.isTyped ? undefined : inner && { ...inner, isFrozen: true };
  }
  const parts = new Map<string, IR.Expression>();
  const array = arrayCreationOf(node, resolver.evaluate);
  if (array?.values && array.type !== "Array") {
    const values = array.values.map((value) => resolver.evaluate(value)?.value);
    if (!values.every((value) => typeof value === "number")) return undefined;
    const converted = (Reflect.get(globalThis, array.type) as Float64ArrayConstructor).from(values);
    converted.forEach((value, index) => parts.set(String(index), literal(value)));
    return { parts, inner: new Map(), length: array.length, isTyped: true };
  }
  if (array?.values) array.values.forEach((value, index) => parts.set(String(index), value));
  else if (node.kind !== "Object") return undefined;
  else {
    for (const property of node.properties) {
      const key = property.kind === "Property" && property.form === "value" ? plainKeyOf(property) : undefined;
      // A `valueOf` of its own is handed the record by mere arithmetic.
      if (key === undefined || key in Object.prototype) return undefined;
      parts.set(key, property.value);
    }
  }
  const inner = new Map<string, Container>();
  for (const [key, value] of parts) {
    const container = containerOf(value, resolver);
    if (container) inner.set(key, container);
  }
  return { parts, inner, length: array?.length };
}

function asTable(container: Container, exposed: Set<Container>, resolver: Resolver): Table | undefined {
  if (exposed.has(container) && !container.isFrozen) return undefined;
  const at = (key: string): Entry | undefined => {
    const [inner, value] = [container.inner.get(key), container.parts.get(key)];
    return inner ? asTable(inner, exposed, resolver) : value && resolver.evaluate(value);
  };
  return { length: container.length, at };
}

// Which arrays and records of a module are constant tables: frozen, or followed through every use and only ever read.
import type TS from "typescript";
import { builtinName } from "../../analysis/builtins";
import { arrayCreationOf } from "../../analysis/local-arrays";
import { plainKeyOf } from "../../analysis/records";
import type { Entry, Table } from "../../analysis/surroundings";
import { startsEarly } from "../../inline/callee";
import { literal } from "../../ir/build";
import type * as IR from "../../ir/nodes";
import type { Module, Variable } from "../../ir/variables";
import { cached } from "../../memo";
import { isVariable, type Resolver, type WithResolver } from "./resolve";

/** An array, a typed array or a record, as it is written. */
interface Container {
  origin?: TS.Node;
  parts: Map<string, IR.Expression>;
  /** The parts that are containers themselves. */
  inner: Map<string, Container>;
  length?: number;
  isTyped?: boolean;
  isFrozen?: boolean;
}

/** A package's variables outlive a program, and what its constants hold may not. */
const tables = new WeakMap<Resolver, Map<Variable, Table | undefined>>();

export function tableOf(node: IR.Identifier | IR.Member, { resolver, models }: WithResolver): Table | undefined {
  const variable = startsEarly(node) ? undefined : resolver.entityOf(node);
  if (!variable || !isVariable(variable) || !variable.module || variable.container) return undefined;
  const { initializer, kind, isFixed } = variable;
  if (kind !== "const" || isFixed || !initializer) return undefined;
  const known = cached(tables, resolver, () => new Map<Variable, Table | undefined>());
  return cached(known, variable, () => {
    const container = containerOf(initializer, resolver);
    const mayChange = ({ origin }: Container): boolean =>
      !!models.of(variable.module as Module).doubtAboutLiteral(origin);
    return container && asTable(container, mayChange, resolver);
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
    return { origin: node.origin, parts, inner: new Map(), length: array.length, isTyped: true };
  }
  if (array?.values) array.values.forEach((value, index) => parts.set(String(index), value));
  else if (node.kind !== "Object") return undefined;
  else {
    for (const property of node.properties) {
      const key = property.kind === "Property" && property.form === "value" ? plainKeyOf(property) : undefined;
      if (key === undefined) return undefined;
      parts.set(key, property.value);
    }
  }
  const inner = new Map<string, Container>();
  for (const [key, value] of parts) {
    const container = containerOf(value, resolver);
    if (container) inner.set(key, container);
  }
  return { origin: node.origin, parts, inner, length: array?.length };
}

function asTable(
  container: Container,
  mayChange: (container: Container) => boolean,
  resolver: Resolver,
): Table | undefined {
  if (!container.isFrozen && mayChange(container)) return undefined;
  const at = (key: string): Entry | undefined => {
    const [inner, value] = [container.inner.get(key), container.parts.get(key)];
    return inner ? asTable(inner, mayChange, resolver) : value && resolver.evaluate(value);
  };
  return { length: container.length, isPlainArray: container.length !== undefined && !container.isTyped, at };
}

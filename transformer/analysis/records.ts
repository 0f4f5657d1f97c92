// A record is an object whose fields are all in sight where it is made: a literal, or an instance of a known class.
import { resultOf } from "../ir/build";
import { fieldKey, isPrivateKey, memberOf } from "../ir/classes";
import type * as IR from "../ir/nodes";
import { find } from "../ir/traverse";

export interface Shape {
  isArray: boolean;
  keys: string[];
  /** The fields that hold a function which ignores `this`. */
  callable: string[];
  /** Those of them that are written as methods, and so can only be called. */
  methods: string[];
  instance?: Instance;
}

export interface Instance {
  known: IR.KnownClass;
  /** Every instance gets all of the keys, in their order. */
  isRegular: boolean;
  /** Present if it is made with no constructor, from this class's prototype. */
  maker?: IR.Expression;
  /** Present if the constructor only stores its arguments, so that it can be run again. */
  recipe?: {
    /** The field that each parameter goes to. */
    parameters: (string | undefined)[];
    /** The fields that take their argument as it is, with no default. */
    unchanged: string[];
  };
}

const MOST_FIELDS = 64;

export function fieldsOf(node: IR.Node): Map<string, IR.Expression> | undefined {
  if ((node.kind !== "Array" && node.kind !== "Object") || node.isRebuilt) return undefined;
  const parts = node.kind === "Array" ? node.elements : node.properties;
  if (parts.length > MOST_FIELDS) return undefined;
  const fields = new Map<string, IR.Expression>();
  for (const [index, part] of parts.entries()) {
    if (part.kind === "Spread" || part.kind === "Hole") return undefined;
    const key = part.kind === "Property" ? plainKeyOf(part) : String(index);
    if (key === undefined || fields.has(key)) return undefined;
    fields.set(key, part.kind === "Property" ? part.value : part);
  }
  return fields;
}

/** The key of a property whose value would mean the same in a variable. */
export function plainKeyOf({ form, key, value }: IR.Property): string | undefined {
  if (form === "prototype" || (form === "method" && !ignoresReceiver(value))) return undefined;
  // A function under a computed key takes its name from the key, which a variable would not give it.
  const needsKey =
    form === "value" && (value.kind === "Function" || value.kind === "Verbatim") && value.name === undefined;
  return needsKey ? undefined : fieldKey(key);
}

function ignoresReceiver(node: IR.Node): boolean {
  if (node.kind !== "Function" || node.form === "get" || node.form === "set") return false;
  const isSuper = (inner: IR.Node): boolean => inner.kind === "Meta" && inner.word === "super";
  return node.form === "arrow" || (!node.receiver && !node.dynamicScope && !find(node, isSuper, true));
}

/** `definitionOf` looks through a variable that holds a function. */
export function shapeOf(node: IR.Node, definitionOf = (value: IR.Node): IR.Node => value): Shape | undefined {
  const fields = fieldsOf(node);
  if (!fields) return undefined;
  const keysWhere = (test: (value: IR.Expression) => boolean): string[] =>
    [...fields].flatMap(([key, value]) => (test(value) ? [key] : []));
  const { instanceOf: known, maker } = node as Partial<IR.ObjectLiteral>;
  return {
    isArray: node.kind === "Array",
    keys: [...fields.keys()],
    callable: keysWhere((value) => ignoresReceiver(definitionOf(value))),
    methods: keysWhere((value) => value.kind === "Function" && value.form === "method"),
    instance: known && { known, isRegular: !!maker, maker },
  };
}

export function isSameShape(first: Shape, second: Shape): boolean {
  const isSameList = (list: "keys" | "callable" | "methods"): boolean =>
    first[list].length === second[list].length && first[list].every((key, index) => key === second[list][index]);
  return (
    first.isArray === second.isArray &&
    first.instance?.known === second.instance?.known &&
    !first.instance?.maker === !second.instance?.maker &&
    (["keys", "callable", "methods"] as const).every(isSameList)
  );
}

/** Whether listing the object gives exactly `keys`, each with a value that can stand alone. */
export function isListable({ methods, instance, keys }: Shape): boolean {
  return methods.length === 0 && (!instance || (instance.isRegular && !keys.some(isPrivateKey)));
}

/** The expressions of which one becomes the value of `node`. */
export function outcomesOf(node: IR.Expression): IR.Expression[] {
  if (node.kind === "Conditional") return [...outcomesOf(node.then), ...outcomesOf(node.otherwise)];
  return node.kind === "Inlined" ? outcomesOf(resultOf(node).value) : [node];
}

/** The same, looking through `ok && value` and `value ?? fallback` too. For guesses only: it leaves some out. */
export function usualOutcomesOf(node: IR.Expression): IR.Expression[] {
  if (node.kind === "Logical") return usualOutcomesOf(node.operator === "&&" ? node.right : node.left);
  return node.kind === "Conditional" || node.kind === "Inlined" ? outcomesOf(node).flatMap(usualOutcomesOf) : [node];
}

/** Whether `node` makes a record, or will once its spreads are spelled out. */
export function makesRecord(node: IR.Node): boolean {
  if (node.kind === "New") return !!node.known;
  return !!fieldsOf(node) || (node.kind === "Object" && node.properties.some(({ kind }) => kind === "Spread"));
}

export function holdsRecord(node: IR.Expression): boolean {
  return usualOutcomesOf(node).some(makesRecord);
}

/** Whether the value of `record[key]` is known without the object: a field, an array's length, or plainly absent. */
export function canRead(shape: Shape, key: string): boolean {
  if (shape.keys.includes(key)) return !shape.methods.includes(key);
  if (shape.isArray) return key === "length" || /^\d+$/.test(key);
  return !isPrivateKey(key) && !isInherited(shape, key);
}

export function isInherited({ instance }: Shape, key: string): boolean {
  return key in Object.prototype || (!!instance && !!memberOf(instance.known, key));
}

/** What one part of a pattern takes: a field, or for a rest element all that the others left. */
export interface Part {
  key: string | string[];
  target: IR.Pattern;
}

/** The parts of a pattern, if it can do without the object. */
export function partsOf(pattern: IR.Pattern, shape: Shape): Part[] | undefined {
  const parts: Part[] = [];
  if (pattern.kind === "ArrayPattern" && shape.isArray) {
    for (const [index, element] of pattern.elements.entries()) {
      if (element.kind === "Rest") parts.push({ key: shape.keys.slice(index), target: element.target });
      else if (element.kind !== "Hole") parts.push({ key: String(index), target: element });
    }
    return parts;
  }
  if (pattern.kind !== "ObjectPattern") return undefined;
  for (const property of pattern.properties) {
    const key =
      property.kind === "Rest"
        ? shape.keys.filter((left) => parts.every((part) => part.key !== left))
        : fieldKey(property.key);
    if (key === undefined || !(Array.isArray(key) ? isListable(shape) : canRead(shape, key))) return undefined;
    parts.push({ key, target: property.target });
  }
  return parts;
}

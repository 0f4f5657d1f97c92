// A record is an object or array literal with nothing in it but plain fields.
import { resultOf } from "../ir/build";
import type * as IR from "../ir/nodes";
import { staticKey } from "../ir/traverse";

export interface Shape {
  isArray: boolean;
  keys: string[];
  /** The nullish values that the variable may hold instead of a record. */
  absent?: IR.Primitive[];
}

const MOST_FIELDS = 64;

export function fieldsOf(node: IR.Node): Map<string, IR.Expression> | undefined {
  const parts = node.kind === "Array" ? node.elements : node.kind === "Object" ? node.properties : undefined;
  if (!parts || parts.length > MOST_FIELDS) return undefined;
  const fields = new Map<string, IR.Expression>();
  for (const [index, part] of parts.entries()) {
    if (part.kind === "Spread" || part.kind === "Hole" || (part.kind === "Property" && part.form !== "value"))
      return undefined;
    const key = part.kind === "Property" ? staticKey(part.key) : String(index);
    const value = part.kind === "Property" ? part.value : part;
    // A function under a computed key takes its name from the key, which a variable would not give it.
    const needsKey = (value.kind === "Function" || value.kind === "Verbatim") && value.name === undefined;
    if (key === undefined || fields.has(key) || needsKey) return undefined;
    fields.set(key, value);
  }
  return fields;
}

export function shapeOf(node: IR.Node): Shape | undefined {
  const fields = fieldsOf(node);
  return fields && { isArray: node.kind === "Array", keys: [...fields.keys()] };
}

/** The expressions of which one becomes the value of `node`. */
export function outcomesOf(node: IR.Expression): IR.Expression[] {
  if (node.kind === "Conditional") return [...outcomesOf(node.then), ...outcomesOf(node.otherwise)];
  return node.kind === "Inlined" ? outcomesOf(resultOf(node).value) : [node];
}

export function holdsRecordLiteral(node: IR.Expression): boolean {
  const outcomes = outcomesOf(node);
  return outcomes.some(fieldsOf) && outcomes.every((outcome) => outcome.kind === "Identifier" || fieldsOf(outcome));
}

/** Whether the value of `record[key]` is known without the object: a field, an array's length, or plainly absent. */
export function canRead(shape: Shape, key: string | undefined): key is string {
  if (key === undefined) return false;
  if (shape.keys.includes(key)) return true;
  return shape.isArray ? key === "length" || /^\d+$/.test(key) : !(key in Object.prototype);
}

/** The key that each part of a pattern reads, if the pattern can do without the object. */
export function partsOf(pattern: IR.Pattern, shape: Shape): [key: string, target: IR.Pattern][] | undefined {
  const parts: [string, IR.Pattern][] = [];
  if (pattern.kind === "ArrayPattern" && shape.isArray) {
    for (const [index, element] of pattern.elements.entries()) {
      if (element.kind === "Rest") return undefined;
      if (element.kind !== "Hole") parts.push([String(index), element]);
    }
    return parts;
  }
  if (pattern.kind !== "ObjectPattern") return undefined;
  for (const property of pattern.properties) {
    const key = property.kind === "Rest" ? undefined : staticKey(property.key);
    if (!canRead(shape, key)) return undefined;
    parts.push([key, property.target]);
  }
  return parts;
}

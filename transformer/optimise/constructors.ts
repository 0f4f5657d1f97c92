// Works each class's construction out once, into statements that end in a literal of the fields.
//
//   class P { z = 0; constructor(public x: number) { log(x); } }      (x) => { log(x); return { x, z: 0 }; }
import { fieldsOf, outcomesOf, shapeOf, type Instance, type Shape } from "../analysis/records";
import { NO_PROMISES } from "../analysis/surroundings";
import { assembleConstruction, refuse } from "../inline/construction";
import { Refusal } from "../inline/refusal";
import { sloppyReason, summaryOf } from "../inline/summary";
import type { World } from "../inline/world";
import { literal, reference } from "../ir/build";
import { fieldKey, isPrivateKey, memberOf } from "../ir/classes";
import type * as IR from "../ir/nodes";
import { isTargetOf, timingOf } from "../ir/timing";
import { boundVariables, find, forEachChild } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import type { Reason } from "../reasons";
import { Simplifier } from "../simplify/simplify";
import { plainSurroundings } from "./surroundings";

export interface Constructor {
  body: IR.FunctionNode;
  shape: Shape;
}

/** Expands the members that a constructor calls on `self`, and leaves every other call for the place where it lands. */
export type ExpandMembers = (body: IR.FunctionNode, self: Variable) => void;

/** The constructor, or why an instance has to be a real object. */
export function workOutConstructor(
  known: IR.KnownClass,
  expandMembers: ExpandMembers,
  world: World,
): Constructor | Reason {
  try {
    const { body, self, instance, definitions } = assembleConstruction(known);
    expandMembers(body, self);
    // With `tick = () => ++this.n` the closure would keep changing variables that the object's fields were copied from.
    const closure = find(body, (node) => node !== body && (node.kind === "Function" || node.kind === "Verbatim"));
    if (closure) refuse("its constructor makes a function, which may hold on to the object", closure);

    const { keys, isRegular } = keysWritten(body, known, self, definitions);
    const field = (key: IR.Expression, value: IR.Expression): IR.Property => ({
      kind: "Property",
      form: "value",
      key: { ...key },
      value,
    });
    instance.properties = keys.map((key) => field(key, literal(undefined)));
    const result: IR.ObjectLiteral = {
      kind: "Object",
      properties: keys.map((key) =>
        field(key, { kind: "Member", object: reference(self), key: { ...key }, isDecided: true }),
      ),
    };
    body.body.push({ kind: "Return", value: result });
    const shape = shapeOf(result);
    if (!shape) refuse("it has too many fields");

    // Whether the constructor can run twice must not depend on a promise.
    simplifyWithoutPromises(body, world);
    const last = body.body.at(-1);
    if (find(body, (node) => node.kind === "Object" && !!node.instanceOf))
      refuse(
        "its constructor lets other code see the object, may return another, or calls a method that cannot be inlined",
      );
    if (last?.kind !== "Return" || last.value !== result) refuse("its constructor never ends");
    const { sloppyWrite } = summaryOf(body, false);
    if (sloppyWrite) throw new Refusal(sloppyReason(sloppyWrite));
    const isOwnKey = (node: IR.Node): boolean => result.properties.some((part) => (part as IR.Property).key === node);
    const hidden = find(body, (node) => node.kind === "PrivateName" && !isOwnKey(node));
    if (hidden) refuse("its constructor uses a private name of another object", hidden);

    shape.instance = { known, isRegular, recipe: isRegular ? recipeOf(body, result) : undefined };
    return { body, shape };
  } catch (error) {
    if (error instanceof Refusal) return error.reason;
    throw error;
  }
}

export function simplifyWithoutPromises(body: IR.FunctionNode, world: World): Simplifier {
  const surroundings = { ...plainSurroundings(world), promises: NO_PROMISES };
  const simplifier = new Simplifier(body, surroundings, { ...world.settings, optimize: "speed" });
  simplifier.simplify();
  return simplifier;
}

/** Every key that may be written on the new object, in the order of the first writes. */
function keysWritten(
  body: IR.FunctionNode,
  known: IR.KnownClass,
  self: Variable,
  definitions: Set<IR.Node>,
): { keys: IR.Expression[]; isRegular: boolean } {
  const keys = new Map<string, IR.Expression>();
  const names = new Set([self]);
  const isSelf = (node: IR.Expression): boolean =>
    outcomesOf(node).some((value) => value.kind === "Identifier" && names.has(value.variable));
  let isRegular = true;
  const visit = (node: IR.Node, parent: IR.Node, isCertain: boolean): void => {
    forEachChild(node, (child, key) => visit(child, node, isCertain && timingOf(node, key) === "once"));
    const { target, value } =
      node.kind === "Declare" || node.kind === "Assign" ? node : { target: undefined, value: undefined };
    if (target?.kind === "Identifier" && value && isSelf(value)) names.add(target.variable);
    const isPlainStore = parent.kind === "Assign" && parent.operator === "=" && parent.target === node;
    const access =
      target?.kind === "Member" && node.kind === "Assign" && node.operator === "="
        ? target
        : isPlainStore
          ? undefined
          : node;
    if (access?.kind !== "Member" || !isSelf(access.object)) return;
    const key = fieldKey(access.key);
    if (key === undefined || keys.has(key) || memberOf(known, key) || key in Object.prototype) return;
    if (isPrivateKey(key) && !definitions.has(access)) refuse("a private field is used before it exists", access);
    if (access === node && !isTargetOf(parent, node)) return;
    keys.set(key, access.key);
    isRegular &&= isCertain && access !== node;
  };
  for (const statement of body.body) visit(statement, body, true);
  return { keys: [...keys.values()], isRegular };
}

/** How to make the same object again, if the constructor does nothing but store its arguments and constants. */
function recipeOf(body: IR.FunctionNode, result: IR.ObjectLiteral): Instance["recipe"] {
  if (body.parameters.some(({ kind }) => kind !== "Identifier") || body.body.length > 1) return undefined;
  const variables = body.parameters.flatMap(boundVariables);
  const recipe: Instance["recipe"] = { parameters: variables.map(() => undefined), unchanged: [] };
  for (const [key, value] of fieldsOf(result) ?? []) {
    if (value.kind === "Literal") continue;
    const given =
      value.kind === "Conditional" && value.isDefault && value.then.kind === "Literal" ? value.otherwise : value;
    const index = given.kind === "Identifier" ? variables.indexOf(given.variable) : -1;
    if (index < 0 || recipe.parameters[index] !== undefined) return undefined;
    recipe.parameters[index] = key;
    if (given === value) recipe.unchanged.push(key);
  }
  return recipe;
}

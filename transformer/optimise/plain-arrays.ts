// The receivers that are plain arrays with no holes, and stay so while a method runs. That takes no type and no promise.
//
//   ["x", "y"].forEach(f)        a literal
//   AXES.map(f)                  a constant table, or a local constant that is only read
//   [a, b].map(f).filter(g)      what a method makes of another
import { hidesArrayFromCallback, methodOf } from "../analysis/array-methods";
import { arrayCreationOf } from "../analysis/local-arrays";
import type * as IR from "../ir/nodes";
import type { Context } from "./context";

export interface PlainArray {
  length?: number;
  /** For a local constant, its elements if they are all constants too. */
  constants?: IR.Literal[];
}

export function plainReceiverOf(node: IR.Node, context: Context): PlainArray | undefined {
  const { locals, surroundings } = context;
  if (node.kind !== "Call" || node.callee.kind !== "Member" || !methodOf(node)) return undefined;
  const { object } = node.callee;
  let plain: PlainArray | undefined;
  if (object.kind === "Array") {
    const length = arrayCreationOf(object, () => undefined)?.length;
    plain = length === undefined ? undefined : { length };
  } else if (object.kind === "Call") {
    const makesArray = ["map", "filter", "flatMap"].includes(methodOf(object) ?? "");
    plain = makesArray && plainReceiverOf(object, context) ? {} : undefined;
  } else if (object.kind === "Identifier" && !object.isEarly) {
    const table = surroundings.tableOf(object);
    const values = locals.fixedArrays.get(object.variable);
    const constants = values?.every((value) => value.kind === "Literal") ? values : undefined;
    plain = table?.isPlainArray ? { length: table.length } : values && { length: values.length, constants };
  }
  const bodyOf = (callback: IR.Expression): IR.Node | undefined => {
    const callee = locals.calleeOf(callback, false);
    return callee?.obstacle ? undefined : callee?.body;
  };
  return plain && hidesArrayFromCallback(node, bodyOf) ? plain : undefined;
}

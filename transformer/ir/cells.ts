// A cell lets code that cannot name a variable read and assign it: `cell().value`.
import { assign, call, declareFunction, getterOf, member, property, reference, returning, setterOf } from "./build";
import type * as IR from "./nodes";
import type { Variable } from "./variables";

/** A function declaration is hoisted, so in an import cycle the cell is ready as early as the bodies that use it. */
export function cellFunction(name: Variable, variable: Variable): IR.FunctionDeclaration {
  const [getter, setter] = [getterOf(variable, "get"), setterOf(variable, "set")];
  const isWritable = variable.kind !== "import" && !(variable.isReactive && variable.kind === "const");
  const accessors: IR.ObjectLiteral = {
    kind: "Object",
    properties: (isWritable ? [getter, setter] : [getter]).map((accessor) => property("value", accessor)),
  };
  // V8 keeps a literal with accessors as a dictionary, a hundred times slower, unless it is a prototype.
  const cell: IR.ObjectLiteral = {
    kind: "Object",
    properties: [{ ...property("__proto__", accessors), form: "prototype" }],
  };
  const value = returning("function", [], { ...assign(member(reference(name), "cell"), cell), operator: "??=" });
  return declareFunction(name, value);
}

export function throughCell(cell: IR.Expression): IR.Member {
  return member(call(cell, []), "value");
}

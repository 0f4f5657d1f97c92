// All that `new C(...)` does, as one function: it makes a literal for `this`, and runs each constructor and field on it.
import { superCallIn } from "../analysis/unassigned-fields";
import { assign, declare, evaluate, literal, reference } from "../ir/build";
import { ancestryOf } from "../ir/classes";
import type * as IR from "../ir/nodes";
import { boundVariables, find, walk } from "../ir/traverse";
import { temporary, type Variable } from "../ir/variables";
import { because, type Reason } from "../reasons";
import { rewriteStatements } from "../simplify/pass";
import { bindArguments } from "./bind-arguments";
import { instantiate } from "./instantiate";
import { lowerReturns } from "./lower-returns";
import { Refusal } from "./refusal";
import { summaryOf } from "./summary";

export interface Construction {
  /** It returns nothing yet. */
  body: IR.FunctionNode;
  self: Variable;
  /** The literal that stands for `this`. It has no keys yet. */
  instance: IR.ObjectLiteral;
  /** The stores that make each private field exist. */
  definitions: Set<IR.Node>;
}

/** Throws a refusal if some part cannot run in another function's frame. */
export function assembleConstruction(known: IR.KnownClass): Construction {
  const instance: IR.ObjectLiteral = { kind: "Object", properties: [], instanceOf: known };
  const self = temporary("self");
  const definitions = new Set<IR.Node>();

  const adopt = (original: IR.FunctionNode): IR.FunctionNode => {
    const body = instantiate(original);
    walk(body, (node) => {
      if (node.kind === "Identifier" && node.variable === body.receiver) node.variable = self;
    });
    return body;
  };
  const setField = (key: IR.Literal | IR.PrivateName, value: IR.Expression): IR.Statement => {
    const target: IR.Member = { kind: "Member", object: reference(self), key: { ...key }, isDecided: true };
    definitions.add(target);
    return evaluate({ ...assign(target, value), isDecided: true });
  };
  const fieldsOfClass = ({ fields }: IR.KnownClass): IR.Statement[] =>
    fields.map(({ key, initializer }) => {
      if (initializer) refuseIf(summaryOf(initializer).frameObstacle ?? summaryOf(initializer).copyObstacle);
      return setField(
        key,
        initializer ? ((adopt(initializer).body[0] as IR.Return).value as IR.Expression) : literal(undefined),
      );
    });

  const run = (owner: IR.KnownClass, args: IR.Call["args"]): IR.Statement[] => {
    refuseIf(owner.obstacle);
    const { base, construct } = owner;
    if (!construct) {
      const first = base ? run(base, args) : bindArguments([], args).operands;
      return [...first, ...fieldsOfClass(owner)];
    }
    const body = adopt(construct);
    const superAt = base ? body.body.findIndex(superCallIn) : -1;
    const superArguments = base ? checkedSuperArguments(body, superAt, self) : [];
    if (base) body.body[superAt] = evaluate({ kind: "Array", elements: superArguments });
    const { frameObstacle, copyObstacle } = summaryOf(body, false);
    refuseIf(frameObstacle ?? copyObstacle);
    // `if (!(this instanceof C)) return new C()` folds away. Any other result is left as a use that the object cannot lose.
    rewriteStatements(body, (statement) => {
      if (statement.kind !== "Return" || !statement.value) return undefined;
      const isSelf = statement.value.kind === "Identifier" && statement.value.variable === self;
      return [isSelf ? { kind: "Return" } : { kind: "Throw", value: reference(self) }];
    });
    walk(body, (node) => void (node.kind === "Identifier" && node.variable === self && (node.isEarly = false)));

    const originals = construct.parameters.flatMap(boundVariables);
    const copies = body.parameters.flatMap(boundVariables);
    const parameterFields = owner.parameterFields.map((original) => {
      const copy = Object.assign(copies[originals.indexOf(original)], { isPinned: false, isFixed: false });
      return setField(literal(original.name), reference(copy, original.declaration));
    });
    const fields = fieldsOfClass(owner);
    const { operands, parameters } = bindArguments(body.parameters, args);
    const [early, late] = owner.setsFieldsFirst ? [fields, parameterFields] : [[], [...parameterFields, ...fields]];
    const statements = base
      ? [
          ...parameters,
          ...body.body.slice(0, superAt),
          ...run(base, superArguments),
          ...early,
          ...late,
          ...body.body.slice(superAt + 1),
        ]
      : [...early, ...parameters, ...late, ...body.body];
    return [...operands, evaluate(lowerReturns(statements, owner.name))];
  };

  const first = ancestryOf(known).find(({ construct }) => construct)?.construct;
  const parameters = (first?.parameters ?? []).map((parameter): IR.Pattern => {
    const named = parameter.kind === "Default" ? parameter.target : parameter;
    const variable = temporary(named.kind === "Identifier" ? named.variable.name : "given", { kind: "parameter" });
    return parameter.kind === "Rest" ? { kind: "Rest", target: reference(variable) } : reference(variable);
  });
  const args = parameters.map((parameter): IR.Expression | IR.Spread => {
    const value = reference(boundVariables(parameter)[0]);
    return parameter.kind === "Rest" ? { kind: "Spread", value } : value;
  });
  const statements = [declare(self, instance), ...run(known, args)];
  const body: IR.FunctionNode = {
    kind: "Function",
    form: "arrow",
    parameters,
    body: statements,
    isStrict: first?.isStrict ?? true,
    origin: first?.origin ?? known.declaration,
  };
  return { body, self, instance, definitions };
}

/** Before `super(...)` has returned, `this` throws, and so does leaving the constructor. */
function checkedSuperArguments(body: IR.FunctionNode, superAt: number, self: Variable): IR.Call["args"] {
  const isTooEarly = (node: IR.Node): boolean =>
    node.kind === "Return" || (node.kind === "Identifier" && node.variable === self);
  if (
    superAt < 0 ||
    [...body.parameters, ...body.body.slice(0, superAt + 1)].some((part) => find(part, isTooEarly, true))
  )
    refuse("its constructor does not plainly begin with 'super(...)'", body);
  return ((body.body[superAt] as IR.ExpressionStatement).value as IR.Call).args;
}

function refuseIf(reason: Reason | undefined): void {
  if (reason) throw new Refusal(reason);
}

export function refuse(text: string, cause?: IR.Node): never {
  throw new Refusal(because("objectIsNeeded", text, cause?.origin));
}

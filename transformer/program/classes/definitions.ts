// Recognises a call that only gives an object a field, by running it on symbols. Each compiler has a helper of its own:
//
//   function define(object, key, value) {
//     return key in object ? Object.defineProperty(object, key, { value, writable: true, ... }) : (object[key] = value);
//   }
import type TS from "typescript";
import type { World } from "../../inline/world";
import type * as IR from "../../ir/nodes";
import { staticKey } from "../../ir/traverse";
import type { Variable } from "../../ir/variables";
import type { WithModels } from "../model/models";

const OBJECT = Symbol("the object");
const VALUE = Symbol("the field's value");
/** That of an ordinary field which holds the value. */
const DESCRIPTOR = Symbol("descriptor");
const FLAGS = ["configurable", "enumerable", "writable"];
const MOST_STEPS = 200;

type Value = IR.Primitive | symbol;
type Names = Map<Variable, Value>;

class Unfollowed extends Error {}

/** A quick look at a constructor's text. */
export function mayHavePlaceholders(syntax: TS.Node): boolean {
  return /= ?(void 0|undefined|null)\b|\(this, ?["']/.test(syntax.getText());
}

/** For `define(this, "key", value)`, where the key is either missing from the object and its prototypes, or plain data. */
export function definitionIn(
  call: IR.Call,
  project: WithModels,
  world: World,
): { key: string; value?: IR.Expression } | undefined {
  const [, name, last, extra] = call.args;
  if (name?.kind !== "Literal" || typeof name.value !== "string" || last?.kind === "Spread" || extra) return undefined;
  const key = name.value;
  const isDescriptor = last?.kind === "Object" && isDefineProperty(call.callee, project);
  const value = isDescriptor ? valueOfDescriptor(last) : last;
  if (isDescriptor && !value) return undefined;
  const onlyDefines = (isPresent: boolean): boolean => {
    const run = new Run(key, isPresent, project, world);
    try {
      run.call(call, [OBJECT, key, isDescriptor ? DESCRIPTOR : VALUE]);
    } catch (error) {
      if (error instanceof Unfollowed) return false;
      throw error;
    }
    return run.stores === 1;
  };
  return onlyDefines(false) && onlyDefines(true) ? { key, value } : undefined;
}

function isDefineProperty(callee: IR.Expression, { models }: WithModels): boolean {
  const value = models.ofProgram.valueOf(callee);
  return value?.kind === "builtin" && value.name === "Object.defineProperty";
}

function valueOfDescriptor({ properties }: IR.ObjectLiteral): IR.Expression | undefined {
  const parts = new Map(
    properties.map((part) => [part.kind === "Property" && part.form === "value" && staticKey(part.key), part.value]),
  );
  const isSet = (flag: string): boolean => {
    const value = parts.get(flag);
    // A minifier writes `!0`.
    const isNegated = value?.kind === "Unary" && value.operator === "!";
    const inner = isNegated ? value.operand : value;
    return inner?.kind === "Literal" && !!inner.value !== isNegated;
  };
  return properties.length === FLAGS.length + 1 && FLAGS.every(isSet) ? parts.get("value") : undefined;
}

class Run {
  stores = 0;
  private steps = 0;

  constructor(
    private readonly key: string,
    private readonly isPresent: boolean,
    private readonly project: WithModels,
    private readonly world: World,
  ) {}

  call({ callee }: IR.Call, args: Value[]): Value {
    if (isDefineProperty(callee, this.project)) {
      this.store(args[0], args[1], args[2] === DESCRIPTOR ? VALUE : undefined);
      return OBJECT;
    }
    const found = callee.kind === "Identifier" ? this.world.calleeOf(callee, false) : undefined;
    const code = found?.obstacle ? undefined : found?.body;
    if (!code || code.isAsync || code.isGenerator) throw new Unfollowed();
    const names: Names = new Map();
    for (const [index, parameter] of code.parameters.entries()) this.assign(parameter, args[index], names, true);
    return this.execute(code.body, names)?.result;
  }

  private store(object: Value, key: Value, value: Value): void {
    if (object !== OBJECT || key !== this.key || value !== VALUE) throw new Unfollowed();
    this.stores++;
  }

  private assign(target: IR.Pattern, value: Value, names: Names, isNew = false): void {
    if (target.kind === "Member")
      this.store(this.evaluate(target.object, names), this.evaluate(target.key, names), value);
    else if (target.kind === "Identifier" && (isNew || names.has(target.variable))) names.set(target.variable, value);
    else throw new Unfollowed();
  }

  private execute(statements: IR.Statement[], names: Names): { result: Value } | undefined {
    for (const statement of statements) {
      if (statement.kind === "Return") return { result: statement.value && this.evaluate(statement.value, names) };
      if (statement.kind === "Expression") this.evaluate(statement.value, names);
      else if (statement.kind === "Declare" && statement.value)
        this.assign(statement.target, this.evaluate(statement.value, names), names, true);
      else if (statement.kind === "If") {
        const exit = this.execute(this.constant(statement.test, names) ? statement.then : statement.otherwise, names);
        if (exit) return exit;
      } else throw new Unfollowed();
    }
    return undefined;
  }

  /** Nothing may depend on the field's value, which is about to change. */
  private constant(node: IR.Expression, names: Names): IR.Primitive {
    const value = this.evaluate(node, names);
    if (typeof value === "symbol") throw new Unfollowed();
    return value;
  }

  private evaluate(node: IR.Node, names: Names): Value {
    if (this.steps++ > MOST_STEPS) throw new Unfollowed();
    switch (node.kind) {
      case "Literal":
        return node.value;
      case "Identifier":
        if (names.has(node.variable)) return names.get(node.variable);
        break;
      case "Object": {
        const value = valueOfDescriptor(node);
        if (value && this.evaluate(value, names) === VALUE) return DESCRIPTOR;
        break;
      }
      case "Call":
        return this.call(
          node,
          node.args.map((each) => this.evaluate(each, names)),
        );
      case "Assign": {
        // The target's operands would have to run first.
        if (node.operator !== "=" || (node.target.kind === "Member" && node.value.kind !== "Identifier")) break;
        const value = this.evaluate(node.value, names);
        this.assign(node.target, value, names);
        return value;
      }
      case "Conditional":
        return this.evaluate(this.constant(node.test, names) ? node.then : node.otherwise, names);
      case "Logical": {
        if (node.operator === "??") break;
        const left = this.constant(node.left, names);
        return !!left === (node.operator === "||") ? left : this.evaluate(node.right, names);
      }
      case "Unary":
        if (node.operator === "typeof") return typeof this.constant(node.operand, names);
        if (node.operator === "!") return !this.constant(node.operand, names);
        break;
      case "Binary":
        return this.evaluateBinary(node, names);
    }
    throw new Unfollowed();
  }

  private evaluateBinary({ operator, left, right }: IR.Binary, names: Names): Value {
    const [first, second] = [this.evaluate(left, names), this.evaluate(right, names)];
    if (operator === ",") return second;
    if (operator === "in" && first === this.key && second === OBJECT) return this.isPresent;
    if (typeof first === "string" && typeof second === "string") {
      if (operator === "+") return first + second;
      if (/^[!=]==?$/.test(operator)) return (first === second) === operator.startsWith("=");
    }
    throw new Unfollowed();
  }
}

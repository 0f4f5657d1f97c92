// Names each expression that may be computed once for several uses: a read of a data field, or a pure call,
// which is one of a `readnone` function or of `Math` on numbers. Two with the same key have the same value, as long as nothing that they read has changed in between.
import { reference } from "../ir/build";
import { fieldKey } from "../ir/classes";
import type * as IR from "../ir/nodes";
import { isTargetOf, usesAsReference } from "../ir/timing";
import { isLeaf } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { cached } from "../memo";
import { costlyMathOf } from "./builtins";
import type { Facts } from "./facts";
import { OBJECTS, TYPE } from "./types";

/** `Settings.current = next` and `arguments[0] = next` are stores to fields, and yet they change a variable. */
function isAlsoProperty(variable: Variable, facts: Facts): boolean {
  const { kind, isFixed, exportName, module } = variable;
  const isOpen = isFixed || kind === "import" || exportName !== undefined || !!module?.isScript;
  return (
    kind === "global" ||
    (isOpen && !!facts.surroundings.promises.convertsQuietly && !facts.isStable(reference(variable)))
  );
}

export class ValueKeys {
  private readonly numbers = new Map<object, number>();
  private readonly paths = new Map<IR.Node, string | false>();

  constructor(private readonly facts: Facts) {}

  /** Undefined unless `node` is a load or a pure call whose value `parent` takes. */
  ofUse(node: IR.Node, parent: IR.Node): string | undefined {
    if (node.kind === "Pure") return this.ofCall(node);
    // At the top level a variable is no faster than a field.
    if (this.facts.root.kind !== "Function") return undefined;
    if (node.kind === "Call") return this.ofMath(node);
    if (node.kind !== "Member") return undefined;
    return isTargetOf(parent, node) || usesAsReference(parent, node) ? undefined : this.of(node);
  }

  of(node: IR.Node): string | undefined {
    switch (node.kind) {
      case "Literal": {
        const text = Object.is(node.value, -0) ? "-0" : String(node.value);
        return `${typeof node.value} ${text.length} ${text}`;
      }
      case "Identifier":
        return node.isEarly || isAlsoProperty(node.variable, this.facts) ? undefined : this.numberOf(node.variable);
      case "PrivateName":
        return JSON.stringify(fieldKey(node));
      case "Member":
        return cached(this.paths, node, () => this.ofPath(node) ?? false) || undefined;
      case "Binary":
        return this.ofOffset(node);
      default:
        return undefined;
    }
  }

  private ofPath(node: IR.Member): string | undefined {
    const object = node.isOptional ? undefined : this.of(node.object);
    const access = object ? this.facts.surroundings.promises.dataAccess(node) : undefined;
    const key = access && !access.mayBeGetter ? this.of(node.key) : undefined;
    return key && `${object}[${key}]`;
  }

  /** The `i + 1` of `points[i + 1]`. */
  private ofOffset({ left, operator, right }: IR.Binary): string | undefined {
    if ((operator !== "+" && operator !== "-") || left.kind === "Binary" || right.kind !== "Literal") return undefined;
    const base = this.facts.promisedTypes.of(left) === TYPE.number ? this.of(left) : undefined;
    return base && `(${base} ${operator} ${this.of(right)})`;
  }

  private ofCall({ callee, inputs, mayTakeObjects }: IR.Pure): string | undefined {
    // `+list` changes when the list does.
    if (mayTakeObjects && inputs.some((input) => this.facts.types.of(input) & OBJECTS)) return undefined;
    const keys = inputs.map((input) => this.of(input));
    return keys.includes(undefined) ? undefined : `${this.numberOf(callee)}(${keys.join()})`;
  }

  /** Given an object, it would run a `valueOf` each time. */
  private ofMath(node: IR.Call): string | undefined {
    const { facts } = this;
    const name = facts.survey.hasRepeatableCalls && facts.isStable(node.callee) && costlyMathOf(node);
    if (!name || !node.args.every((given) => isLeaf(given) && facts.types.of(given) === TYPE.number)) return undefined;
    const keys = node.args.map((given) => this.of(given));
    return keys.includes(undefined) ? undefined : `${name}(${keys.join()})`;
  }

  private numberOf(thing: object): string {
    return String(cached(this.numbers, thing, () => this.numbers.size));
  }
}

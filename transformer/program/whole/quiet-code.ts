// Whether code that runs with no call in sight is quiet: it stores to no field, and to no variable but its own.
// Members are followed by name, so `this.format()` is quiet only if every `format` is.
import type TS from "typescript";
import { builtinName, isBuiltin, MATH } from "../../analysis/builtins";
import type * as IR from "../../ir/nodes";
import { find, staticKey, variablesDeclaredIn } from "../../ir/traverse";
import type { Module } from "../../ir/variables";
import { cached } from "../../memo";
import { ts } from "../../typescript";
import { builtin, type Thing } from "../model/values";
import { TO_PRIMITIVE, type Hidden, type HiddenCode } from "./hidden-code";
import { chainOf, NO_STRING, type Hierarchy } from "./hierarchy";
import type { OutsideNames } from "./outside-names";

/** These change nothing, unless one of their parts does. */
const QUIET_KINDS = new Set<IR.Node["kind"]>([
  ...(["Function", "Literal", "PrivateName", "Logical", "Conditional", "Chain", "Array", "Return", "If"] as const),
  ...(["Block", "Loop", "Jump", "Switch", "Case", "Expression", "Throw", "Default"] as const),
]);

/** `[list] + 1` calls the array's `join`. */
const CONVERTING = ["valueOf", "toString", "join"];

/** The methods of numbers, strings and arrays with which a `toString` is usually written. */
const FORMATTING = /^(toString|toFixed|toPrecision|padStart|padEnd|toUpperCase|toLowerCase|repeat|slice|join|map)$/;

/** The built-in `toString` of an error, a pattern or an array reads these. */
const READ_BY_BUILT_INS = ["name", "message", "source", "flags", "length"];

export interface Program {
  hierarchy: Hierarchy;
  outside: OutsideNames;
  modules: Map<TS.SourceFile, Module>;
  hidden: HiddenCode;
}

/** Whether its instances inherit from no built-in but `Object`. */
export function isPlainPrototype(prototype: Thing): boolean {
  return chainOf(prototype).at(-1)?.prototype === builtin("Object.prototype");
}

export class QuietCode {
  private readonly reads = new Map<string | undefined, boolean>();
  /** The functions that the question in hand has come to. It fails as a whole if one of them does. */
  private readonly asked = new Set<IR.FunctionNode>();

  constructor(private readonly program: Program) {}

  /** The accessors that a key may lead to. With none, any key. */
  accessorsOf(key: string | undefined): Hidden[] {
    const { hierarchy, hidden } = this.program;
    const named = key === undefined ? [...hidden.byKey.values()].flat() : (hidden.byKey.get(key) ?? []);
    const mayBeComputed =
      hidden.unnamed.length > 0 && (key === undefined || hierarchy.doubtAboutKey(key) || hierarchy.mayBeAccessor(key));
    return [...named, ...(mayBeComputed ? hidden.unnamed : [])].filter(({ form }) => form !== "method");
  }

  /** The same for a number. */
  get accessorsOfElements(): Hidden[] {
    const { byKey, unnamed } = this.program.hidden;
    return [...unnamed, ...[...byKey].flatMap(([key, all]) => (NO_STRING.test(key) ? all : []))];
  }

  /** The classes that have the accessor. Empty if it may be on any object. */
  homesOf({ code }: Hidden): Thing[] {
    const { hierarchy } = this.program;
    const isOfClass = ts.isAccessor(code) && ts.isClassLike(code.parent) && !hierarchy.keys.madeLater.has(code.parent);
    return isOfClass ? hierarchy.prototypesHolding(code) : [];
  }

  convertsQuietly(): boolean {
    const { hidden } = this.program;
    const mayBeOfBuiltIn = (accessor: Hidden): boolean =>
      this.homesOf(accessor).length === 0 || !this.homesOf(accessor).every(isPlainPrototype);
    const converters = hidden.byKey.get(TO_PRIMITIVE) ?? [];
    const getters = [
      ...READ_BY_BUILT_INS.flatMap((key) => this.accessorsOf(key)).filter(mayBeOfBuiltIn),
      ...this.accessorsOf("Symbol.toStringTag"),
      ...hidden.unnamed,
    ];
    this.asked.clear();
    return (
      CONVERTING.every((key) => this.isQuietMethod(key)) &&
      converters.every(({ form }) => form === "method") &&
      this.areQuiet([...converters, ...getters])
    );
  }

  /** With no key, of an element. */
  readsQuietly(key: string | undefined): boolean {
    return cached(this.reads, key, () => {
      this.asked.clear();
      return this.areQuiet(key === undefined ? this.accessorsOfElements : this.accessorsOf(key));
    });
  }

  private areQuiet(all: Hidden[]): boolean {
    return all.every(({ code, form }) => form === "set" || this.isQuiet(this.functionAt(code)));
  }

  private functionAt(syntax: TS.Node): IR.FunctionNode | undefined {
    return this.program.modules.get(syntax.getSourceFile())?.functions.get(syntax);
  }

  private isQuiet(code: IR.Node | undefined): boolean {
    if (code?.kind !== "Function" || code.isAsync || code.isGenerator) return false;
    if (this.asked.has(code)) return true;
    this.asked.add(code);
    const own = variablesDeclaredIn(code);
    const isQuiet = (node: IR.Node): boolean => {
      switch (node.kind) {
        case "Identifier":
          return node.variable.kind !== "global" || isBuiltin(node.variable);
        case "Member":
          return this.areQuiet(this.accessorsOf(node.key.kind === "PrivateName" ? node.key.name : staticKey(node.key)));
        case "Call":
          return this.callsQuietly(node.callee, node.args);
        case "Assign":
        case "Update":
          return node.target.kind === "Identifier" && own.has(node.target.variable);
        case "Declare":
          return !node.keyword.endsWith("using");
        case "Unary":
          return node.operator !== "delete";
        case "Binary":
          return node.operator !== "instanceof" || !!builtinName(node.right);
        case "Template":
          return !node.tag;
        default:
          return QUIET_KINDS.has(node.kind);
      }
    };
    return !find(code, (node) => !isQuiet(node), true);
  }

  /** `args` is absent for a callback. */
  private callsQuietly(callee: IR.Node, args?: IR.Node[]): boolean {
    const { hierarchy, outside } = this.program;
    const name = builtinName(callee);
    if (name) return MATH.has(name) || name === "String" || name === "Number";
    if (callee.kind === "Identifier") {
      const { isMutable, container, module, initializer } = callee.variable;
      // `Tools.format = other` replaces the function of a namespace, and `globalThis.format = other` that of a script.
      return !isMutable && !container && !module?.isScript && this.isQuiet(initializer);
    }
    // A function that is written in place is part of the code around it.
    if (callee.kind !== "Member") return callee.kind === "Function";
    const key = staticKey(callee.key);
    if (key === undefined) return false;
    const isQuietOutside = FORMATTING.test(key)
      ? key !== "map" || (!!args?.[0] && this.callsQuietly(args[0]))
      : hierarchy.holdersOf(key).length > 0 && !outside.doubtAbout(key);
    return isQuietOutside && this.isQuietMethod(key);
  }

  /** Of every function that the program may put under the key. */
  private isQuietMethod(key: string): boolean {
    const { hierarchy } = this.program;
    const held = hierarchy
      .holdersOf(key)
      .map((holder) => hierarchy.definitionOn(holder, key, "method")?.value.code?.body);
    const stored = (hierarchy.keys.stores.get(key) ?? []).map(
      ({ value, place }) => value ?? (place && this.functionAt(place)),
    );
    return (
      !hierarchy.doubtAboutKey(key) &&
      this.accessorsOf(key).length === 0 &&
      [...held, ...stored].every((code) => this.isQuiet(code))
    );
  }
}

// Which types a value can have at run time, proved from the operations alone or with what the user has promised.
import { literal, resultOf } from "../ir/build";
import type * as IR from "../ir/nodes";
import { staticKey } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { cached } from "../memo";
import { builtinName, MATH, NUMBER_CONSTANTS, PREDICATES, WRAPS_BIGINT } from "./builtins";
import type { LocalGraph } from "./local-graph";
import type { Surroundings } from "./surroundings";
import type { Survey, Usage } from "./usage";

/** A set of types, one bit each. */
export type Types = number;

export const TYPE = {
  number: 1,
  bigint: 2,
  string: 4,
  boolean: 8,
  undefined: 16,
  null: 32,
  symbol: 64,
  object: 128,
  function: 256,
} as const;
export const ANY: Types = 511;
export const OBJECTS: Types = TYPE.object | TYPE.function;
export const NULLISH: Types = TYPE.null | TYPE.undefined;

export const COMPARISONS = new Set(["<", ">", "<=", ">=", "==", "!=", "===", "!==", "in", "instanceof"]);

export const BITWISE = new Set(["&", "|", "^", "<<", ">>", ">>>"]);

const MAKES_OBJECT = new Set(["New", "Object", "Array"]);

function typeOfConstant(value: IR.Primitive): Types {
  return value === null ? TYPE.null : TYPE[typeof value];
}

/** The one falsy value of these types, if they have just one. */
export function onlyFalsyValueOf(types: Types): IR.Literal | undefined {
  const values = [null, undefined, false].filter((value) => typeOfConstant(value) === (types & ~OBJECTS));
  return values.map((value) => literal(value)).at(0);
}

function resultOfOperator(operator: string, left: Types, right: Types): Types {
  if (COMPARISONS.has(operator)) return TYPE.boolean;
  if (operator === ",") return right;
  if (operator === "&&") return (left & ~OBJECTS) | right;
  if (operator === "||" || operator === "??") return (left & ~NULLISH) | right;
  const bigints = TYPE.bigint | OBJECTS;
  const text = operator === "+" && (left | right) & (TYPE.string | OBJECTS) ? TYPE.string : 0;
  const bigint = operator !== ">>>" && left & bigints && right & bigints ? TYPE.bigint : 0;
  return text | bigint | (left & ~TYPE.bigint && right & ~TYPE.bigint ? TYPE.number : 0);
}

/** As much of `Facts` as this needs. */
interface Knowledge {
  survey: Survey;
  graph: LocalGraph;
  surroundings: Surroundings;
  local(variable: Variable): Usage | undefined;
}

export class ValueTypes {
  private locals: Map<Variable, Types> | undefined;
  /** Passes keep every expression's value, so an answer stays right. */
  private known: Map<IR.Node, Types> | undefined;
  /** What each variable that is assigned later starts with, and the reads that can see nothing else. */
  private readonly initials = new Map<Variable, Types>();
  private readonly firstReads = new Map<Variable, Set<IR.Node>>();

  constructor(
    private readonly facts: Knowledge,
    private readonly promised?: (node: IR.Node) => Types,
  ) {}

  of(node: IR.Node): Types {
    if (node.kind === "Literal") return typeOfConstant(node.value);
    if (!this.locals) this.solve();
    if (node.kind === "Identifier") return this.narrowed(this.ofVariable(node), node);
    let types = this.known?.get(node);
    if (types === undefined) {
      types = this.narrowed(this.compute(node), node);
      this.known?.set(node, types);
    }
    return types;
  }

  private ofVariable(node: IR.Identifier): Types {
    const { variable } = node;
    const types = this.locals?.get(variable);
    if (types === undefined) return this.ofOuter(node);
    const initial = this.initials.get(variable) ?? types;
    return initial !== types && this.firstReadsOf(variable).has(node) ? initial : types;
  }

  private firstReadsOf(variable: Variable): Set<IR.Node> {
    return cached(this.firstReads, variable, () => {
      const usage = this.facts.local(variable) as Usage;
      const later = new Set(this.facts.graph.readsOf(usage, usage.writes));
      return new Set(usage.reads.filter((read) => !later.has(read)).map(({ node }) => node));
    });
  }

  private narrowed(types: Types, node: IR.Node): Types {
    // A promise can add nothing to a single type, and asking for it is dear.
    return this.promised && types & (types - 1) ? types & this.promised(node) || types : types;
  }

  /** Gives each local the union of all that is ever assigned to it. */
  private solve(): void {
    const locals = (this.locals = new Map<Variable, Types>());
    const sources: [Variable, IR.Node][] = [];
    for (const [variable, { declaration, writes }] of this.facts.survey.usages) {
      if (!this.facts.local(variable) || declaration?.kind !== "Declare" || declaration.target.kind !== "Identifier")
        continue;
      const isPlain = (node: IR.Node): boolean =>
        node.kind === "Assign" || node.kind === "Update" || node.kind === "Declare";
      if (!writes.every(({ parent }) => isPlain(parent))) continue;
      const startsUndefined = declaration.keyword === "var" || (!declaration.value && !variable.isAlwaysAssigned);
      locals.set(variable, startsUndefined ? TYPE.undefined : 0);
      if (writes.length > 0 && !startsUndefined && declaration.value) this.initials.set(variable, 0);
      for (const source of [declaration, ...writes.map(({ parent }) => parent)]) sources.push([variable, source]);
    }
    for (let turn = 0, isGrowing = true; isGrowing; turn++) {
      isGrowing = false;
      for (const [variable, source] of sources) {
        const before = locals.get(variable) as Types;
        const initial = source.kind === "Declare" ? this.initials.get(variable) : undefined;
        if ((initial ?? before) === ANY) continue;
        const assigned = source.kind === "Declare" ? source.value : source;
        const given = assigned ? this.of(assigned) : 0;
        if (!(given & ~(initial ?? before))) continue;
        if (initial !== undefined) this.initials.set(variable, turn > 8 ? ANY : initial | given);
        // A long chain of copies against the source order would otherwise take a turn for each copy.
        locals.set(variable, turn > 8 ? ANY : before | given);
        isGrowing = true;
      }
    }
    this.known = new Map();
  }

  private ofOuter(node: IR.Identifier | IR.Member): Types {
    const constant = this.facts.surroundings.constantOf(node);
    if (constant) return typeOfConstant(constant.value);
    if (node.kind === "Member" || node.isEarly) return ANY;
    // A module's scratch object, as in `const temp = new Vec()`. Other code can assign to a namespace's members.
    const { kind, module, container, initializer } = node.variable;
    const isMade = kind === "const" && module && !container && initializer && MAKES_OBJECT.has(initializer.kind);
    return isMade ? this.compute(initializer) : ANY;
  }

  private compute(node: IR.Node): Types {
    switch (node.kind) {
      case "Binary":
      case "Logical":
        return resultOfOperator(node.operator, this.of(node.left), this.of(node.right));
      case "Assign":
        if (node.operator === "=") return this.of(node.value);
        return resultOfOperator(node.operator.slice(0, -1), this.of(node.target), this.of(node.value));
      case "Update":
        return resultOfOperator("-", this.of(node.target), ANY);
      case "Unary":
        if (node.operator === "-" || node.operator === "~") return resultOfOperator("-", this.of(node.operand), ANY);
        return { "+": TYPE.number, "!": TYPE.boolean, delete: TYPE.boolean, typeof: TYPE.string, void: TYPE.undefined }[
          node.operator
        ];
      case "Conditional":
        return this.of(node.then) | this.of(node.otherwise);
      case "Template":
        return node.tag ? ANY : TYPE.string;
      case "Function":
        return TYPE.function;
      case "Object":
      case "Array":
      case "RegExp":
        return TYPE.object;
      case "New":
        return OBJECTS;
      case "Inlined":
        return this.of(resultOf(node).value);
      case "Pure":
        return this.of(node.value);
      case "Member":
        if (node.isOnArray && staticKey(node.key) === "length") return TYPE.number;
        return NUMBER_CONSTANTS.has(builtinName(node) ?? "") ? TYPE.number : this.ofOuter(node);
      case "Call": {
        const name = builtinName(node.callee) ?? "";
        if (MATH.has(name) || name === "Number") return TYPE.number;
        return PREDICATES.has(name) ? TYPE.boolean : WRAPS_BIGINT.has(name) || name === "BigInt" ? TYPE.bigint : ANY;
      }
      default:
        return ANY;
    }
  }
}

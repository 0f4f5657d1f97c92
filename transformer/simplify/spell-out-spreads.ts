// Writes `{ ...point, x: 1 }` as `{ x: 1, y: point.y }` where the keys of point are known, and the same for arrays.
import { sourcesOfVariables } from "../analysis/definitions";
import type { Facts } from "../analysis/facts";
import { addsKeys, findObjectGroups, mayHaveEscaped, shapeOfCreation } from "../analysis/object-groups";
import { isNullishLiteral } from "../analysis/presence";
import { fieldsOf, isListable, plainKeyOf, type Shape } from "../analysis/records";
import type { Reference } from "../analysis/usage";
import { bind, element, inlined, literal, reference } from "../ir/build";
import { spellingOf } from "../ir/classes";
import { keyFor, recordOfFields } from "../ir/keys";
import type * as IR from "../ir/nodes";
import { rewriteNodes, walk } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import type { Pass } from "./pass";

type Spreading = IR.ObjectLiteral | IR.ArrayLiteral | IR.Call | IR.New;

export const spellOutSpreads: Pass = (facts) => {
  if (!facts.survey.hasSpreads) return false;
  const { root } = facts;
  const spreading = new Set<Spreading>();
  // A parameter's default has no room for a variable.
  for (const part of root.kind === "Function" ? root.body : [root]) {
    walk(part, (node, parent) => {
      if (node.kind === "Spread" && parent && parent.kind !== "Slot") spreading.add(parent as Spreading);
      return node.kind !== "Function";
    });
  }
  if (spreading.size === 0) return false;

  const shapes = new SpreadShapes(facts);
  const replacements = new Map<IR.Node, () => IR.Node>();
  for (const node of spreading) {
    if (node.kind === "Object") {
      if (shapes.ofSource(node)) replacements.set(node, () => spellOutObject(node, shapes));
    } else if (itemsOf(node).some((item) => item.kind === "Spread" && shapes.ofSpread(item.value)?.isArray))
      replacements.set(node, () => spellOutItems(node, shapes));
  }
  return replacements.size > 0 && rewriteNodes(root, (node) => replacements.get(node)?.());
};

function itemsOf(node: IR.ArrayLiteral | IR.Call | IR.New): IR.ArrayLiteral["elements"] {
  return node.kind === "Array" ? node.elements : node.args;
}

const EMPTY: Shape = { isArray: false, keys: [], callable: [], methods: [] };

/** `sum = { ...sum, count }` has the shape of sum, so each variable's is guessed first and then checked. */
class SpreadShapes {
  private readonly sources: Map<Variable, IR.Expression[]>;
  private readonly guesses = new Map<Variable, Shape | undefined>();
  private readonly wrong = new Set<Variable>();

  constructor(private readonly facts: Facts) {
    this.sources = sourcesOfVariables(facts);
    for (let count = -1; count < this.wrong.size;) {
      count = this.wrong.size;
      this.guesses.clear();
      this.check();
    }
  }

  private check(): void {
    const { facts } = this;
    const proved = new Set<IR.Node>();
    for (const group of findObjectGroups(facts, (node) => this.ofSource(node))) {
      for (const mention of addsKeys(group) ? [] : group.mentions) {
        const { use, holder, reference } = mention;
        if (use.kind !== "spread" || mayHaveEscaped(group, mention, facts)) continue;
        // A `switch` that covers every case of its type still seems to run off its end, and give undefined.
        const isPresent =
          holder.others.every(isNullishLiteral) && facts.surroundings.promises.isPresent(reference.node);
        if (holder.others.length > 0 && !isPresent) continue;
        const guess = this.ofVariable(reference.node.variable);
        if (guess && holder.shapes.every((shape) => hasSameKeys(shape, guess))) proved.add(reference.node);
      }
    }
    for (const variable of this.sources.keys()) {
      const isUnproved = ({ node, parent }: Reference): boolean => parent.kind === "Spread" && !proved.has(node);
      if (facts.local(variable)?.reads.some(isUnproved)) this.wrong.add(variable);
    }
  }

  private ofVariable(variable: Variable): Shape | undefined {
    if (this.guesses.has(variable)) return this.guesses.get(variable);
    this.guesses.set(variable, undefined);
    for (const source of this.sources.get(variable) ?? []) {
      const shape =
        this.ofSource(source) ?? (source.kind === "Identifier" ? this.ofVariable(source.variable) : undefined);
      if (!shape) continue;
      this.guesses.set(variable, shape);
      return shape;
    }
    return undefined;
  }

  ofSpread(value: IR.Expression): Shape | undefined {
    if (value.kind === "Literal") return typeof value.value === "string" ? undefined : EMPTY;
    // The arguments and effects of `...new Point()` have no field to stand in.
    if (value.kind === "New") return undefined;
    const isLocal = value.kind === "Identifier" && this.sources.has(value.variable);
    const shape = isLocal
      ? this.wrong.has(value.variable)
        ? undefined
        : this.ofVariable(value.variable)
      : shapeOfCreation(value, this.facts);
    return shape && isListable(shape) ? shape : undefined;
  }

  ofSource(node: IR.Node): Shape | undefined {
    if (node.kind !== "Object" || node.properties.every(({ kind }) => kind !== "Spread"))
      return shapeOfCreation(node, this.facts);
    const keys = new Set<string>();
    for (const part of node.properties) {
      const added =
        part.kind === "Spread"
          ? this.ofSpread(part.value)?.keys
          : [part.form === "value" ? plainKeyOf(part) : undefined];
      if (!added || added.includes(undefined as never)) return undefined;
      for (const key of added) keys.add(key as string);
    }
    return { ...EMPTY, keys: [...keys] };
  }
}

function hasSameKeys(first: Shape, second: Shape): boolean {
  const isSame =
    first.keys.length === second.keys.length && first.keys.every((key, index) => key === second.keys[index]);
  return isSame && first.isArray === second.isArray && isListable(first);
}

function entriesOf(value: IR.Expression, shapes: SpreadShapes): [string, IR.Expression][] {
  if (value.kind !== "Identifier") return [...(fieldsOf(value) ?? [])];
  const { keys, isArray } = shapes.ofSpread(value) as Shape;
  return keys.map((key) => [
    key,
    element(reference(value.variable, value.origin), isArray ? literal(Number(key)) : keyFor(key)),
  ]);
}

function spellOutObject(node: IR.ObjectLiteral, shapes: SpreadShapes): IR.Expression {
  const entries = node.properties.flatMap((part): [string, IR.Expression][] =>
    part.kind === "Spread" ? entriesOf(part.value, shapes) : [[plainKeyOf(part) as string, part.value]],
  );
  if (new Map(entries).size === entries.length) return { ...recordOfFields(entries), origin: node.origin };
  // A later value takes an earlier key's place, yet is computed later, and the earlier one is still computed.
  const statements: IR.Statement[] = [];
  const saved = new Map(entries.map(([key, value]) => [key, reference(bind(statements, spellingOf(key), value))]));
  return inlined(statements, { ...recordOfFields(saved), origin: node.origin });
}

function spellOutItems(node: IR.ArrayLiteral | IR.Call | IR.New, shapes: SpreadShapes): IR.Expression {
  const items = itemsOf(node).flatMap((item) =>
    item.kind === "Spread" && shapes.ofSpread(item.value)?.isArray
      ? entriesOf(item.value, shapes).map(([, value]) => value)
      : [item],
  );
  return Object.assign(node, { [node.kind === "Array" ? "elements" : "args"]: items });
}

// Scalar replacement: a record that is only taken apart becomes one variable for each field.
import type { Facts } from "../analysis/facts";
import {
  assign,
  bind,
  conditional,
  declare,
  evaluate,
  inlined,
  literal,
  member,
  negate,
  orDefault,
  property,
  reference,
  resultOf,
  store,
  when,
} from "../ir/build";
import type * as IR from "../ir/nodes";
import { childKeys, isLeaf, mapChildren, staticKey } from "../ir/traverse";
import { temporary, type Variable } from "../ir/variables";
import { isIdentifierName } from "../typescript";
import { findRecords } from "./find-records";
import { declaredName, definitionIn, rewriteStatements, type Pass } from "./pass";
import { conditionAfter, conditionOf, isNullishLiteral, onlyTestsPresence, presentIf } from "./presence";
import { fieldsOf, partsOf, type Shape } from "../analysis/records";

interface Scalars {
  shape: Shape;
  fields: Map<string, Variable>;
  /** For a record that may be absent: `true`, or the nullish value. */
  presence?: Variable;
}

export const replaceRecords: Pass = (facts) => {
  if (!facts.survey.hasLiterals) return false;
  const records = new Map<Variable, Scalars>();
  for (const [variable, shape] of findRecords(facts)) {
    const traits = { isMutable: true, isNameless: variable.isNameless, isCaptured: facts.local(variable)?.isCaptured };
    records.set(variable, {
      shape,
      fields: new Map(shape.keys.map((key) => [key, temporary(fieldName(variable, key), traits)])),
      presence: shape.absent && temporary(variable.name, traits),
    });
  }
  if (records.size === 0) return false;
  const rewriter = new Rewriter(records, facts);
  rewriter.replaceReads(facts.root);
  rewriteStatements(facts.root, (statement) => rewriter.split(statement));
  return true;
};

function fieldName(record: Variable, key: string): string {
  const isUnnamed = record.isNameless;
  if (!isIdentifierName(key)) return `${isUnnamed ? "item" : record.name}${/^\d+$/.test(key) ? key : ""}`;
  return isUnnamed ? key : record.name + key[0].toUpperCase() + key.slice(1);
}

function read({ shape, fields }: Scalars, key: string): IR.Expression {
  const field = fields.get(key);
  return field ? reference(field) : literal(shape.isArray && key === "length" ? shape.keys.length : undefined);
}

class Rewriter {
  private readonly mayBeAbsent: boolean;

  constructor(
    private readonly records: Map<Variable, Scalars>,
    private readonly facts: Facts,
  ) {
    this.mayBeAbsent = [...records.values()].some(({ presence }) => presence);
  }

  private scalarsOf(node: IR.Node | undefined): Scalars | undefined {
    return node?.kind === "Identifier" ? this.records.get(node.variable) : undefined;
  }

  /** `present` holds the variables that a test has shown to be objects here. */
  replaceReads(node: IR.Node, present: Variable[] = []): IR.Node {
    const scalars = node.kind === "Member" && this.scalarsOf(node.object);
    if (scalars) {
      const key = staticKey(node.key) as string;
      const { presence } = scalars;
      const isPresent = !presence || present.includes((node.object as IR.Identifier).variable);
      // Reading a field of undefined must still throw.
      const value = isPresent
        ? read(scalars, key)
        : conditional(reference(presence), read(scalars, key), member(reference(presence), key));
      return { ...value, origin: node.origin } as IR.Node;
    }

    if (isLeaf(node)) return node;

    const shown = this.mayBeAbsent ? this.presentInChildren(node, present) : undefined;
    mapChildren(node, (child, key) => {
      const tested = this.scalarsOf(child);
      if (tested && onlyTestsPresence(node, child)) return tested.presence ? reference(tested.presence) : literal(true);
      const after = shown && this.shownBy(conditionAfter(child));
      const replaced = this.replaceReads(child, shown?.get(key));
      if (after) shown.get(key)?.push(...after);
      return replaced;
    });
    return node;
  }

  private presentInChildren(node: IR.Node, present: Variable[]): Map<string, Variable[]> {
    const inherited = node.kind === "Function" ? [] : present;
    return new Map(childKeys(node).map((key) => [key, [...inherited, ...this.shownBy(conditionOf(node, key))]]));
  }

  private shownBy(condition: [IR.Node, boolean] | undefined): Variable[] {
    if (!condition) return [];
    return presentIf(...condition, (variable) => this.records.get(variable)?.shape.absent ?? []).filter(
      (variable) => this.records.has(variable) && !this.facts.isMutable(variable),
    );
  }

  split(statement: IR.Statement): IR.Statement[] | undefined {
    const returned = statement.kind === "Return" && this.scalarsOf(statement.value);
    if (returned) return [Object.assign(statement, { value: rebuild(returned) })];

    const definition = definitionIn(statement);
    const scalars = this.scalarsOf(declaredName(statement) ?? definition?.target);
    if (!scalars) return definition && this.destructure(statement, definition.target, definition.value);
    if (statement.kind !== "Declare") return this.assignFields(scalars, (definition as IR.Assign).value);

    const values = definition && this.valuesFor(scalars, definition.value);
    const variables = [...scalars.fields.values(), ...(scalars.presence ? [scalars.presence] : [])];
    if (values?.size === variables.length)
      return [...values].map(([variable, value]) => ({ ...declare(variable, value), origin: value.origin }));
    const declarations = variables.map((variable) =>
      declare(Object.assign(variable, { isAlwaysAssigned: variable !== scalars.presence || !!definition })),
    );
    return definition ? [...declarations, ...this.assignFields(scalars, definition.value)] : declarations;
  }

  /** What each variable gets from a literal, from another replaced record, or from a frozen one. */
  private valuesFor(
    { shape, fields, presence }: Scalars,
    value: IR.Expression,
  ): Map<Variable, IR.Expression> | undefined {
    if (presence && isNullishLiteral(value)) return new Map([[presence, value]]);
    const source = this.scalarsOf(value);
    const copy = (key: string): IR.Expression =>
      source ? read(source, key) : member({ ...value, twin: undefined }, key);
    const given = value.kind === "Identifier" ? shape.keys.map((key) => [key, copy(key)] as const) : fieldsOf(value);
    const values = given && new Map([...given].map(([key, field]) => [fields.get(key) as Variable, field]));
    return presence ? values?.set(presence, source?.presence ? reference(source.presence) : literal(true)) : values;
  }

  private assignFields(scalars: Scalars, value: IR.Expression): IR.Statement[] {
    if (value.kind === "Conditional") {
      return [when(value.test, this.assignFields(scalars, value.then), this.assignFields(scalars, value.otherwise))];
    }
    if (value.kind === "Inlined")
      return [...value.body.slice(0, -1), ...this.assignFields(scalars, resultOf(value).value)];
    // In `p = { x: p.y, y: p.x }` both fields are read before either is written.
    const statements: IR.Statement[] = [];
    const stores = [...(this.valuesFor(scalars, value) ?? [])].map(([variable, given]) =>
      store(variable, reference(bind(statements, variable.name, given))),
    );
    return [...statements, ...stores];
  }

  private destructure(statement: IR.Statement, pattern: IR.Pattern, source: IR.Expression): IR.Statement[] | undefined {
    const scalars = this.scalarsOf(source);
    const parts = scalars && partsOf(pattern, scalars.shape);
    if (!parts || source.kind !== "Identifier") return undefined;
    const statements: IR.Statement[] = [];
    const { presence } = scalars;
    if (presence)
      statements.push(
        when(negate(reference(presence)), [
          evaluate(assign({ kind: "ObjectPattern", properties: [] }, reference(presence))),
        ]),
      );
    // A default may assign a new record to the variable while the old one is still being read.
    const isReassigned = this.facts.isMutable(source.variable);
    const values = parts.map(([key]) =>
      isReassigned ? reference(bind(statements, "field", read(scalars, key))) : read(scalars, key),
    );
    parts.forEach(([, part], index) => {
      let [target, value] = [part, values[index]];
      if (part.kind === "Default") {
        const holder: IR.Statement[] = [];
        const result = orDefault(bind(holder, "field", value), part.value);
        [target, value] = [part.target, inlined(holder, result)];
      }
      statements.push(
        statement.kind === "Declare"
          ? { ...statement, twin: undefined, target, value }
          : evaluate(assign(target, value)),
      );
    });
    return statements;
  }
}

function rebuild(scalars: Scalars): IR.Expression {
  const { isArray, keys } = scalars.shape;
  if (isArray) return { kind: "Array", elements: keys.map((key) => read(scalars, key)) };
  return { kind: "Object", properties: keys.map((key) => property(key, read(scalars, key))) };
}

// Scalar replacement: a record that is only taken apart becomes one variable for each field.
import type { Facts } from "../analysis/facts";
import {
  assign,
  bind,
  declare,
  evaluate,
  inlined,
  literal,
  member,
  orDefault,
  property,
  reference,
  resultOf,
  store,
  when,
} from "../ir/build";
import type * as IR from "../ir/nodes";
import { mapChildren, staticKey } from "../ir/traverse";
import { temporary, type Variable } from "../ir/variables";
import { isIdentifierName } from "../typescript";
import { findRecords } from "./find-records";
import { declaredName, definitionIn, rewriteStatements, type Pass } from "./pass";
import { fieldsOf, partsOf, type Shape } from "./records";

interface Scalars {
  shape: Shape;
  fields: Map<string, Variable>;
}

export const replaceRecords: Pass = (facts) => {
  if (!facts.survey.hasLiterals) return false;
  const records = new Map<Variable, Scalars>();
  for (const [variable, shape] of findRecords(facts)) {
    const traits = { isMutable: true, isNameless: variable.isNameless, isCaptured: facts.local(variable)?.isCaptured };
    records.set(variable, {
      shape,
      fields: new Map(shape.keys.map((key) => [key, temporary(fieldName(variable, key), traits)])),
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
  constructor(
    private readonly records: Map<Variable, Scalars>,
    private readonly facts: Facts,
  ) {}

  private scalarsOf(node: IR.Node | undefined): Scalars | undefined {
    return node?.kind === "Identifier" ? this.records.get(node.variable) : undefined;
  }

  replaceReads(node: IR.Node): IR.Node {
    const scalars = node.kind === "Member" && this.scalarsOf(node.object);
    if (scalars) return { ...read(scalars, staticKey(node.key) as string), origin: node.origin } as IR.Node;
    mapChildren(node, (child) => this.replaceReads(child));
    return node;
  }

  split(statement: IR.Statement): IR.Statement[] | undefined {
    const returned = statement.kind === "Return" && this.scalarsOf(statement.value);
    if (returned) return [Object.assign(statement, { value: rebuild(returned) })];

    const definition = definitionIn(statement);
    const scalars = this.scalarsOf(declaredName(statement) ?? definition?.target);
    if (!scalars) return definition && this.destructure(statement, definition.target, definition.value);
    if (statement.kind !== "Declare") return this.assignFields(scalars, (definition as IR.Assign).value);

    const values = definition && this.fieldValues(definition.value, scalars.shape);
    if (values)
      return [...values].map(([key, value]) => ({
        ...declare(scalars.fields.get(key) as Variable, value),
        origin: value.origin,
      }));
    const declarations = [...scalars.fields.values()].map((field) =>
      declare(Object.assign(field, { isAlwaysAssigned: true })),
    );
    return definition ? [...declarations, ...this.assignFields(scalars, definition.value)] : declarations;
  }

  /** The fields of a literal, of another replaced record, or of a frozen one. */
  private fieldValues(value: IR.Expression, shape: Shape): Map<string, IR.Expression> | undefined {
    if (value.kind !== "Identifier") return fieldsOf(value);
    const source = this.scalarsOf(value);
    return new Map(
      shape.keys.map((key) => [key, source ? read(source, key) : member({ ...value, twin: undefined }, key)]),
    );
  }

  private assignFields(scalars: Scalars, value: IR.Expression): IR.Statement[] {
    if (value.kind === "Conditional") {
      return [when(value.test, this.assignFields(scalars, value.then), this.assignFields(scalars, value.otherwise))];
    }
    if (value.kind === "Inlined")
      return [...value.body.slice(0, -1), ...this.assignFields(scalars, resultOf(value).value)];
    // In `p = { x: p.y, y: p.x }` both fields are read before either is written.
    const statements: IR.Statement[] = [];
    const stores = [...(this.fieldValues(value, scalars.shape) ?? [])].map(([key, fieldValue]) => {
      const field = scalars.fields.get(key) as Variable;
      return store(field, reference(bind(statements, field.name, fieldValue)));
    });
    return [...statements, ...stores];
  }

  private destructure(statement: IR.Statement, pattern: IR.Pattern, source: IR.Expression): IR.Statement[] | undefined {
    const scalars = this.scalarsOf(source);
    const parts = scalars && partsOf(pattern, scalars.shape);
    if (!parts || source.kind !== "Identifier") return undefined;
    const statements: IR.Statement[] = [];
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

// Scalar replacement: a record that is only taken apart becomes one variable for each field.
//
//   let p = new Point(0, 0);                  let pX = 0, pY = 0;
//   while (p.x < n) p = { x: p.x + 1, ... }   while (pX < n) { pX = pX + 1; ... }
//   if (rare) keep(p);                        if (rare) keep(new Point(pX, pY));
import { declaredName, definitionIn } from "../analysis/definitions";
import type { Facts } from "../analysis/facts";
import { findObjectGroups, shapeOfCreation, type ObjectGroup } from "../analysis/object-groups";
import { isNullishLiteral } from "../analysis/presence";
import { fieldsOf, isSameShape, partsOf, type Part, type Shape } from "../analysis/records";
import type { Surroundings } from "../analysis/surroundings";
import {
  assign,
  bind,
  declare,
  evaluate,
  inlined,
  negate,
  orDefault,
  reference,
  requirePresent,
  resultOf,
  store,
  when,
} from "../ir/build";
import { fieldOf, recordOfFields } from "../ir/keys";
import type * as IR from "../ir/nodes";
import { append, boundVariables, rewriteNodes } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { spellOutChain } from "./chains";
import { findLoadedReads } from "./load-strangers";
import { rewriteStatements, type Pass } from "./pass";
import { chainToSpellOut, planRecords, withoutInner, type RecordPlan } from "./plan-records";
import { planUse, type Rewrites } from "./rewrite-uses";
import { Scalars } from "./scalars";
import { spellOutChoices } from "./spell-out-choices";

export const replaceRecords: Pass = (facts) => replace(facts, false);

/** Also the records that escape on some path, or share a variable with objects from outside. */
export const replaceEscapingRecords: Pass = (facts, { optimize }) => optimize === "speed" && replace(facts, true);

function replace(facts: Facts, isLastChance: boolean): boolean {
  const isModuleObject = (variable: Variable): boolean => !!facts.surroundings.moduleObject(variable);
  if (!facts.survey.hasLiterals && ![...facts.survey.usages.keys()].some(isModuleObject)) return false;
  const possible = findObjectGroups(facts, (node) => copyableShape(node, facts)).flatMap(
    (group) => planRecords(group, facts, isLastChance) ?? [],
  );
  if (possible.length === 0) return false;
  const outermost = withoutInner(possible, facts);
  const plans = outermost.length > 0 ? outermost : possible;
  if (plans.map((plan) => spellOutChains(plan, facts)).includes(true)) return true;
  if (plans.map(({ group }) => spellOutChoices(group, facts)).includes(true)) return true;

  const scalars = new Map<Variable, Scalars>();
  const creations = new Map<IR.Node, Shape>();
  const rewrites: Rewrites = new Map();
  for (const plan of plans) {
    const { group, forms } = plan;
    const shapes = [...group.creations.values()].filter(
      (shape, index, all) => all.findIndex((other) => isSameShape(shape, other)) === index,
    );
    const keys = keysOf(group);
    const loaded = findLoadedReads(group, facts);
    const made = new Map([...forms].map(([holder, form]) => [holder, new Scalars(holder, form, shapes, keys, loaded)]));
    for (const [variable, holder] of group.holders) scalars.set(variable, made.get(holder) as Scalars);
    for (const entry of group.creations) creations.set(...entry);
    for (const mention of group.mentions) planUse(mention, made.get(mention.holder) as Scalars, plan, facts, rewrites);
  }

  rewriteNodes(facts.root, (node) => rewrites.get(node)?.());
  const splitter = new Splitter(scalars, creations, facts.surroundings);
  rewriteStatements(facts.root, (statement) => splitter.split(statement));
  if (facts.root.kind === "Function") splitter.splitParameters(facts.root);
  return true;
}

/** A module's object can be read field by field only if it never changes and has nothing private. */
function copyableShape(node: IR.Node, facts: Facts): Shape | undefined {
  const shape = shapeOfCreation(node, facts);
  if (!shape || node.kind !== "Identifier") return shape;
  return shape.instance || facts.surroundings.moduleObject(node.variable)?.isWritten ? undefined : shape;
}

function keysOf({ creations, mentions }: ObjectGroup): string[] {
  const used = mentions.flatMap(({ use, holder }) => {
    if (use.kind === "pattern") return partsOf(use.pattern, holder.shapes[0])?.flatMap(({ key }) => key) ?? [];
    return use.kind === "read" || use.kind === "write" ? [use.key] : [];
  });
  return [...new Set([...[...creations.values()].flatMap(({ keys }) => keys), ...used])];
}

/** `hit?.x` becomes a test of hit and a plain read, which the next round replaces. */
function spellOutChains({ group, forms, escapes }: RecordPlan, facts: Facts): boolean {
  const found = group.mentions.flatMap((mention) => {
    const { use, holder, reference } = mention;
    const isOptional = "member" in use && use.member.isOptional && forms.get(holder) !== "virtual";
    return (isOptional && !escapes.has(mention) && chainToSpellOut(use.member, reference, facts)) || [];
  });
  // In place, since one chain may be an operand of another.
  for (const chain of found) chain.expression = spellOutChain({ ...chain });
  return found.length > 0;
}

/** Turns each statement that gives a holder a value, or takes its record apart, into one for each field. */
class Splitter {
  constructor(
    private readonly scalars: Map<Variable, Scalars>,
    private readonly creations: Map<IR.Node, Shape>,
    private readonly surroundings: Surroundings,
  ) {}

  private scalarsOf(node: IR.Node | undefined): Scalars | undefined {
    return node?.kind === "Identifier" ? this.scalars.get(node.variable) : undefined;
  }

  split(statement: IR.Statement): IR.Statement[] | undefined {
    const definition = definitionIn(statement);
    const declared = declaredName(statement);
    const scalars = this.scalarsOf(declared ?? definition?.target);
    if (!scalars) return definition && this.destructure(statement, definition.target, definition.value);
    if (!declared) return this.assign(scalars, (definition as IR.Assign).value);
    if (declared.variable !== scalars.holder.variable) return [];

    const before: IR.Statement[] = [];
    const value = definition && this.opened(definition.value, before);
    const values = value && value.kind !== "Conditional" ? this.valuesFor(scalars, value, before) : undefined;
    const unset = scalars.variables.filter((variable) => !values?.has(variable));
    // A field is read only behind its flag, and an unset flag is as good as false.
    for (const variable of unset)
      variable.isAlwaysAssigned =
        !!value || declared.variable.isAlwaysAssigned || (variable !== scalars.real && variable !== scalars.flag);
    return [
      ...before,
      ...[...(values ?? [])].map(([variable, given]) => ({ ...declare(variable, given), origin: given.origin })),
      ...unset.map((variable) => declare(variable)),
      ...(value && !values ? this.assign(scalars, value) : []),
    ];
  }

  splitParameters(root: IR.FunctionNode): void {
    const declarations = root.parameters.flatMap(boundVariables).flatMap((parameter) => {
      const scalars = this.scalars.get(parameter);
      if (!scalars) return [];
      const statements: IR.Statement[] = [];
      const values = scalars.valuesOfOther(reference(parameter), statements);
      for (const variable of scalars.variables)
        statements.push(declare(Object.assign(variable, { isAlwaysAssigned: true }), values.get(variable)));
      return statements;
    });
    root.body.splice(
      root.body.findIndex(({ kind }) => kind !== "Opaque"),
      0,
      ...declarations,
    );
  }

  /** Appends the statements of the expansions that `value` is the result of, a constructor's included. */
  private opened(value: IR.Expression, out: IR.Statement[]): IR.Expression {
    const shape = this.creations.get(value);
    if (value.kind === "New" && shape) {
      value = this.surroundings.construct(value);
      this.creations.set(resultOf(value).value, shape);
    }
    if (value.kind !== "Inlined") return value;
    append(out, value.body.slice(0, -1));
    return this.opened(resultOf(value).value, out);
  }

  private valuesFor(scalars: Scalars, value: IR.Expression, before: IR.Statement[]): Map<Variable, IR.Expression> {
    const [source, shape] = [this.scalarsOf(value), this.creations.get(value)];
    if (source) return scalars.valuesOfCopy(source);
    if (!shape) return scalars.valuesOfOther(value, before);
    const fields =
      value.kind === "Identifier"
        ? new Map(shape.keys.map((key) => [key, fieldOf(reference(value.variable, value.origin), key)]))
        : fieldsOf(value);
    return scalars.valuesOfRecord(shape, fields as Map<string, IR.Expression>);
  }

  private assign(scalars: Scalars, given: IR.Expression): IR.Statement[] {
    const statements: IR.Statement[] = [];
    const value = this.opened(given, statements);
    if (value.kind === "Conditional")
      return [...statements, when(value.test, this.assign(scalars, value.then), this.assign(scalars, value.otherwise))];
    // In `p = { x: p.y, y: p.x }` both fields are read before either is written.
    const stores = [...this.valuesFor(scalars, value, statements)].map(([variable, field]) =>
      store(variable, field.kind === "Literal" ? field : reference(bind(statements, variable.name, field))),
    );
    return [...statements, ...stores];
  }

  private destructure(statement: IR.Statement, pattern: IR.Pattern, source: IR.Expression): IR.Statement[] | undefined {
    const scalars = this.scalarsOf(source);
    if (!scalars) return undefined;
    const [shape] = scalars.holder.shapes;
    const statements: IR.Statement[] = [];
    const { flag, real } = scalars;
    if (flag && real) statements.push(when(negate(reference(flag)), [evaluate(requirePresent(reference(real)))]));
    const isRecord = flag === real && scalars.holder.others.every(isNullishLiteral);
    for (const { key, target } of partsOf(pattern, shape) as Part[]) {
      let value: IR.Expression;
      if (typeof key === "string")
        value = isRecord ? scalars.read(key) : scalars.either(scalars.read(key), (object) => fieldOf(object, key));
      else if (pattern.kind === "ArrayPattern")
        value = { kind: "Array", elements: key.map((left) => scalars.read(left)) };
      else value = recordOfFields(key.map((left) => [left, scalars.read(left)]));
      statements.push(...give(statement, target, value));
    }
    return statements;
  }
}

/** `statement`, for one part of its pattern. */
function give(statement: IR.Statement, target: IR.Pattern, value: IR.Expression): IR.Statement[] {
  if (target.kind === "Default") {
    const holder: IR.Statement[] = [];
    const result = orDefault(bind(holder, "field", value), target.value);
    return give(statement, target.target, inlined(holder, result));
  }
  return [
    statement.kind === "Declare" ? { ...statement, twin: undefined, target, value } : evaluate(assign(target, value)),
  ];
}

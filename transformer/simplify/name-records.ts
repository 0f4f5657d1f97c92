// Gives a variable, declared and assigned by whole statements, to each record that scalar replacement should find.
import { definitionIn } from "../analysis/definitions";
import { staysHidden, useOf } from "../analysis/escape";
import type { Facts } from "../analysis/facts";
import { shapeOfCreation } from "../analysis/object-groups";
import { holdsRecord, partsOf, usualOutcomesOf, type Shape } from "../analysis/records";
import { bind, evaluate, inlined, isNullish, literal, negate, reference, store, when } from "../ir/build";
import type * as IR from "../ir/nodes";
import { isLogicalAssignment, isTargetOf, mayStop, usesAsReference } from "../ir/timing";
import { declaredBy, isLeaf, isLookUp, mapChildren, operandsOfCommas } from "../ir/traverse";
import { stepsOf, spellOutChain } from "./chains";
import { rewriteStatements, type Pass } from "./pass";

export const nameRecords: Pass = (facts) => {
  const { root } = facts;
  if (!facts.survey.hasLiterals) return false;
  let hasChanged = false;
  const visit = (node: IR.Node, key: string, parent: IR.Node): IR.Node => {
    // A parameter's default has no room for a variable.
    if (isLeaf(node) || (node.kind === "Function" && node !== root) || key === "parameters") return node;
    mapChildren(node, visit);
    const named = node.kind === "Chain" ? nameChainBase(node, parent) : nameOperand(node, parent, facts);
    hasChanged ||= !!named;
    return named ?? node;
  };
  if (facts.survey.hasMembersOfResults) visit(root, "", root);

  const hasSplit = rewriteStatements(hasChanged ? root : facts, (statement) => {
    if (statement.kind === "Loop") return openHeader(statement, facts);
    if (statement.kind === "Expression" && statement.value.kind === "Assign" && isLogicalAssignment(statement.value))
      return spellOutFallback(statement.value, facts);
    const definition =
      statement.kind === "Expression" && statement.value.kind === "New" ? statement : definitionIn(statement);
    const fits = (shape: Shape): boolean =>
      !!definition && (!("target" in definition) || !!partsOf(definition.target, shape));
    if (!definition || !everyShape(definition.value, fits, facts)) return undefined;
    const statements: IR.Statement[] = [];
    definition.value = reference(bind(statements, "record", definition.value));
    return [...statements, statement];
  });
  return hasChanged || hasSplit;
};

/** `let hit = find(); hit ??= miss()` assigns in an `if`. A variable that starts with no record is left as written. */
function spellOutFallback({ operator, target, value }: IR.Assign, facts: Facts): IR.Statement[] | undefined {
  if (target.kind !== "Identifier" || target.isEarly || !holdsRecord(value)) return undefined;
  const { variable } = target;
  const declaration = facts.local(variable)?.declaration;
  if (declaration?.kind !== "Declare" || !declaration.value || !holdsRecord(declaration.value)) return undefined;
  const test =
    operator === "??=" ? isNullish(variable) : operator === "&&=" ? reference(variable) : negate(reference(variable));
  return [when(test, [store(variable, value)])];
}

/** `make().x` becomes `const record = make(); record.x`. */
function nameOperand(node: IR.Node, parent: IR.Node, facts: Facts): IR.Expression | undefined {
  // The variable for `make().x += 1` or `make().method()` is declared around the whole operation.
  const access =
    node.kind === "Assign" || node.kind === "Update"
      ? node.target
      : node.kind === "Call" && node.hasReceiver
        ? node.callee
        : node;
  if (!isLookUp(access) || access.object.kind === "Identifier" || !holdsRecord(access.object)) return undefined;
  if (mayStop(access) || mayStop(parent) || parent.kind === "Chain") return undefined;
  if (access === node && (isTargetOf(parent, node) || usesAsReference(parent, node))) return undefined;
  const use = useOf(access.object, (inner) => (inner === access.object ? access : inner === node ? parent : node));
  if (!everyShape(access.object, (shape) => staysHidden(use, shape), facts)) return undefined;
  const statements: IR.Statement[] = [];
  access.object = reference(bind(statements, "record", access.object));
  return inlined(statements, node as IR.Expression);
}

function nameChainBase(chain: IR.Chain, parent: IR.Node): IR.Expression | undefined {
  const first = stepsOf(chain).at(-1);
  const isOnRecord = first?.kind === "Member" && first.isOptional && holdsRecord(first.object);
  return isOnRecord && !usesAsReference(parent, chain) ? spellOutChain(chain) : undefined;
}

function everyShape(node: IR.Expression, test: (shape: Shape) => boolean, facts: Facts): boolean {
  if (node.kind === "Identifier") return false;
  const shapes = usualOutcomesOf(node).flatMap((outcome) => shapeOfCreation(outcome, facts) ?? []);
  return shapes.length > 0 && shapes.every(test);
}

/** In `for (let p = make(); ...; p = make())` neither is a statement of a list. */
function openHeader(loop: IR.Loop, facts: Facts): IR.Statement[] | undefined {
  const givesRecord = (node: IR.Node): boolean =>
    (node.kind === "Declare" || (node.kind === "Assign" && node.operator === "=")) &&
    node.target.kind === "Identifier" &&
    !!node.value &&
    holdsRecord(node.value);
  const steps = loop.update ? operandsOfCommas(loop.update) : [];
  const movesUpdate = steps.some(givesRecord);
  if (movesUpdate) loop.update = inlined(steps.map(evaluate), literal(undefined));

  // Each turn has variables of its own, which only a closure can tell.
  const isMovable = (statement: IR.Statement): boolean =>
    statement.kind === "Declare" &&
    statement.keyword !== "var" &&
    declaredBy(statement).every((variable) => facts.local(variable)?.isCaptured === false);
  if (!loop.init.some(givesRecord) || !loop.init.every(isMovable)) return movesUpdate ? [loop] : undefined;
  const body = [...loop.init.map((statement) => ({ ...statement, twin: undefined })), loop];
  loop.init = [];
  return [{ kind: "Block", body }];
}

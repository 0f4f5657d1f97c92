// A copied `switch` on a variable that only ever holds a few constants becomes an `if`, which other passes see through.
//
//   const kind = far ? "jump" : "step";
//   switch (kind) { case "jump": return a; case "step": return b; }       if (kind === "jump") return a; else return b;
import { originsOf, sourcesOfVariables } from "../analysis/definitions";
import { binary, literal, logical, reference, when } from "../ir/build";
import type * as IR from "../ir/nodes";
import { declaredBy, exits, find } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import { cached } from "../memo";
import { rewriteStatements, type Pass } from "./pass";
import { canUnnest, varsIn } from "./tidy-control";

/** A longer `switch` may be a jump table. */
const MOST_VALUES = 8;

export const branchOnTags: Pass = (facts, { optimize }) => {
  const isCandidate = (node: IR.Node): node is IR.Switch & { value: IR.Identifier } =>
    node.kind === "Switch" && !node.twin && node.value.kind === "Identifier" && !node.value.isEarly;
  if (optimize !== "speed" || !facts.survey.owners.some(isCandidate)) return false;
  const sources = sourcesOfVariables(facts);
  return rewriteStatements(facts, (statement) => {
    if (!isCandidate(statement)) return undefined;
    const { variable } = statement.value;
    const origins = originsOf(variable, sources);
    if (origins.length === 0 || !origins.every((origin) => origin.kind === "Literal")) return undefined;
    const values = new Set(origins.map(({ value }) => value));
    return values.size <= MOST_VALUES ? asBranches(statement, variable, values) : undefined;
  });
};

function asBranches({ cases, label }: IR.Switch, tag: Variable, values: Set<IR.Primitive>): IR.Statement[] | undefined {
  const bodies = cases.map(({ body }) => body);
  if (cases.some(({ test }) => test && test.kind !== "Literal") || !bodies.every((body) => standsAlone(body, bodies)))
    return undefined;
  const none: IR.Statement[] = [];
  const bodyFrom = (index: number): IR.Statement[] =>
    (index >= 0 && bodies.slice(index).find((body) => body.length > 0)) || none;
  const arms = new Map<IR.Statement[], IR.Primitive[]>();
  let fallback: IR.Statement[] | undefined;
  for (const value of values) {
    const index = cases.findIndex(({ test }) => test?.kind === "Literal" && test.value === value);
    if (index >= 0) cached(arms, bodyFrom(index), () => []).push(value);
    else fallback = bodyFrom(cases.findIndex(({ test }) => !test));
  }
  const last = fallback ?? ([...arms.keys()].at(-1) as IR.Statement[]);
  const unused = bodies.filter((body) => body !== last && !arms.has(body));
  arms.delete(last);
  const isOneOf = (matching: IR.Primitive[]): IR.Expression =>
    matching
      .map((value): IR.Expression => binary(reference(tag), "===", literal(value)))
      .reduce((left, right) => logical(left, "||", right));
  const body = [...arms].reduceRight((otherwise, [then, matching]) => [when(isOneOf(matching), then, otherwise)], last);
  return [...varsIn(unused.flat()), { kind: "Block", label, body }];
}

/** In `case 1: let n = 1; case 2: n++` one case runs on into the next, and they share a variable. */
function standsAlone(body: IR.Statement[], all: IR.Statement[][]): boolean {
  const runsOn = body.length > 0 && body !== all.at(-1) && !exits(body);
  const declared = body.flatMap(declaredBy);
  const isShared = (node: IR.Node): boolean => node.kind === "Identifier" && declared.includes(node.variable);
  const others = declared.length > 0 ? all.filter((other) => other !== body).flat() : [];
  return !runsOn && canUnnest(body) && !others.some((statement) => find(statement, isShared, true));
}

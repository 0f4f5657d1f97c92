// How far the promise of `@effects(readnone)` is taken. `length(v)` is pure, yet changes when v does, and `zeros(n)`
// makes a new array each time, so a call is repeatable only if its body or its signature shows neither.
import type TS from "typescript";
import { builtinName, isUnderstood, WRAPS_BIGINT } from "../../analysis/builtins";
import { OBJECTS } from "../../analysis/types";
import type { Callee } from "../../inline/callee";
import type { Purity } from "../../inline/world";
import type * as IR from "../../ir/nodes";
import { rootObjectOf, walk } from "../../ir/traverse";
import { typesOfType } from "./declared-types";
import type { WithResolver } from "../callees/resolve";

const known = new WeakMap<IR.FunctionNode, Purity>();
const UNKNOWN: Purity = { isRepeatable: false, isTotal: false };

/** Syntax that neither looks inside an object nor makes one. */
const PLAIN = new Set<IR.Node["kind"]>([
  ...([
    "Literal",
    "Identifier",
    "Unary",
    "Update",
    "Logical",
    "Conditional",
    "Assign",
    "Default",
    "Expression",
  ] as const),
  ...(["Declare", "If", "Switch", "Case", "Block", "Jump", "Return", "Opaque"] as const),
]);

export function purityOf({ body, declaration }: Pick<Callee, "body" | "declaration">, project: WithResolver): Purity {
  const purity = body ? purityOfBody(body, project) : UNKNOWN;
  const { takes, gives } = primitivesInSignature(declaration, project);
  return purity.isRepeatable ? { ...purity, mayTakeObjects: !takes } : { isRepeatable: takes && gives, isTotal: false };
}

function purityOfBody(body: IR.FunctionNode, project: WithResolver): Purity {
  const earlier = known.get(body);
  if (earlier) return earlier;
  // What a recursive call finds.
  known.set(body, { isRepeatable: true, isTotal: false });

  const purity = { isRepeatable: !body.isAsync && !body.isGenerator, isTotal: true };
  const limit = (other: Purity): void => {
    purity.isRepeatable &&= other.isRepeatable;
    purity.isTotal &&= other.isTotal;
  };
  const MAY_THROW: Purity = { isRepeatable: true, isTotal: false };
  walk(body, (node) => {
    if (node === body) return true;
    const constant =
      node.kind === "Literal" || node.kind === "Identifier" || node.kind === "Member"
        ? project.resolver.evaluate(node)
        : undefined;
    if (constant) {
      // 1 + 1n throws.
      if (typeof constant.value === "bigint") limit(MAY_THROW);
      return false;
    }
    if (node.kind === "Throw") return (limit(MAY_THROW), false);
    if (node.kind === "Call") {
      const name = builtinName(node.callee) ?? "";
      const callee = name ? undefined : project.resolver.calleeOf(node.callee, false);
      if (WRAPS_BIGINT.has(name) || name === "BigInt") limit(MAY_THROW);
      else if (!isUnderstood(name) && name !== "Number")
        limit(callee?.body && !callee.obstacle && !callee.receiver ? purityOfBody(callee.body, project) : UNKNOWN);
    } else if (node.kind === "Member") {
      // `ROWS[row].width` throws for a missing row.
      if (!builtinName(node)) limit(isOuter(node) ? MAY_THROW : UNKNOWN);
    } else if (node.kind === "Identifier") {
      if (isOuter(node) && !builtinName(node) && node.variable.initializer?.kind !== "Function") limit(MAY_THROW);
    } else if (node.kind === "Loop") limit(MAY_THROW);
    else if (node.kind === "Binary" ? ["in", "instanceof"].includes(node.operator) : !PLAIN.has(node.kind))
      limit(UNKNOWN);
  });
  known.set(body, purity);
  return purity;
}

function isOuter(node: IR.Expression): boolean {
  const root = rootObjectOf(node);
  return (
    root.kind === "Identifier" &&
    (!!root.variable.module || root.variable.kind === "global" || root.variable.kind === "import")
  );
}

function primitivesInSignature(
  declaration: TS.Node | undefined,
  { checker }: WithResolver,
): { takes: boolean; gives: boolean } {
  const isPrimitive = (type: TS.Type): boolean => !(typesOfType(type, checker) & OBJECTS);
  const named = declaration && ((declaration as TS.NamedDeclaration).name ?? declaration);
  const signatures = named ? checker.getTypeAtLocation(named).getCallSignatures() : [];
  const all = (test: (signature: TS.Signature) => boolean): boolean => signatures.length > 0 && signatures.every(test);
  return {
    takes: all(({ parameters }) => parameters.every((parameter) => isPrimitive(checker.getTypeOfSymbol(parameter)))),
    gives: all((signature) => isPrimitive(signature.getReturnType())),
  };
}

// Which class a value is an instance of: for certain, by a promise, or by a guess that a guard has to prove.
import { outcomesOf } from "../analysis/records";
import { ancestryOf } from "../ir/classes";
import type * as IR from "../ir/nodes";
import { find } from "../ir/traverse";
import type { Variable } from "../ir/variables";
import type { Context } from "./context";
import { LONGEST_CHAIN } from "./locals";

/** The class that the value has for certain, since it comes straight from a `new`. */
export function exactClassOf(node: IR.Expression, context: Context, depth = 0): IR.KnownClass | undefined {
  const classes = outcomesOf(node).map((outcome) => {
    if (outcome.kind === "New") return context.world.classOf(outcome.callee);
    if (outcome.kind !== "Identifier" || outcome.isEarly || depth > LONGEST_CHAIN) return undefined;
    const value = context.locals.valueOf(outcome.variable);
    return value && exactClassOf(value, context, depth + 1);
  });
  // A constructor may return another object.
  return classes.every((known) => known === classes[0]) && !returnsAnother(classes[0]) ? classes[0] : undefined;
}

/** The frozen class that its type names, here or where the value came from. */
export function promisedClassOf(
  node: IR.Expression,
  context: Context,
  mustBeInstalled: boolean,
  depth = 0,
): IR.KnownClass | undefined {
  if (mustBeInstalled && !(context.world.settings.packages && context.world.settings.frozen)) return undefined;
  const own = context.world.promisedClassOf(node);
  if (own) return mustBeInstalled && !own.isInstalled ? undefined : own;
  const classes = outcomesOf(node).map((outcome) => {
    const isName = outcome.kind === "Identifier" && !outcome.isEarly && depth < LONGEST_CHAIN;
    const value =
      outcome !== node ? outcome : isName && outcome.variable.isIntroduced && context.locals.valueOf(outcome.variable);
    return value ? promisedClassOf(value, context, mustBeInstalled, depth + 1) : undefined;
  });
  return classes.every((known) => known === classes[0]) ? classes[0] : undefined;
}

/** The class of some value that it may have. A guard has to prove that it has no other. */
export function guessClassOf(node: IR.Expression, context: Context): IR.KnownClass | undefined {
  return guessClassesOf(node, context).at(0);
}

export function guessClassesOf(node: IR.Expression, context: Context): IR.KnownClass[] {
  const classMadeBy = (origin: IR.Expression): IR.KnownClass | undefined => {
    if (origin.kind === "New") return origin.known;
    if (origin.kind === "Object") return origin.instanceOf;
    if (origin.kind !== "Identifier" || !origin.variable.module || isOpen(origin.variable)) return undefined;
    const { initializer } = origin.variable;
    return initializer?.kind === "New" ? context.world.classOf(initializer.callee) : undefined;
  };
  return [
    ...new Set(
      context.locals.originsOf(node, (variable) => !isOpen(variable)).flatMap((each) => classMadeBy(each) ?? []),
    ),
  ];
}

/** Whether it is a module's variable whose object other code may get at, or replace. */
function isOpen({ module, exportName, isMutable }: Variable): boolean {
  return !!module && (exportName !== undefined || isMutable);
}

function returnsAnother(known: IR.KnownClass | undefined): boolean {
  const isReturn = (node: IR.Node): boolean => node.kind === "Return" && !!node.value;
  return !!known && ancestryOf(known).some(({ construct }) => construct && find(construct, isReturn));
}

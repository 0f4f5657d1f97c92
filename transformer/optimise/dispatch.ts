// A call on an instance of one of a few classes, such as `Ok | Err`, becomes a choice between calls that can be expanded:
//
//   result.map(f)    =>    const self = result, argument = f; self instanceof Ok ? self.map(argument) : self.map(argument)
//
// All of it is a wager. The test must fold and each call must be expanded, or the call is put back as it was.
import { argumentsOf, calledBy } from "../inline/invocation";
import type { World } from "../inline/world";
import { binary, bind, conditional, evaluate, guard, inlined, reference } from "../ir/build";
import { ancestryOf, fieldKey, memberOf } from "../ir/classes";
import type * as IR from "../ir/nodes";
import { mayStop } from "../ir/timing";

/** Each class adds a copy of the method. */
const MOST_CLASSES = 4;

export interface Dispatch {
  /** One for each class. They are not part of the tree, and only there to be asked about. */
  calls: (IR.Call | IR.Member)[];
  spellOut(): IR.Inlined;
}

export function dispatchOf(
  node: IR.Call | IR.Member,
  classes: IR.KnownClass[],
  wager: IR.Wager,
  world: World,
): Dispatch | undefined {
  const access = calledBy(node);
  const args = argumentsOf(node);
  if (access.kind !== "Member" || access.dispatch || classes.length < 2 || classes.length > MOST_CLASSES)
    return undefined;
  if (mayStop(node) || access.key.kind !== "Literal" || !args.every((value) => value.kind !== "Spread"))
    return undefined;
  const bodyIn = (known: IR.KnownClass): IR.FunctionNode | undefined =>
    memberOf(known, fieldKey(access.key) as string)?.[node.kind === "Call" ? "method" : "get"];
  if (!classes.every((known) => bodyIn(known) && world.classOf(reference(known.variable)) === known)) return undefined;

  // An instance of a subclass passes its base's test too.
  const among = classes.toSorted((first, second) => ancestryOf(second).length - ancestryOf(first).length);
  const last = among[among.length - 1];
  const goesWithItsBase = (known: IR.KnownClass): boolean => {
    const base = ancestryOf(known).find((other) => other !== known && among.includes(other));
    return !!base && bodyIn(base) === bodyIn(known);
  };
  const haveOneBody = among.every((known) => bodyIn(known) === bodyIn(last));
  const tested = haveOneBody ? [] : among.filter((known) => known !== last && !goesWithItsBase(known));
  const lookUp = (object: IR.Expression): IR.Member => ({
    ...access,
    object,
    key: { ...access.key, twin: undefined },
    twin: undefined,
    wager,
  });
  const callOn = (chosen: IR.KnownClass, object: IR.Expression, values: IR.Expression[]): IR.Call | IR.Member => {
    const callee = { ...lookUp(object), dispatch: { chosen, among } };
    return node.kind === "Call" ? { ...node, callee, args: values, twin: undefined } : callee;
  };
  return {
    calls: among.map((chosen) => callOn(chosen, access.object, args)),
    spellOut() {
      const statements: IR.Statement[] = [];
      const self = bind(statements, "self", access.object);
      const receiver = (): IR.Identifier => reference(self, access.object.origin);
      // With no receiver, `result.map(next())` throws before `next` runs.
      statements.push(
        evaluate({ ...guard(receiver(), { ...access.key, twin: undefined }, among, wager), origin: access.origin }),
      );
      const saved = args.map((value) =>
        Object.assign(bind(statements, "argument", value), {
          initializer: value,
          isCallback: value.kind === "Function",
        }),
      );
      const callFor = (chosen: IR.KnownClass): IR.Expression =>
        callOn(
          chosen,
          receiver(),
          saved.map((variable, index) => reference(variable, args[index].origin)),
        );
      const choice = tested.reduceRight(
        (otherwise, known) =>
          conditional(
            { ...binary(receiver(), "instanceof", reference(known.variable)), wager },
            callFor(known),
            otherwise,
          ),
        callFor(last),
      );
      return inlined(statements, choice);
    },
  };
}

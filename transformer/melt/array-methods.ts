// The methods of arrays that take a callback, and a spread, written in the tree so that the evaluator runs them as any other function.
import {
  assign,
  binary,
  call,
  callBuiltin,
  declare,
  element,
  evaluate,
  increment,
  literal,
  member,
  reference,
  store,
  when,
} from "../ir/build";
import type { HeldCode } from "../inline/loaded";
import type * as IR from "../ir/nodes";
import { createVariable, globalVariable, temporary } from "../ir/variables";
import { cached } from "../memo";

type Name = () => IR.Identifier;

interface Method {
  /** What `result` starts as, and is at the end. A `reduce` is given it. */
  start?: IR.Expression;
  step(answer: IR.Expression, names: { result: Name; item(): IR.Expression; index: Name }): IR.Statement;
  goesBackwards?: boolean;
  visitsHoles?: boolean;
}

const finish = (value: IR.Expression): IR.Statement[] => [{ kind: "Return", value }];
const push = (list: IR.Expression, value: IR.Expression): IR.Statement =>
  evaluate(call(member(list, "push"), [value], true));
const EMPTY: IR.ArrayLiteral = { kind: "Array", elements: [] };
const accumulate: Method["step"] = (answer, { result }) => store(result().variable, answer);

const METHODS = new Map<string, Method>([
  ["forEach", { start: literal(undefined), step: (answer) => evaluate(answer) }],
  ["every", { start: literal(true), step: (answer) => when(answer, [], finish(literal(false))) }],
  ["some", { start: literal(false), step: (answer) => when(answer, finish(literal(true))) }],
  ["find", { start: literal(undefined), step: (answer, { item }) => when(answer, finish(item())), visitsHoles: true }],
  ["findIndex", { start: literal(-1), step: (answer, { index }) => when(answer, finish(index())), visitsHoles: true }],
  ["map", { start: EMPTY, step: (answer, { result }) => push(result(), answer) }],
  ["filter", { start: EMPTY, step: (answer, { result, item }) => when(answer, [push(result(), item())]) }],
  ["reduce", { step: accumulate }],
  ["reduceRight", { step: accumulate, goesBackwards: true }],
]);

export const NO_NAMES: HeldCode["outer"] = { valueOf: () => undefined, nameOf: () => undefined };
/** The evaluator does not follow it, so an attempt that gets here stops. */
export const STOP: IR.Statement = { kind: "Try", body: [] };

const codes = new Map<string, HeldCode>();

/** With `isDense` it is for an array that is promised to have no holes. Its parameters are the callback, how many elements to skip, and for a `reduce` the first result. */
export function codeOfArrayMethod(name: string, isDense: boolean): HeldCode | undefined {
  const method = METHODS.get(name);
  return (
    method &&
    cached(codes, `${name} ${isDense}`, () => ({
      body: bodyOf(method, isDense),
      outer: NO_NAMES,
    }))
  );
}

function bodyOf(method: Method, isDense: boolean): IR.FunctionNode {
  const { start, step, goesBackwards, visitsHoles } = method;
  const receiver = createVariable("this", "this");
  const [callback, skipped, result, length, turn, index, item] = "callback skipped result length i index item"
    .split(" ")
    .map((name): Name => {
      const variable = temporary(name, { isMutable: name === "result" || name === "i" });
      return () => reference(variable);
    });
  const list = (): IR.Expression => reference(receiver);
  const answer = call(callback(), [...(start ? [] : [result()]), item(), index(), list()]);
  const label: IR.Label = { names: [] };
  const passOver: IR.Statement = visitsHoles
    ? step(call(callback(), [literal(undefined), index(), list()]), { result, item: () => literal(undefined), index })
    : method === METHODS.get("map")
      ? evaluate(assign(member(result(), "length"), binary(index(), "+", literal(1))))
      : { kind: "Block", body: [] };
  const loop: IR.Loop = {
    kind: "Loop",
    label,
    init: [declare(turn().variable, skipped())],
    test: binary(turn(), "<", length()),
    update: increment(turn().variable),
    body: [
      declare(index().variable, goesBackwards ? binary(binary(length(), "-", literal(1)), "-", turn()) : turn()),
      // A callback may shorten the array. If that array was known, the attempt stops.
      when(
        isDense ? binary(index(), "<", member(list(), "length")) : binary(index(), "in", list()),
        [],
        isDense ? [passOver, { kind: "Jump", keyword: "continue", label }] : [STOP],
      ),
      declare(item().variable, element(list(), index())),
      step(answer, { result, item, index }),
    ],
  };
  const body = [
    ...(start ? [store(result().variable, start)] : []),
    declare(length().variable, member(list(), "length")),
    loop,
    ...finish(result()),
  ];
  return {
    kind: "Function",
    form: "method",
    receiver,
    parameters: [callback(), skipped(), result()],
    body,
    isStrict: true,
  };
}

/** `[...this]` */
export const DRAIN: HeldCode = { body: bodyOfDrain(), outer: NO_NAMES };

function bodyOfDrain(): IR.FunctionNode {
  const receiver = createVariable("this", "this");
  const [iterator, next, items, step] = ["iterator", "next", "items", "step"].map((name) => temporary(name));
  const key = member(reference(globalVariable("Symbol")), "iterator");
  const turn = [
    declare(step, callBuiltin("Reflect", "apply", [reference(next), reference(iterator), EMPTY])),
    when(binary({ kind: "Unary", operator: "typeof", operand: reference(step) }, "!==", literal("object")), [STOP]),
    when(member(reference(step), "done"), finish(reference(items))),
    push(reference(items), member(reference(step), "value")),
  ];
  const body: IR.Statement[] = [
    declare(iterator, call(element(reference(receiver), key), [], true)),
    declare(next, member(reference(iterator), "next")),
    declare(items, EMPTY),
    { kind: "Loop", label: { names: [] }, init: [], body: turn },
  ];
  return { kind: "Function", form: "method", receiver, parameters: [], body, isStrict: true };
}

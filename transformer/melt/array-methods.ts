// The methods of arrays that take a callback, written in the tree so that the evaluator runs them as any other function.
import {
  binary,
  call,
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
import { createVariable, temporary } from "../ir/variables";
import { cached } from "../memo";

type Name = () => IR.Identifier;

interface Method {
  /** What `result` starts as, and is at the end. A `reduce` is given it. */
  start?: IR.Expression;
  step(answer: IR.Expression, names: Record<"result" | "item" | "index", Name>): IR.Statement;
  goesBackwards?: boolean;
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
  ["find", { start: literal(undefined), step: (answer, { item }) => when(answer, finish(item())) }],
  ["findIndex", { start: literal(-1), step: (answer, { index }) => when(answer, finish(index())) }],
  ["map", { start: EMPTY, step: (answer, { result }) => push(result(), answer) }],
  ["filter", { start: EMPTY, step: (answer, { result, item }) => when(answer, [push(result(), item())]) }],
  ["reduce", { step: accumulate }],
  ["reduceRight", { step: accumulate, goesBackwards: true }],
]);

const codes = new Map<string, HeldCode>();

/** Its parameters are the callback, how many elements to skip, and for a `reduce` the first result. */
export function codeOfArrayMethod(name: string): HeldCode | undefined {
  const method = METHODS.get(name);
  return (
    method &&
    cached(codes, name, () => ({ body: bodyOf(method), outer: { valueOf: () => undefined, nameOf: () => undefined } }))
  );
}

function bodyOf({ start, step, goesBackwards }: Method): IR.FunctionNode {
  const receiver = createVariable("this", "this");
  const [callback, skipped, result, length, turn, index, item] = "callback skipped result length turn index item"
    .split(" ")
    .map((name): Name => {
      const variable = temporary(name, { isMutable: name === "result" || name === "turn" });
      return () => reference(variable);
    });
  const list = (): IR.Expression => reference(receiver);
  const answer = call(callback(), [...(start ? [] : [result()]), item(), index(), list()]);
  const changed: IR.Statement = { kind: "Try", body: [] };
  const loop: IR.Loop = {
    kind: "Loop",
    label: { names: [] },
    init: [declare(turn().variable, skipped())],
    test: binary(turn(), "<", length()),
    update: increment(turn().variable),
    body: [
      declare(index().variable, goesBackwards ? binary(binary(length(), "-", literal(1)), "-", turn()) : turn()),
      // A callback that removes elements, or hands the array on, stops the attempt: the methods differ over holes.
      when(binary(index(), "in", list()), [], [changed]),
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

// The loop that a run of array methods comes to. Each method is one stage, and all stages of a run share a turn.
//
//   list.filter(keep).reduce(add, 0)      let total = 0; for (...) { if (keep(item)) total = add(total, item); }
import type { ArrayMethod } from "../analysis/array-methods";
import {
  assign,
  binary,
  bind,
  breakOut,
  callBuiltin,
  conditional,
  declare,
  element,
  evaluate,
  increment,
  inlined,
  literal,
  logical,
  member,
  negate,
  reference,
  requirePresent,
  store,
  when,
} from "../ir/build";
import type * as IR from "../ir/nodes";
import { append } from "../ir/traverse";
import { globalVariable, temporary, type Variable } from "../ir/variables";
import { callOn } from "../simplify/chains";
import type { Cursor } from "../simplify/index-loops";

export interface Stage {
  method: ArrayMethod;
  /** Declares the callback. */
  before: IR.Statement[];
  /** The callback's call, perhaps expanded. It reads the variables below. */
  result: IR.Expression;
  item: Variable;
  index: Variable;
  list: Variable;
  total: Variable;
  initial?: IR.Expression;
  /** Present if it is no method but a sink, whose value is `total`. A sink does not skip holes. */
  atHole?: IR.Statement[];
}

export interface Source {
  value: IR.Expression;
  isTyped: boolean;
  /** How a turn tells that its element is missing: it may have a hole, a callback may shorten it, or neither. */
  gaps: "holes" | "shrinks" | "none";
  /** It is a real array, by promise or by proof. */
  isTrusted: boolean;
  /** It may be null or undefined, which throws before a first value is computed. */
  mayBeMissing?: boolean;
  /** Holds its length, if that has been read already. */
  length?: Variable;
  /** Its length, if that is small, known and cannot change. The loop is then written out. */
  count?: number;
  /** For a listing: evaluates `value`, and says how to count through what that stands for. */
  open?: (statements: IR.Statement[]) => Cursor;
  /** It is any built-in iterable, which is walked as the callbacks run. */
  isIterated?: boolean;
}

/** Every stage but the last is a `map` or a `filter`. */
export function loopOver(source: Source, stages: Stage[]): IR.Inlined {
  const { list } = stages[0];
  const { origin } = source.value;
  const last = stages[stages.length - 1];
  const read = (key: IR.Expression): IR.Member => ({
    ...element(reference(list, origin), key),
    isOnArray: source.isTrusted,
  });
  const statements: IR.Statement[] = source.open ? [] : [declare(list, source.value)];
  const cursor = source.open?.(statements) ?? { length: read(literal("length")), itemAt: (at) => read(reference(at)) };
  if (source.mayBeMissing && last.initial && !last.atHole) statements.push(evaluate(requirePresent(reference(list))));
  for (const stage of stages) append(statements, stage.before);
  if (last.initial) statements.push(declare(last.total, last.initial));
  const { count: turns } = source;
  const length = source.isIterated
    ? undefined
    : (source.length ?? bind(statements, "length", turns ? literal(turns) : cursor.length));

  const label: IR.Label = { names: [last.method], isIntroduced: true };
  const position = temporary("index", { isMutable: true });
  const isWhole = stages.every(({ method }) => method !== "filter");
  const { finish, value } = ending(last, { statements, label, source, list, length: isWhole ? length : undefined });

  /** `at` is the item's index in the array that this stage would have seen. */
  const turnFrom = (index: number, item: IR.Expression, at: IR.Expression): IR.Statement[] => {
    const stage = stages[index];
    const start = [declare(stage.item, item), declare(stage.index, at)];
    if (stage === last) return [...start, ...finish];
    if (stage.method === "map") return [...start, ...turnFrom(index + 1, stage.result, reference(stage.index))];
    const count = temporary("count", { isMutable: true });
    statements.push(declare(count, literal(0)));
    return [...start, when(stage.result, turnFrom(index + 1, reference(stage.item), increment(count)))];
  };
  if (!length) {
    const item = temporary("item", { isNameless: true });
    const body = turnFrom(0, reference(item), increment(position));
    const walk: IR.ForEach = {
      kind: "ForEach",
      form: "of",
      label,
      keyword: "const",
      target: reference(item),
      source: reference(list, origin),
      body,
    };
    return inlined([...statements, declare(position, literal(0)), walk], value);
  }
  const turn = turnFrom(0, cursor.itemAt(position), reference(position));
  const isPresent = binary(
    reference(position),
    ...((source.gaps === "holes" ? ["in", reference(list)] : ["<", read(literal("length"))]) as [
      string,
      IR.Expression,
    ]),
  );
  const visitsGaps = source.gaps === "none" || stages[0].method === "find" || stages[0].method === "findIndex";
  const isBackward = last.method === "reduceRight";
  const loop: IR.Loop = {
    kind: "Loop",
    label,
    isFinite: true,
    init: [declare(position, isBackward ? binary(reference(length), "-", literal(1)) : literal(0))],
    test: binary(reference(position), isBackward ? ">=" : "<", isBackward ? literal(0) : reference(length)),
    update: { ...increment(position), operator: isBackward ? "--" : "++" },
    body: visitsGaps ? turn : [when(isPresent, turn, (isWhole && last.atHole) || [])],
    unroll: turns ? { isRequired: false } : undefined,
  };
  return inlined([...statements, loop], value);
}

interface Frame {
  /** What runs ahead of the loop. */
  statements: IR.Statement[];
  label: IR.Label;
  source: Source;
  list: Variable;
  /** How many items get to the last stage, if all do. */
  length: Variable | undefined;
}

/** What the last stage does on each turn, and the value of the whole. */
function ending(stage: Stage, frame: Frame): { finish: IR.Statement[]; value: IR.Expression } {
  const { method, result, item, index, total } = stage;
  const variable = (name: string, value: IR.Expression): Variable => {
    const made = temporary(name, { isMutable: true, isNameless: true });
    frame.statements.push(declare(made, value));
    return made;
  };
  const search = (missing: IR.Primitive, test: IR.Expression, found: IR.Expression): ReturnType<typeof ending> => {
    const answer = variable("found", literal(missing));
    return { finish: [when(test, [store(answer, found), breakOut(frame.label)])], value: reference(answer) };
  };
  switch (method) {
    case "forEach":
      return { finish: [evaluate(result)], value: stage.atHole ? reference(total) : literal(undefined) };
    case "some":
      return search(false, result, literal(true));
    case "every":
      return search(true, negate(result), literal(false));
    case "find":
      return search(undefined, result, reference(item));
    case "findIndex":
      return search(-1, result, reference(index));
    case "reduce":
    case "reduceRight": {
      if (stage.initial) return { finish: [store(total, result)], value: reference(total) };
      frame.statements.push(declare(total));
      const hasTotal = variable("hasTotal", literal(false));
      const first = [store(total, reference(item)), store(hasTotal, literal(true))];
      const error: IR.New = {
        kind: "New",
        callee: reference(globalVariable("TypeError")),
        args: [literal("Reduce of empty array with no initial value")],
        isDecided: true,
      };
      return {
        finish: [when(reference(hasTotal), [store(total, result)], first)],
        value: inlined([when(negate(reference(hasTotal)), [{ kind: "Throw", value: error }])], reference(total)),
      };
    }
    default:
      return collecting(stage, frame);
  }
}

function collecting(
  { method, result, item, index }: Stage,
  { statements, source, list, length }: Frame,
): ReturnType<typeof ending> {
  const make = (argument: IR.Expression): IR.New => {
    // A Buffer's constructor is not the one that its `map` uses.
    const species = element(
      member(reference(list), "constructor"),
      member(reference(globalVariable("Symbol")), "species"),
    );
    return {
      kind: "New",
      callee: source.isTyped ? species : reference(globalVariable("Array")),
      args: [argument],
      isDecided: true,
    };
  };
  const isSized = method === "map" && length;
  const start = (): IR.Expression => {
    if (!isSized) return { kind: "Array", elements: [], isRebuilt: true };
    // As a literal it can vanish in its turn.
    const { count } = source;
    return count
      ? { kind: "Array", elements: Array.from({ length: count }, () => literal(0)) }
      : make(reference(length));
  };
  const items = bind(statements, "items", start());
  const put = (key: IR.Expression, value: IR.Expression): IR.Statement[] => {
    const saved: IR.Statement[] = [];
    const given = reference(bind(saved, "value", value));
    return [...saved, evaluate({ ...assign(element(reference(items), key), given), isDecided: true })];
  };
  if (method === "map") return { finish: put(reference(index), result), value: reference(items) };

  const count = temporary("count", { isMutable: true });
  statements.push(declare(count, literal(0)));
  if (method === "filter")
    return {
      finish: [when(result, put(increment(count), reference(item)))],
      value: source.isTyped ? make(reference(items)) : reference(items),
    };

  const finish: IR.Statement[] = [];
  const part = bind(finish, "part", result);
  const inner: IR.Statement[] = [];
  const [size, at] = [bind(inner, "size", member(reference(part), "length")), temporary("at", { isMutable: true })];
  inner.push({
    kind: "Loop",
    label: { names: ["part"], isIntroduced: true },
    init: [declare(at, literal(0))],
    test: binary(reference(at), "<", reference(size)),
    update: increment(at),
    body: [
      when(
        binary(reference(at), "in", reference(part)),
        put(increment(count), element(reference(part), reference(at))),
      ),
    ],
  });
  finish.push(when(callBuiltin("Array", "isArray", [reference(part)]), inner, put(increment(count), reference(part))));
  return { finish, value: reference(items) };
}

/** For a receiver that nobody has vouched for: the loop if it is a plain array with the built-in method, or else the call. */
export function checkedLoop(receiver: IR.Expression, stage: Stage, fallbackArguments: IR.Expression[]): IR.Inlined {
  const statements: IR.Statement[] = [];
  const list = bind(statements, "list", receiver);
  const method = bind(statements, "method", member(reference(list), stage.method));
  const array = (): IR.Expression => reference(globalVariable("Array"));
  let isPlain: IR.Expression = logical(
    binary(reference(method), "===", member(member(array(), "prototype"), stage.method)),
    "&&",
    callBuiltin("Array", "isArray", [reference(list)]),
  );
  let length: Variable | undefined;
  // A subclass's `map` makes an instance of the subclass. A proxy sees that `length` is read before `constructor`.
  if (["map", "filter", "flatMap"].includes(stage.method)) {
    const isArray = bind(statements, "isArray", isPlain);
    length = bind(statements, "length", conditional(reference(isArray), member(reference(list), "length"), literal(0)));
    isPlain = logical(reference(isArray), "&&", binary(member(reference(list), "constructor"), "===", array()));
  }
  if (stage.initial) {
    const initial = bind(statements, "initial", stage.initial);
    stage.initial = reference(initial);
    fallbackArguments.push(reference(initial));
  }
  const loop = loopOver({ value: reference(list), isTyped: false, gaps: "holes", isTrusted: false, length }, [stage]);
  return inlined(statements, conditional(isPlain, loop, callOn(reference(method), reference(list), fallbackArguments)));
}

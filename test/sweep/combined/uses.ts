// Uses of four libraries of combinators. Each gets every input, and `note` shows the order in which its callbacks run.
import * as A from "fp-ts/lib/Array.js";
import * as E from "fp-ts/lib/Either.js";
import { flow, pipe } from "fp-ts/lib/function.js";
import * as O from "fp-ts/lib/Option.js";
import { err, ok, Result } from "neverthrow";
import * as R from "remeda";
import { isMatching, match, P } from "ts-pattern";

interface Order {
  id: number;
  state: "open" | "paid" | "void";
  coupon?: string;
  prices: number[];
  buyer: { name: string; age: number | null } | null;
}
type Note = <Value>(value: Value) => Value;

export const orders: Order[] = [
  { id: 1, state: "open", prices: [], buyer: null },
  { id: 2, state: "paid", coupon: "half", prices: [5, 12, 7], buyer: { name: "Ada", age: 36 } },
  { id: -0, state: "void", coupon: undefined, prices: [NaN, 3], buyer: { name: "", age: null } },
  { id: 4, state: "paid", prices: [20, 20, 1, 30], buyer: { name: "Bo", age: 9 } },
];

const ageOf = flow(
  (order: Order) => O.fromNullable(order.buyer),
  O.chainNullableK((buyer) => buyer.age),
);
const positive = (n: number): Result<number, string> => (n > 0 ? ok(n) : err(`${n} is too small`));

export const uses: Record<string, (order: Order, note: Note) => unknown> = {
  "match on optional keys": (order, note) =>
    match(order)
      .with({ coupon: P.string, state: "paid" }, ({ coupon }) => note(coupon))
      .with({ coupon: undefined }, () => "present")
      .with({ coupon: P.optional(P.nullish), id: P.number.gt(3) }, () => "absent")
      .otherwise(({ id }) => id),
  "match with selections": (order, note) =>
    match(order)
      .with({ buyer: { name: P.select("name"), age: P.select("age", P.not(null)) } }, (picked) => note(picked))
      .with({ prices: [P.select(), ...P.array()] }, (first) => first)
      .with({ id: 0 }, { id: 1 }, () => "early")
      .run(),
  "match on a pair": (order, note) =>
    match([order.state, order.prices] as const)
      .with(["paid", P.array(P.when((price) => note(price) > 2))], () => "dear")
      .with([P.union("open", "void"), []], () => "empty")
      .when(([, prices]) => note(prices.length) > 2, note)
      .otherwise(() => undefined),
  "match that is not exhaustive": ({ state }) =>
    match(state as "open")
      .with("open", () => 1)
      .exhaustive(),
  isMatching: (order) => [isMatching({ buyer: { age: P.number } }, order), isMatching({ id: -0 }, order)],

  options: (order, note) =>
    pipe(
      ageOf(order),
      O.filter((age) => note(age) >= 18),
      O.alt(() => A.head(order.prices)),
      O.map(note),
    ),
  "options that are shared": (order) => pipe(O.fromNullable(order.coupon), O.map(String)) === O.none,
  "do notation": (order, note) =>
    pipe(
      E.Do,
      E.bind("buyer", () => E.fromNullable("no buyer")(order.buyer)),
      E.bind("price", () => E.fromOption(() => note("no price"))(A.last(order.prices))),
      E.map(({ buyer, price }) => `${buyer.name} ${price}`),
    ),
  traverse: (order, note) => pipe(order.prices, A.traverse(O.Applicative)(O.fromPredicate((price) => note(price) > 2))),

  "lazy steps": (order, note) =>
    R.pipe(
      order.prices,
      R.map((price, index) => note(price + index)),
      R.filter((price) => price > 4),
      R.take(2),
    ),
  "steps that end early": (order, note) =>
    R.pipe(
      order.prices,
      R.unique(),
      R.flatMap((price) => [price, note(-price)]),
      R.find((price) => price < -6),
    ),
  objects: (order) => R.pipe(order, R.pick(["id", "coupon"]), R.mapValues(String), R.entries()),
  "data first": (order, note) => [R.sumBy(order.prices, note), R.groupBy(order.prices, (price) => price % 2)],

  results: (order, note) =>
    positive(order.id)
      .map(note)
      .andThen((id) => positive(id - 1))
      .mapErr((text) => text.length)
      .orElse((length) => (order.buyer ? ok(length) : err(note(length)))),
  "results together": (order) => Result.combine([positive(order.id), positive(order.prices.length)]).unwrapOr([]),
};

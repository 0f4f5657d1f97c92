// fp-ts: pipe with Option and Either.
import * as E from "fp-ts/Either";
import { pipe } from "fp-ts/function";
import * as O from "fp-ts/Option";

interface User {
  id: number;
  age: number | null;
  plan: { seats: number } | undefined;
}

const users: User[] = [];
for (let i = 0; i < 256; i++)
  users.push({
    id: i,
    age: i % 7 === 0 ? null : 10 + ((i * 11) % 60),
    plan: i % 5 === 0 ? undefined : { seats: i % 9 },
  });

const seats = (user: User): number =>
  pipe(
    O.fromNullable(user.plan),
    O.map((plan) => plan.seats),
    O.filter((s) => s > 0),
    O.getOrElse(() => 1),
  );

const quote = (user: User): number =>
  pipe(
    user.age,
    E.fromNullable(-1),
    E.flatMap((age) => (age >= 18 ? E.right(age) : E.left(-2))),
    E.map((age) => (age > 60 ? 8 : 12) * seats(user)),
    E.match(
      (code) => code,
      (cents) => cents,
    ),
  );

export function run(n: number): number {
  let sum = 0;
  for (let i = 0; i < n; i++) sum = (sum + quote(users[i & 255])) | 0;
  return sum;
}

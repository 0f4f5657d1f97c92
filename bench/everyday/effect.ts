// Effect 4: pipe with Option and Result.
import { pipe } from "effect/Function";
import * as Option from "effect/Option";
import * as Result from "effect/Result";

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
  Option.fromNullishOr(user.plan).pipe(
    Option.map((plan) => plan.seats),
    Option.filter((s) => s > 0),
    Option.getOrElse(() => 1),
  );

const quote = (user: User): number =>
  pipe(
    Result.fromNullishOr(user.age, () => -1),
    Result.flatMap((age) => (age >= 18 ? Result.succeed(age) : Result.fail(-2))),
    Result.map((age) => (age > 60 ? 8 : 12) * seats(user)),
    Result.match({ onFailure: (code) => code, onSuccess: (cents) => cents }),
  );

export function run(n: number): number {
  let sum = 0;
  for (let i = 0; i < n; i++) sum = (sum + quote(users[i & 255])) | 0;
  return sum;
}

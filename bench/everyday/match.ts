// ts-pattern: a reducer over a discriminated union, and a fee table with guards.
import { match, P } from "ts-pattern";

type Event =
  | { type: "deposit"; amount: number }
  | { type: "withdraw"; amount: number; channel: "atm" | "online" }
  | { type: "interest"; rate: number }
  | { type: "freeze" };
type Tier = "free" | "plus" | "gold";

const TIERS: Tier[] = ["free", "plus", "gold"];
const events: Event[] = [];
for (let i = 0; i < 256; i++) {
  const k = (i * 7 + (i >> 3)) % 5;
  events.push(
    k < 2
      ? { type: "deposit", amount: (i * 37) % 900 }
      : k === 2
        ? { type: "withdraw", amount: (i * 53) % 700, channel: i & 1 ? "atm" : "online" }
        : k === 3
          ? { type: "interest", rate: i % 4 }
          : { type: "freeze" },
  );
}

function fee(tier: Tier): number {
  return match(tier)
    .with("free", () => 3)
    .with("plus", () => 1)
    .with("gold", () => 0)
    .exhaustive();
}

function apply(balance: number, event: Event, tier: Tier): number {
  return match(event)
    .with({ type: "deposit", amount: P.when((a) => a > 500) }, (e) => balance + e.amount + 5)
    .with({ type: "deposit" }, (e) => balance + e.amount)
    .with({ type: "withdraw", channel: "atm" }, (e) => balance - e.amount - fee(tier))
    .with({ type: "withdraw" }, ({ amount }) => balance - amount)
    .with({ type: "interest", rate: P.select() }, (rate) => balance + (((balance * rate) / 100) | 0))
    .with({ type: "freeze" }, () => balance)
    .exhaustive();
}

export function run(n: number): number {
  let balance = 0;
  for (let i = 0; i < n; i++) balance = apply(balance, events[i & 255], TIERS[i % 3]) % 100000;
  return balance;
}

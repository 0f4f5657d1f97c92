// Written out by hand.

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
  switch (tier) {
    case "free":
      return 3;
    case "plus":
      return 1;
    case "gold":
      return 0;
    default:
      throw new Error("no match");
  }
}

function apply(balance: number, e: Event, tier: Tier): number {
  switch (e.type) {
    case "deposit":
      return e.amount > 500 ? balance + e.amount + 5 : balance + e.amount;
    case "withdraw":
      return e.channel === "atm" ? balance - e.amount - fee(tier) : balance - e.amount;
    case "interest":
      return balance + (((balance * e.rate) / 100) | 0);
    case "freeze":
      return balance;
    default:
      throw new Error("no match");
  }
}

export function run(n: number): number {
  let balance = 0;
  for (let i = 0; i < n; i++) balance = apply(balance, events[i & 255], TIERS[i % 3]) % 100000;
  return balance;
}

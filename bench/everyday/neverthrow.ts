// neverthrow: validate and price an order line.
import { err, ok, type Result } from "neverthrow";

interface Raw {
  sku: number;
  qty: number;
  price: number;
  coupon: number;
}
interface Line {
  qty: number;
  price: number;
  coupon: number;
}
type Problem = { kind: "sku" } | { kind: "qty"; got: number } | { kind: "limit"; over: number };

const raws: Raw[] = [];
for (let i = 0; i < 256; i++)
  raws.push({ sku: (i * 13) % 40, qty: ((i * 7) % 23) - 1, price: 100 + ((i * 91) % 900), coupon: i % 4 });

function checkSku(raw: Raw): Result<Raw, Problem> {
  return raw.sku === 0 ? err({ kind: "sku" }) : ok(raw);
}
function checkQty(raw: Raw): Result<Line, Problem> {
  if (raw.qty <= 0) return err({ kind: "qty", got: raw.qty });
  return ok({ qty: raw.qty, price: raw.price, coupon: raw.coupon });
}
function checkLimit(total: number): Result<number, Problem> {
  return total > 15000 ? err({ kind: "limit", over: total - 15000 }) : ok(total);
}
function price(raw: Raw): Result<number, Problem> {
  return checkSku(raw)
    .andThen(checkQty)
    .map((line) => line.qty * line.price - line.coupon * 10)
    .andThen(checkLimit);
}

export function run(n: number): number {
  let sum = 0;
  for (let i = 0; i < n; i++) {
    const cents = price(raws[i & 255]).match(
      (total) => total,
      (problem) => (problem.kind === "limit" ? -problem.over : problem.kind === "qty" ? problem.got - 2 : -1),
    );
    sum = (sum + cents) | 0;
  }
  return sum;
}

// es-toolkit: summarise a page of orders.
import { clamp, isNil, maxBy, partition, pick, sumBy } from "es-toolkit";

interface Order {
  id: number;
  customer: number;
  status: "paid" | "open" | "void";
  qty: number;
  price: number;
}

const pages: Order[][] = [];
for (let p = 0; p < 8; p++) {
  const page: Order[] = [];
  for (let i = p * 20; i < p * 20 + 20; i++)
    page.push({
      id: i,
      customer: (i * 7) % 6,
      status: i % 5 === 0 ? "void" : i % 3 === 0 ? "open" : "paid",
      qty: 1 + (i % 4),
      price: 50 + ((i * 83) % 400),
    });
  pages.push(page);
}

export function run(n: number): number {
  let sum = 0;
  for (let i = 0; i < n; i++) {
    const page = pages[i & 7];
    const [paid, rest] = partition(page, (o) => o.status === "paid");
    const revenue = sumBy(paid, (o) => o.qty * o.price);
    const top = maxBy(page, (o) => o.price);
    const badge = pick(page[i % 20], ["id", "qty"]);
    sum = (sum + clamp(revenue, 100, 7000) + rest.length + (isNil(top) ? 0 : top.id) + badge.id + badge.qty) | 0;
  }
  return sum;
}

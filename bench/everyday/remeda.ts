// remeda: data-last pipes over a page of orders.
import * as R from "remeda";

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

function revenue(orders: Order[], floor: number): number {
  return R.pipe(
    orders,
    R.filter((o) => o.status === "paid"),
    R.map((o) => o.qty * o.price),
    R.filter((total) => total > floor),
    R.take(8),
    R.sum(),
  );
}

export function run(n: number): number {
  let sum = 0;
  for (let i = 0; i < n; i++) {
    const page = pages[i & 7];
    sum = (sum + R.clamp(revenue(page, i & 255), { min: 100, max: 5000 }) + R.sumBy(page, (o) => o.qty)) | 0;
  }
  return sum;
}

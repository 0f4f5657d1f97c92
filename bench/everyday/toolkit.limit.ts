// Written out by hand.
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
    let revenue = 0,
      rest = 0;
    let top: Order | undefined;
    for (let j = 0; j < page.length; j++) {
      const o = page[j];
      if (o.status === "paid") revenue += o.qty * o.price;
      else rest++;
      if (top === undefined || o.price > top.price) top = o;
    }
    const badge = page[i % 20];
    sum =
      (sum + Math.min(Math.max(revenue, 100), 7000) + rest + (top === undefined ? 0 : top.id) + badge.id + badge.qty) |
      0;
  }
  return sum;
}

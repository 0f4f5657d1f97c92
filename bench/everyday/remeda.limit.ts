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
    const floor = i & 255;
    let revenue = 0;
    for (let j = 0, taken = 0; j < page.length && taken < 8; j++) {
      const o = page[j];
      if (o.status !== "paid") continue;
      const total = o.qty * o.price;
      if (total > floor) {
        revenue += total;
        taken++;
      }
    }
    let qty = 0;
    for (let j = 0; j < page.length; j++) qty += page[j].qty;
    sum = (sum + (revenue < 100 ? 100 : revenue > 5000 ? 5000 : revenue) + qty) | 0;
  }
  return sum;
}

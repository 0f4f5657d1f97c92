// Totals n batches of orders with chains of array methods.

interface Line {
  price: number;
  quantity: number;
}
interface Order {
  region: number;
  lines: Line[];
}

const ORDERS: Order[] = Array.from({ length: 60 }, (_, i) => ({
  region: i % 4,
  lines: Array.from({ length: 2 + (i % 7) }, (_, k) => ({
    price: 5 + ((i * 31 + k * 17) % 90),
    quantity: (i + k) % 5,
  })),
}));

function worth(order: Order): number {
  return order.lines
    .filter((line) => line.quantity > 0)
    .map((line) => line.price * line.quantity)
    .reduce((total, amount) => total + amount, 0);
}

export function run(n: number): number {
  let checksum = 0;
  for (let batch = 0; batch < n; batch++) {
    const region = batch & 3;
    checksum += ORDERS.filter((order) => order.region !== region)
      .map((order) => ({ amount: worth(order), urgent: order.lines.some((line) => line.price > 90) }))
      .filter(({ amount }) => amount > 200)
      .reduce((total, { amount, urgent }) => total + (urgent ? 2 * amount : amount), 0);
  }
  return checksum;
}

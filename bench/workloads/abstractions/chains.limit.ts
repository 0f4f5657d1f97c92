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

export function run(n: number): number {
  let checksum = 0;
  for (let batch = 0; batch < n; batch++) {
    const region = batch & 3;
    let total = 0;
    for (let i = 0, count = ORDERS.length; i < count; i++) {
      const order = ORDERS[i];
      if (order.region === region) continue;
      const lines = order.lines;
      let amount = 0;
      for (let k = 0, size = lines.length; k < size; k++) {
        const line = lines[k];
        if (line.quantity > 0) amount += line.price * line.quantity;
      }
      let urgent = false;
      for (let k = 0, size = lines.length; k < size; k++) {
        if (lines[k].price > 90) {
          urgent = true;
          break;
        }
      }
      if (amount > 200) total += urgent ? 2 * amount : amount;
    }
    checksum += total;
  }
  return checksum;
}

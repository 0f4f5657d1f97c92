// Written out by hand.
interface Raw {
  sku: number;
  qty: number;
  price: number;
  coupon: number;
}

const raws: Raw[] = [];
for (let i = 0; i < 256; i++)
  raws.push({ sku: (i * 13) % 40, qty: ((i * 7) % 23) - 1, price: 100 + ((i * 91) % 900), coupon: i % 4 });

export function run(n: number): number {
  let sum = 0;
  for (let i = 0; i < n; i++) {
    const raw = raws[i & 255];
    let cents: number;
    if (raw.sku === 0) cents = -1;
    else if (raw.qty <= 0) cents = raw.qty - 2;
    else {
      const total = raw.qty * raw.price - raw.coupon * 10;
      cents = total > 15000 ? -(total - 15000) : total;
    }
    sum = (sum + cents) | 0;
  }
  return sum;
}

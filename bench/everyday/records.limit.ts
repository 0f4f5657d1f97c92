// Written out by hand.
type Stock = Record<string, number>;
const stocks: Stock[] = [];
const prices = new Map<string, number>();
const NAMES = ["apple", "bread", "cocoa", "dates", "eggs", "flour", "grape", "honey"];
NAMES.forEach((name, j) => prices.set(name, 10 + j * 3));
const taxed = new Set(["cocoa", "honey", "grape"]);
for (let i = 0; i < 16; i++)
  stocks.push(JSON.parse(JSON.stringify(Object.fromEntries(NAMES.map((name, j) => [name, (i * 5 + j * 3) % 7])))));

export const last: { worth?: Stock } = {};
export function run(n: number): number {
  let sum = 0;
  for (let i = 0; i < n; i++) {
    const stock = stocks[i & 15];
    const worth: Stock = {};
    let total = 0,
      tax = 0,
      dear = 0;
    for (const name in stock) {
      const count = stock[name];
      if (count > 0) total += worth[name] = count * (prices.get(name) ?? 0);
    }
    last.worth = worth;
    for (const name of taxed) tax += worth[name] ?? 0;
    for (const price of prices.values()) if (price > (i & 31)) dear++;
    sum = (sum + total + tax + dear + `${total > 0 ? "+" : ""}${total} EUR`.length) | 0;
  }
  return sum;
}

// No library: Object.entries chains, Map and Set iteration, an options object and a template string.
type Stock = Record<string, number>;
const stocks: Stock[] = [];
const prices = new Map<string, number>();
const NAMES = ["apple", "bread", "cocoa", "dates", "eggs", "flour", "grape", "honey"];
NAMES.forEach((name, j) => prices.set(name, 10 + j * 3));
const taxed = new Set(["cocoa", "honey", "grape"]);
for (let i = 0; i < 16; i++)
  stocks.push(JSON.parse(JSON.stringify(Object.fromEntries(NAMES.map((name, j) => [name, (i * 5 + j * 3) % 7])))));

const mapValues = <A, B>(record: Record<string, A>, f: (value: A, key: string) => B): Record<string, B> =>
  Object.fromEntries(Object.entries(record).map(([key, value]) => [key, f(value, key)]));
const inStock = (stock: Stock): Stock => Object.fromEntries(Object.entries(stock).filter(([, count]) => count > 0));

function label(cents: number, { currency = "EUR", sign = false }: { currency?: string; sign?: boolean } = {}): string {
  return `${sign && cents > 0 ? "+" : ""}${cents} ${currency}`;
}

export const last: { worth?: Stock } = {};
export function run(n: number): number {
  let sum = 0;
  for (let i = 0; i < n; i++) {
    const worth = mapValues(inStock(stocks[i & 15]), (count, name) => count * (prices.get(name) ?? 0));
    last.worth = worth;
    const total = Object.values(worth).reduce((a, b) => a + b, 0);
    const tax = [...taxed].map((name) => worth[name] ?? 0).reduce((a, b) => a + b, 0);
    const dear = [...prices.entries()].filter(([, price]) => price > (i & 31)).length;
    sum = (sum + total + tax + dear + label(total, { sign: true }).length) | 0;
  }
  return sum;
}

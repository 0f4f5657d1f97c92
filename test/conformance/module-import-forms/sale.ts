export function discount(price: number): number {
  return price / 2;
}

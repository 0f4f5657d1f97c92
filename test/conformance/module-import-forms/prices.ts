/* @inline always */
export function addTax(price: number): number {
  return price + 20;
}
/* @inline always */
export function discount(price: number): number {
  return price - 1;
}
/* @inline always */
export default function (price: number): number {
  return Math.ceil(price);
}

/* @inline always */
export function boost(n: number): number {
  return n * 1000;
}

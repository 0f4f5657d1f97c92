let rate = 2;
export let changes = 0;
export function configure(next: number): number {
  rate = next;
  return ++changes;
}
/* @inline always */
export function applyRate(amount: number): string {
  return `${rate * amount} after ${changes}`;
}

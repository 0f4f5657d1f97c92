let serial = 100;
export let issued = 0;
/* @inline always */
export function takeSerial(gap: number): number {
  issued++;
  serial += gap;
  return serial + gap;
}
export function peek(): number {
  return serial;
}

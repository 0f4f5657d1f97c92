export function triple(x: number): number {
  return x * 3;
}

/** @usableFromInline */
export let level = 1;

export function raise(): void {
  level++;
}

/** @alwaysEmitIntoClient */
export function halve(x: number): number {
  return x / 2;
}

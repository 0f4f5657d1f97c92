// Helpers for the UI thread.

export function mix(from: number, to: number, share: number): number {
  "worklet";
  return from + (to - from) * share;
}

export function flutter(phase: number, depth: number): number {
  "worklet";
  return Math.sin(2 * Math.PI * phase - depth / 60) * (depth / 40);
}

export function padRight(text: string): string {
  return text.padEnd(6, ".");
}

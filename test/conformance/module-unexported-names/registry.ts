const limit = 2;
const names: string[] = [];
function normalise(text: string): string {
  return text.trim().toLowerCase();
}
/* @inline always */
export function register(text: string): boolean {
  if (names.length >= limit) return false;
  names.push(normalise(text));
  return true;
}
export function registered(): string {
  return names.join();
}

export const bang = "!";
/* @inline always */
export function shout(text: string): string {
  return text.toUpperCase() + bang;
}
/* @inline always */
export function decorate(text: string): string {
  return "*" + text + "*";
}

/* @inline always */
export function whisper(text: string): string {
  return text + "...";
}
/* @inline always */
export default function enclose(text: string): string {
  return "(" + text + ")";
}

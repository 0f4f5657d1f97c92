import { badge } from "./badge.js";

console.log("banner runs");
export const early = badge("early");
export function late(): string {
  return badge("late");
}

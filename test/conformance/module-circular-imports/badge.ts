import { late } from "./banner.js";

console.log("badge runs");
function upper(text: string): string {
  return text.toUpperCase();
}
/* @inline always */
export function badge(text: string): string {
  return upper(text) + ":" + text.length;
}
export function both(): string {
  return late() + badge("both");
}

import { halve, level, raise, triple } from "./helpers.js";
import * as helpers from "./helpers.js";

/** @usableFromInline */
const log: string[] = [];

/** @usableFromInline */
let count = 0;

/** @usableFromInline */
class Ticket {
  constructor(readonly id: number) {}
  label(): string {
    return `#${this.id}`;
  }
}

/** @usableFromInline @inlinable */
function successor(x: number): number {
  return x + 1;
}

/** @inlinable */
export const MASK = (1 << 4) - 1;

/** @inlinable */
export function issue(who: string = "*/ é \u2028"): string {
  log.push(who);
  count = /* @inline always */ successor(count);
  return new Ticket(count & MASK).label();
}

/** @inline never */
export function audit(): unknown[] {
  return [count, ...log];
}

/** @inline always */
export const blend = (x: number): number => {
  raise();
  return triple(x) + helpers.triple(level) + halve(x);
};

/** @inlinable @inline optimized */
export function negate(x: number): number {
  return -x;
}

/** @effects(readnone) */
export function cube(x: number): number {
  return x * x * x;
}

/** @inlinable @semantics(debugBuild) */
export function isDebug(): boolean {
  return true;
}

/** @export(implementation) */
export function quarter(x: number): number {
  return halve(halve(x));
}

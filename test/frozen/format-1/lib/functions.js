import { level, raise, triple } from "./helpers.js";
import * as helpers from "./helpers.js";
/** @usableFromInline */
const log = [];
/** @usableFromInline */
let count = 0;
/** @usableFromInline */
class Ticket {
    id;
    constructor(id) {
        this.id = id;
    }
    label() {
        return `#${this.id}`;
    }
}
/** @usableFromInline @inlinable */
function successor(x) {
    return x + 1;
}
/** @inlinable */
export const MASK = (1 << 4) - 1;
/** @inlinable */
export function issue(who = "*/ é \u2028") {
    log.push(who);
    count = count + 1;
    return new Ticket(count & 15).label();
}
/** @inline never */
export function audit() {
    return [count, ...log];
}
/** @inline always */
export const blend = (x) => {
    raise();
    return triple(x) + helpers.triple(level) + x / 2;
};
/** @inlinable @inline optimized */
export function negate(x) {
    return -x;
}
/** @effects(readnone) */
export function cube(x) {
    return x * x * x;
}
/** @inlinable @semantics(debugBuild) */
export function isDebug() {
    return true;
}
export function __inline_cell_8fa67b87_count() {
    return __inline_cell_8fa67b87_count.cell ??= {
        get value() {
            return count;
        },
        set value(value) {
            return count = value;
        }
    };
}
export { log as __inline_8fa67b87_log, count as __inline_8fa67b87_count, Ticket as __inline_8fa67b87_Ticket, successor as __inline_8fa67b87_successor, MASK as __inline_8fa67b87_MASK, raise as __inline_8fa67b87_raise, triple as __inline_8fa67b87_triple, helpers as __inline_8fa67b87_helpers };
export { __inline_cell_b25d9baa_level } from "./helpers.js";

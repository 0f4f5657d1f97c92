import { audit, cube, issue, Pool, Vector } from "format-1";
import { __inline_8fa67b87_log as log, __inline_cell_8fa67b87_count as count, __inline_8fa67b87_Ticket as Ticket, __inline_8fa67b87_raise as raise, __inline_8fa67b87_triple as triple, __inline_8fa67b87_helpers as helpers, __inline_cell_b25d9baa_level as level } from "format-1";
function cubes(x) {
    const cubeValue = cube(x);
    return cubeValue + cubeValue;
}
log.push("a");
count().value = count().value + 1;
const value = new Ticket(count().value & 15).label();
log.push("*/ \u00E9 \u2028");
count().value = count().value + 1;
const value2 = [value, new Ticket(count().value & 15).label(), /*@__NOINLINE__*/ issue("c")];
const value3 = /*@__NOINLINE__*/ audit();
raise();
const value4 = [triple(4) + helpers.triple(level().value) + 2, -5, 15, cubes(2), 2, [12].map(quarter2)[0]];
const self = new Vector(3);
self.dot;
const other = new Vector(4);
export const result = { tickets: value2, audit: value3, numbers: value4, vectors: [self.x * other.x * self.scale, Math.abs(new Vector(-5).x)], pool: [++Pool.__inline_next, /*@__NOINLINE__*/ Pool.take(), Pool.__inline_1_spare[0]] };
export const debug = false;
function quarter2(x) {
    return x / 2 / 2;
}

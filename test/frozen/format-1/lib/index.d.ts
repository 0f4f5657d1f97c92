export { audit, blend, cube, isDebug, issue, MASK, negate, quarter } from "./functions.js";
export * from "./containers.js";
export { __inline_8fa67b87_log, __inline_cell_8fa67b87_count, __inline_8fa67b87_Ticket, __inline_8fa67b87_successor, __inline_8fa67b87_MASK, __inline_8fa67b87_raise, __inline_8fa67b87_triple, __inline_8fa67b87_helpers, __inline_only_8fa67b87_halve, __inline_cell_b25d9baa_level } from "./functions.js";

/** @inlinable */
export declare const MASK: number /*ts-inlinable:1 d1d3628b {"value":"15"}*/;
/** @inlinable */
export declare function issue(who?: string): string /*ts-inlinable:1 7d6502e4 {"body":"function (who = \"*\/ \\u00E9 \\u2028\") {\n    log.push(who);\n    count().value = /* @inline always *\/ successor(count().value);\n    return new Ticket(count().value & MASK).label();\n}","links":{"log":"__inline_8fa67b87_log","count":"__inline_cell_8fa67b87_count","successor":"__inline_8fa67b87_successor","Ticket":"__inline_8fa67b87_Ticket","MASK":"__inline_8fa67b87_MASK"}}*/;
/** @inline never */
export declare function audit(): unknown[] /*ts-inlinable:1 b0efa33c {"inline":"never"}*/;
/** @inline always */
export declare const blend: (x: number) => number /*ts-inlinable:1 4c5d8b44 {"inline":"always","body":"x => {\n    raise();\n    return triple(x) + helpers.triple(level().value) + halve(x);\n}","links":{"raise":"__inline_8fa67b87_raise","triple":"__inline_8fa67b87_triple","helpers":"__inline_8fa67b87_helpers","level":"__inline_cell_b25d9baa_level","halve":"__inline_only_8fa67b87_halve"}}*/;
/** @inlinable @inline optimized */
export declare function negate(x: number): number /*ts-inlinable:1 5e3f885b {"inline":"optimized","body":"function (x) {\n    return -x;\n}"}*/;
/** @effects(readnone) */
export declare function cube(x: number): number /*ts-inlinable:1 ffa531a9 {"effects":"readnone"}*/;
/** @inlinable @semantics(debugBuild) */
export declare function isDebug(): boolean /*ts-inlinable:1 3f2ce9ab {"semantics":"debugBuild","body":"function () {\n    return true;\n}"}*/;
/**
 * @export(implementation)
 * @remarks Needs a build with ts-inlinable: the library's JavaScript does not export this function.
 */
export declare function quarter(x: number): number /*ts-inlinable:1 a668317f {"clientOnly":true,"body":"function (x) {\n    return halve(halve(x));\n}","links":{"halve":"__inline_only_8fa67b87_halve"}}*/;
export declare const __inline_8fa67b87_log: unknown;
export declare const __inline_cell_8fa67b87_count: unknown;
export declare const __inline_8fa67b87_Ticket: unknown /*ts-inlinable:1 3a7e40bb {"members":["prototype.label"]}*/;
export declare const __inline_8fa67b87_successor: unknown /*ts-inlinable:1 c68d4f31 {"body":"function (x) {\n    return x + 1;\n}"}*/;
export { MASK as __inline_8fa67b87_MASK };
export { raise as __inline_8fa67b87_raise } from "./helpers.js";
export { triple as __inline_8fa67b87_triple } from "./helpers.js";
export * as __inline_8fa67b87_helpers from "./helpers.js";
export { halve as __inline_only_8fa67b87_halve } from "./helpers.js";
export { __inline_cell_b25d9baa_level } from "./helpers.js";

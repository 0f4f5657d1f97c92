export function triple(x) {
    return x * 3;
}
/** @usableFromInline */
export let level = 1;
export function raise() {
    level++;
}
export function __inline_cell_b25d9baa_level() {
    return __inline_cell_b25d9baa_level.cell ??= {
        get value() {
            return level;
        },
        set value(value) {
            return level = value;
        }
    };
}

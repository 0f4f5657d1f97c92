export declare class Vector {
    /*ts-inlinable:1 b1b27c67 {"members":["prototype.scale"]}*/
    readonly x: number;
    constructor(x: number);
    /** @inlinable */
    static of(x: number): Vector /*ts-inlinable:1 74ff3068 {"body":"function (x) {\n    return new Vector(x);\n}","links":{"Vector":"__inline_c6b73e6d_Vector"}}*/;
    /** @inline always */
    dot(other: Vector): number /*ts-inlinable:1 5e9b4e32 {"inline":"always","body":"function (other) {\n    return this.x * other.x * this.scale;\n}"}*/;
    /** @inline always */
    get size(): number /*ts-inlinable:1 9f8f7590 {"inline":"always","body":"function () {\n    return Math.abs(this.x);\n}"}*/;
}
export declare namespace Pool {
    /*ts-inlinable:1 f7c1f0c0 {"members":["__inline_next","__inline_1_spare"]}*/
    /** @inlinable */
    function take(): number /*ts-inlinable:1 0fe58527 {"body":"function () {\n    return ++Pool.__inline_next;\n}","links":{"Pool":"__inline_c6b73e6d_Pool"}}*/;
}
export declare namespace Pool {
    /** @inlinable */
    function borrow(): number /*ts-inlinable:1 b6fbeda3 {"body":"function () {\n    return Pool.__inline_1_spare[0];\n}","links":{"Pool":"__inline_c6b73e6d_Pool"}}*/;
}
export { Pool as __inline_c6b73e6d_Pool };
export { Vector as __inline_c6b73e6d_Vector };

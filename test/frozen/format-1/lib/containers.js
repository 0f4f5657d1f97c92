export class Vector {
    x;
    /** @usableFromInline */
    scale = 2;
    constructor(x) {
        this.x = x;
    }
    /** @inlinable */
    static of(x) {
        return new Vector(x);
    }
    /** @inline always */
    dot(other) {
        return this.x * other.x * this.scale;
    }
    /** @inline always */
    get size() {
        return Math.abs(this.x);
    }
}
export var Pool;
(function (Pool) {
    Object.defineProperty(Pool, "__inline_next", { get: () => next, set: value => next = value });
    /** @usableFromInline */
    let next = 0;
    /** @inlinable */
    function take() {
        return ++next;
    }
    Pool.take = take;
})(Pool || (Pool = {}));
(function (Pool) {
    Object.defineProperty(Pool, "__inline_1_spare", { get: () => spare });
    /** @usableFromInline */
    const spare = [7];
    /** @inlinable */
    function borrow() {
        return spare[0];
    }
    Pool.borrow = borrow;
})(Pool || (Pool = {}));
export { Pool as __inline_c6b73e6d_Pool, Vector as __inline_c6b73e6d_Vector };

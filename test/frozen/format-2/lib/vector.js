/** @usableFromInline */
const tally = { made: 0 };
export const __inline_22d36ecb_tally = tally;
export function made() {
    return tally.made;
}
/** @frozen @inlinable */
export class Vector {
    x;
    y;
    constructor(x, y = 0) {
        this.x = x;
        this.y = y;
    }
    static diagonal(size) {
        return new Vector(size, size);
    }
    plus(other) {
        return new Vector(this.x + other.x, this.y + other.y);
    }
    times(factor) {
        return new Vector(this.x * factor, this.y * factor);
    }
    dot(other) {
        return this.x * other.x + this.y * other.y;
    }
    set length(value) {
        ({} = this);
        const x = this.x;
        const value2 = x * x;
        const y = this.y;
        const factor = value / Math.sqrt(value2 + y * y);
        this.x *= factor;
        this.y *= factor;
    }
    get length() {
        const x = this.x;
        const value = x * x;
        const y = this.y;
        return Math.sqrt(value + y * y);
    }
    *[Symbol.iterator]() {
        yield this.x;
        yield this.y;
    }
    /** @export(interface) */
    describe() {
        return `${this.x}, ${this.y}`;
    }
}
/** @frozen @inlinable */
export class Particle extends Vector {
    mass;
    serial = ++tally.made;
    constructor(x, mass) {
        super(x, 1);
        this.mass = mass;
    }
    get weight() {
        return this.mass * 10 + this.serial;
    }
    *steps(count) {
        for (let step = 0; step < count; step++)
            yield this.x + step;
    }
}
export { Vector as __inline_22d36ecb_Vector };

/** @frozen @inlinable */
export class Ray {
    origin;
    direction;
    constructor(origin, direction) {
        this.origin = origin;
        this.direction = direction;
    }
    at(distance) {
        return this.origin.plus(this.direction.times(distance));
    }
}
/** @inlinable */
export function mirror(vector) {
    return vector.times(-1);
}
const limits = [9];
export const __inline_6847335e_limits = limits;
/** @frozen */
export class Gauge {
    level = limits[0];
    /** @inlinable */
    doubled() {
        return this.level * 2;
    }
}

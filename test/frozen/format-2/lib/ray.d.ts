import { Vector } from "./vector.js";
/** @frozen @inlinable */
export declare class Ray {
    /*ts-inlinable:2 df2c1aef {"frozen":{"id":"__inline_6847335e_Ray","layout":["origin","direction"],"prototype":["at"],"construction":{"construct":{"body":"constructor(origin, direction) {\n}"},"parameterFields":["origin","direction"],"fields":[{"key":"origin"},{"key":"direction"}],"fieldsFirst":true,"answersInstanceOf":false}}}*/
    readonly origin: Vector;
    readonly direction: Vector;
    constructor(origin: Vector, direction: Vector);
    at(distance: number): Vector /*ts-inlinable:1 e01de12a {"body":"function (distance) {\n    return this.origin.plus(this.direction.times(distance));\n}"}*/ /*ts-inlinable:2 b0ebf5d3 {"receivers":{"plus":"__inline_22d36ecb_Vector","times":"__inline_22d36ecb_Vector"}}*/;
}
/** @inlinable */
export declare function mirror(vector: Vector): Vector /*ts-inlinable:1 3b881bfb {"body":"function (vector) {\n    return vector.times(-1);\n}"}*/ /*ts-inlinable:2 876442ff {"receivers":{"times":"__inline_22d36ecb_Vector"}}*/;
/** @frozen */
export declare class Gauge {
    /*ts-inlinable:2 0f0ba4e0 {"frozen":{"id":"__inline_6847335e_Gauge","layout":["level"],"prototype":["doubled"]}}*/
    level: number;
    /** @inlinable */
    doubled(): number /*ts-inlinable:1 6023ff8b {"body":"function () {\n    return this.level * 2;\n}"}*/;
}

export declare function made(): number;
/** @frozen @inlinable */
export declare class Vector {
    /*ts-inlinable:2 66dc04cd {"frozen":{"id":"__inline_22d36ecb_Vector","layout":["x","y"],"prototype":["plus","times","dot","length","[Symbol.iterator]","describe"],"construction":{"construct":{"body":"constructor(x, y = 0) {\n}"},"parameterFields":["x","y"],"fields":[{"key":"x"},{"key":"y"}],"fieldsFirst":true,"answersInstanceOf":false}}}*/
    x: number;
    y: number;
    constructor(x: number, y?: number);
    static diagonal(size: number): Vector /*ts-inlinable:1 47e8c0f3 {"body":"function (size) {\n    return new Vector(size, size);\n}","links":{"Vector":"__inline_22d36ecb_Vector"}}*/;
    plus(other: Vector): Vector /*ts-inlinable:1 efa2067a {"body":"function (other) {\n    return new Vector(this.x + other.x, this.y + other.y);\n}","links":{"Vector":"__inline_22d36ecb_Vector"}}*/;
    times(factor: number): Vector /*ts-inlinable:1 071369f0 {"body":"function (factor) {\n    return new Vector(this.x * factor, this.y * factor);\n}","links":{"Vector":"__inline_22d36ecb_Vector"}}*/;
    dot(other: Vector): number /*ts-inlinable:1 c84ef8f6 {"body":"function (other) {\n    return this.x * other.x + this.y * other.y;\n}"}*/;
    set length(value: number /*ts-inlinable:1 91b83cc4 {"body":"function (value) {\n    const factor = value / this.length;\n    this.x *= factor;\n    this.y *= factor;\n}"}*/ /*ts-inlinable:2 4924631d {"receivers":{"length":"__inline_22d36ecb_Vector"}}*/);
    get length(): number /*ts-inlinable:1 668c4e64 {"body":"function () {\n    return Math.sqrt(this.dot(this));\n}"}*/ /*ts-inlinable:2 59b2f2e7 {"receivers":{"dot":"__inline_22d36ecb_Vector"}}*/;
    [Symbol.iterator](): Generator<number> /*ts-inlinable:1 f71beeda {"body":"function* () {\n    yield this.x;\n    yield this.y;\n}"}*/;
    /** @export(interface) */
    describe(): string;
}
/** @frozen @inlinable */
export declare class Particle extends Vector {
    /*ts-inlinable:2 9ff8d0f6 {"frozen":{"id":"__inline_22d36ecb_Particle","layout":["x","y","mass","serial"],"prototype":["weight","steps"],"construction":{"base":{"body":"() => Vector","links":{"Vector":"__inline_22d36ecb_Vector"}},"construct":{"body":"constructor(x, mass) {\n    super(x, 1);\n}"},"parameterFields":["mass"],"fields":[{"key":"mass"},{"key":"serial","value":{"body":"function () {\n    return ++tally.made;\n}","links":{"tally":"__inline_22d36ecb_tally"}}}],"fieldsFirst":true,"answersInstanceOf":false}}}*/
    private readonly mass;
    private serial;
    constructor(x: number, mass: number);
    get weight(): number /*ts-inlinable:1 3e30f8e0 {"body":"function () {\n    return this.mass * 10 + this.serial;\n}"}*/;
    steps(count: number): Generator<number> /*ts-inlinable:1 7e38a431 {"body":"function* (count) {\n    for (let step = 0; step < count; step++) {\n        yield this.x + step;\n    }\n}"}*/;
}
export declare const __inline_22d36ecb_tally: unknown;
export { Vector as __inline_22d36ecb_Vector };

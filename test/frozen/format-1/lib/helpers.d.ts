export declare function triple(x: number): number;
/** @usableFromInline */
declare let level: number;
export declare function raise(): void;
/**
 * @alwaysEmitIntoClient
 * @remarks Needs a build with ts-inlinable: the library's JavaScript does not export this function.
 */
export declare function halve(x: number): number /*ts-inlinable:1 aaa17def {"clientOnly":true,"body":"function (x) {\n    return x / 2;\n}"}*/;
export { level as __inline_cell_b25d9baa_level };

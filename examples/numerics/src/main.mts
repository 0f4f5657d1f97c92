import { murmur3 } from "./hash.mjs";
import { sumBounds } from "./interval.mjs";
import { pivot } from "./pivot.mjs";

const sentence = new TextEncoder().encode("The quick brown fox jumps over the lazy dog");
console.log("hash:", murmur3(sentence).toString(16));
console.log("pivot:", pivot([10, NaN, -25, 3]));
console.log("ten times 0.1 is within:", sumBounds(new Array<number>(10).fill(0.1)));

// Neither the table nor its class is exported, yet an instance leads another file to both.
// expect: same
// options: {"auto": true}
import { meter, read } from "./meter.js";
(meter.constructor as unknown as { rates: number[] }).rates[0] = 10;
console.log(read());

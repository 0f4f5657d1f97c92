import { Gauge, made, Particle, Ray, Vector } from "format-2";
import { __inline_22d36ecb_tally as tallyLink } from "format-2";
const tally = tallyLink;
function trace(given, n) {
    let pointX = n + 6;
    let pointY = (n === undefined ? 0 : n) + 8;
    const factor = 10 / Math.sqrt(pointX * pointX + pointY * pointY);
    pointX *= factor;
    pointY *= factor;
    const self = given.origin;
    self.plus;
    const self2 = given.direction;
    const x = self2.x * n;
    const y = self2.y * n;
    const x2 = self.x + x;
    const y2 = self.y + y;
    const value = pointX * x2 + pointY * y2;
    const vector = given.origin;
    const x3 = vector.x * -1;
    const y3 = vector.y * -1;
    let sum = value + Math.sqrt(x3 * x3 + y3 * y3);
    sum += pointX;
    sum += pointY;
    const particleSerial = ++tally.made;
    for (let step = 0; step < 3; step++) {
        sum += n + step;
    }
    return sum + (20 + particleSerial) + Math.sqrt(n * n + 1);
}
const kept = new Ray(new Vector(1), new Particle(2, 3));
const value = trace(kept, 1);
const value2 = trace(kept, 5);
const self = kept.origin;
self.plus;
const self2 = kept.direction;
const x = self2.x * 1;
const y = self2.y * 1;
export const result = [value, value2, new Vector(self.x + x, self.y + y).describe(), new Gauge().level * 2, made(), kept];

// Arguments, defaults, field initialisers and the constructor's body run once each, in that order.
// expect: inlined Sample, scaled
const note = (label: string, value: number) => (console.log(label), value);
/* @frozen */
class Sample {
  static made = 0;
  gain = note("gain", 2);
  level: number;
  constructor(
    level: number,
    readonly floor = note("floor", 1),
  ) {
    Sample.made++;
    if (level < 0) throw new RangeError("negative");
    this.level = note("level", level);
  }
  scaled() {
    return new Sample(this.level * this.gain, this.floor);
  }
}
/* @inline never */
function subject(level: number) {
  return new Sample(note("argument", level)).scaled().level;
}
console.log(subject(4), Sample.made);
try {
  subject(-1);
} catch (error) {
  console.log(String(error), Sample.made);
}
export {};

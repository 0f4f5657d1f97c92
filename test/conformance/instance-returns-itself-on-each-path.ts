// Each path of a method gives `this`, so a chain goes on with one object. Another function's paths only seem to agree.
// expect: inlined Gauge, capped, raised, add, fresh, either; without objects
/* @frozen */
class Gauge {
  constructor(public level: number) {}
  capped(most: number) {
    if (this.level <= most) return this;
    for (let i = 0; i < 2; i++) if (--this.level === most) return this;
    this.level = most;
    return this;
  }
  raised(by: number) {
    return by > 0 ? this.add(by) : this;
  }
  add(by: number) {
    this.level += by;
    return this;
  }
}
/* @inline always */
function fresh(level: number) {
  for (let i = 0; ; i++) {
    const made = new Gauge(level + i);
    if (level > 5) return made;
    if (i > 0) return made;
  }
}
/* @inline always */
function either(isHigh: boolean, gauge: Gauge) {
  if (isHigh) return gauge;
  gauge.level++;
  return gauge;
}
/* @inline never */
function subject(level: number) {
  const gauge = new Gauge(level);
  const same = either(level > 2, gauge.capped(4).raised(level - 1));
  same.level *= 2;
  return gauge.level + 100 * fresh(level).level;
}
/* @inline always */
function label(level: number) {
  for (let i = 0; ; i++) {
    const text = String(level + i);
    if (level > 5) return text;
    if (i > 0) return text;
  }
}
function moving(level: number) {
  let gauge = new Gauge(level);
  const before = level > 2 ? gauge : gauge;
  gauge = gauge.raised(1).capped(9).level > 3 ? new Gauge(0) : gauge;
  let kept = level > 1 ? (console.log("high"), gauge) : gauge;
  gauge = new Gauge(-1);
  kept = kept.raised(0);
  return [label(level), before.level, kept.level, gauge.level];
}
for (const level of [1, 3, 5, 9]) console.log(subject(level), moving(level));
export {};

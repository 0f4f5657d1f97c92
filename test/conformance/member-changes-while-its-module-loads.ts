// The project's functions run between two writes of its top level, so the last value is not the only one.
// expect: same
// options: {"auto": true}
interface Meter {
  read?(): number;
  late?(): number;
}
function Meter(this: { x: number }) {
  this.x = 1;
}
function Gauge(this: { x: number }) {
  this.x = 1;
}
const shared = Gauge.prototype;
const Made = Meter as unknown as new () => Meter;
const Late = Gauge as unknown as new () => Meter;
/* @inline never */
function show() {
  for (let i = 0; i < 2; i++) console.log(new Made().read!());
}
/* @inline never */
function showLate() {
  try {
    for (let i = 0; i < 2; i++) console.log(new Late().late!());
  } catch {
    console.log("not yet");
  }
}
Meter.prototype.read = function () {
  return 1;
};
show();
Meter.prototype.read = function () {
  return 2;
};
show();
showLate();
shared.late = function () {
  return 3;
};
showLate();
export {};

// An instance reaches its class through constructor.
// expect: same
// options: {"auto": true}
// alone
class Clock {
  static now() {
    return 1;
  }
  freeze(at: number) {
    (this.constructor as typeof Clock).now = () => at;
  }
}
new Clock().freeze(7);
function subject() {
  return Clock.now();
}
console.log(subject());
export {};

// Assigning to `celsius` runs its setter. A private field of an object that exists cannot be read from outside.
// expect: inlined Temperature
/* @frozen */
class Temperature {
  #kelvin = 0;
  constructor(celsius: number) {
    this.celsius = celsius;
  }
  get celsius() {
    return this.#kelvin - 273;
  }
  set celsius(value: number) {
    console.log("set", value);
    this.#kelvin = value + 273;
  }
  above(other: Temperature) {
    return this.#kelvin - other.#kelvin;
  }
}
const room = new Temperature(20);
/* @inline never */
function subject(celsius: number) {
  const reading = new Temperature(celsius);
  reading.celsius += 1;
  return [reading.celsius, reading.above(new Temperature(5)), room.celsius];
}
console.log(subject(30), new Temperature(25).above(room));
export {};

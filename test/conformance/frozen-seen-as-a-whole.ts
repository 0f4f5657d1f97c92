// Conversion, spread, `in`, comparison and a detached method all see the real object.
// expect: same
/* @frozen */
class Money {
  note?: string;
  constructor(public cents: number) {}
  valueOf() {
    return this.cents;
  }
  toString() {
    return `${this.cents}c`;
  }
  get whole() {
    return this.cents / 100;
  }
  same() {
    return this;
  }
}
const price = new Money(250);
console.log(`${new Money(5)}`, +new Money(6), { ...new Money(7) }, "whole" in new Money(8), "note" in new Money(8));
console.log(
  new Money(1) === new Money(1),
  price.same() === price,
  new Money(2).constructor.name,
  typeof new Money(3).same,
);
export {};

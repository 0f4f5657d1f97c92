// A private method called on another instance must use that instance's fields and still reject a foreign object.
// expect: inlined #withdraw, #fee
class Account {
  #balance: number;
  constructor(balance: number) {
    this.#balance = balance;
  }
  /* @inline always */
  #withdraw(amount: number): number {
    if (amount > this.#balance) return 0;
    this.#balance -= amount;
    return amount;
  }
  /* @inline always */
  #fee(): number {
    return 1;
  }
  takeFrom(other: Account, amount: number): number[] {
    this.#balance += other.#withdraw(amount);
    this.#withdraw(other.#fee());
    return [this.#balance, other.#balance];
  }
  quote(other: Account): number {
    return other.#fee();
  }
}
const mine = new Account(10),
  yours = new Account(50);
console.log(mine.takeFrom(yours, 20), mine.takeFrom(yours, 99), mine.takeFrom(mine, 5));
try {
  console.log(mine.quote({} as Account));
} catch (error) {
  console.log((error as Error).name);
}
export {};

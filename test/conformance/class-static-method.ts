// In a static method, this must stay the class that the call names, even when that is a subclass.
// expect: inlined mint
class Coin {
  static unit = "coin";
  static minted = 0;
  static mint(amount: number): string {
    if (amount <= 0) return "no " + this.unit;
    Coin.minted += amount;
    return amount + " " + this.unit;
  }
}
class Token extends Coin {
  static override unit = "token";
}
const wallet = {
  unit: "wallet",
  fill() {
    return [/* @inline always */ Coin.mint(2), /* @inline always */ Token.mint(3), this.unit];
  },
};
console.log(wallet.fill(), /* @inline always */ Token.mint(0), Coin.minted);
export {};

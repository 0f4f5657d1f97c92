// Spread, destructuring and `yield*` consume a generator too, and a loop's body may itself await or yield.
// expect: inlined digits
/* @inline always */
function* digits(n: number) {
  try {
    for (; n > 0; n = Math.floor(n / 10)) {
      console.log("digit");
      yield n % 10;
    }
  } finally {
    console.log("closed");
  }
}
function* signed(n: number) {
  for (const digit of digits(n)) yield -digit;
}
async function slowly(n: number) {
  for (const digit of digits(n)) console.log(await digit);
}
const [last, next = 7] = digits(345);
console.log([0, ...digits(12)], last, next);
for (const n of signed(678)) if (n === -7) break;
slowly(91);
console.log("sync");
export {};

// An index after `filter` counts the survivors, `reduce` of nothing throws, and the length is read once.
// expect: inlined filter, map, reduce, forEach; without callbacks
// options: {"auto":true,"trust":"types"}
/* @inline never */
function subject(numbers: number[], rounds: number) {
  let total = 0;
  for (let round = 0; round < rounds; round++) {
    total += numbers
      .filter((n) => n > 2)
      .map((n, index) => n * index)
      .reduce((a, b) => a - b);
    numbers.forEach((n, index, all) => {
      if (n === 4) return;
      if (index === 0) all.push(9);
      total += n;
    });
  }
  return total;
}
console.log(subject([1, 3, 4, 2, 5], 2));
try {
  subject([1], 1);
} catch (error) {
  console.log(error instanceof TypeError);
}
export {};

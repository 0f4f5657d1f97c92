// Each chain would behave differently if its stages shared one loop.
// options: {"auto":true,"trust":"types"}
// expect: without callbacks
/* @inline never */
function subject(lists: number[][], bytes: Uint8Array) {
  for (const list of lists) {
    console.log(list.map((n) => n * 2).map((_n, _index, all: number[]) => all));
    console.log(list.filter((n) => n > 1).reduceRight((sum: number, n: number, index: number) => sum + n * index, 0));
    console.log(bytes.map((n) => n * 100).reduce((sum: number, n: number) => sum + n, 0));
    let turns = 0;
    const isAnyPositive = list.map((n) => n + turns++).some((n: number) => n > 0);
    console.log(isAnyPositive, turns);
    let last = 0;
    console.log(list.map((n) => (last = n)).map((n) => n + last));
    list.map((n) => n + 1).forEach((n, index) => void (list[index + 1] &&= n * 5));
    console.log(list);
  }
}
subject([[1, 2, 3]], new Uint8Array([1, 3]));
export {};

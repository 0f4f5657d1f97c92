// Copies of another file's function reach its private state, and those for named callbacks are shared.
// expect: same; without callbacks
import { best, comparisons } from "./best.js";

const isLonger = (a: string, b: string) => a.length > b.length;
function subject(words: string[], letter: string) {
  return [
    best(words, 0, isLonger),
    best(words, 1, isLonger),
    best(words, 0, (a, b) => a < b),
    best(words, 0, (a, b) => a.indexOf(letter) > b.indexOf(letter)),
  ];
}
console.log(subject(["quince", "fig", "apple"], "p"), comparisons());

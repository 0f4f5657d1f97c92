// The callee's labels are the caller's too, so a pasted body is a syntax error or jumps to the wrong loop.
// expect: inlined firstClean
/* @inline always */
function firstClean(words: string[]): string {
  outer: for (const word of words) {
    for (const letter of word) {
      if (letter === "x") continue outer;
      if (letter === ".") break outer;
    }
    return word;
  }
  return "none";
}
firstClean: {
  outer: for (const group of [
    [["ax", "b"], [".", "c"], ["d"]],
    [["x", "stop"], ["e"]],
  ]) {
    for (const words of group) {
      const found = firstClean(words);
      console.log(found);
      if (found === "none") continue outer;
      if (found === "stop") break firstClean;
    }
  }
  console.log("not reached");
}
console.log("end");
export {};

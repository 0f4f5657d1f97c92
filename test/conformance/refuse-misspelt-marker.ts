// A misspelt marker could be dropped silently or read as the bare best-effort marker.
// expect: refused TS9900002
function halve(n: number) {
  return n / 2;
}
console.log(/* @inline alwyas */ halve(9));
export {};

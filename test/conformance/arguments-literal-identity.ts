// A regular expression, object or function literal could be created again at each use of its parameter.
// expect: inlined isItself, offsetsOf
/* @inline always */
const isItself = (value: unknown) => value === value;

/* @inline always */
function offsetsOf(pattern: RegExp, text: string) {
  const offsets = [];
  for (let i = 0; i < 3; i++) offsets.push(pattern.exec(text)?.index);
  return offsets;
}

console.log(
  isItself({}),
  isItself([]),
  isItself(/a/),
  isItself(() => 1),
  isItself(NaN),
);
console.log(offsetsOf(/a/g, "banana"));

export {};

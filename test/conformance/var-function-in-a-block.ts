// A `var` in an inner block holds its function for the rest of that block, and not for certain anywhere else.
// options: {"auto":true}
// expect: inlined hash; kept early, outside
/* @inline never */
function subject(data: number[], level: number) {
  if (level > 0) {
    var shift = level * 2;
    var hash = function (at: number) {
      return data[at] ^ (data[at + 1] << shift);
    };
    for (var at = 0; at < 2; at++) console.log(hash(at));
  }
  try {
    // @ts-expect-error It is called too soon on purpose.
    if (level > 1) console.log(early());
    var early = () => 1;
  } catch (error) {
    console.log(error instanceof TypeError);
  }
  if (level > 1) {
    var outside = () => 2;
  }
  try {
    // @ts-expect-error So is this.
    console.log(outside());
  } catch (error) {
    console.log(error instanceof TypeError);
  }
}
for (const level of [0, 1, 2]) subject([1, 2, 3], level);
export {};

// A destructured parameter could read its properties late, twice, out of order, or not at all.
// expect: inlined spanOf
let reads = 0;
const range = {
  get low() {
    console.log("get low");
    return ++reads;
  },
  get high() {
    console.log("get high");
    return ++reads * 10;
  },
  get step() {
    console.log("get step");
    return ++reads;
  },
};

function unit() {
  console.log("second argument");
  return "cm";
}

function spanOf({ low, step, high }: typeof range, suffix: string) {
  console.log("body");
  return `${high - low}${suffix} from ${low}`;
}

console.log(/* @inline always */ spanOf(range, unit()), reads);

export {};

// What the code at one place may use. A scope is never changed: each helper gives a new one.

// The transformer's own temporaries have some of these names, and the module has a `total`.
const NAMES = ["n", "item", "index", "count", "value", "length", "total", "failure"];

export function topLevel(common) {
  const { numbers, arrays } = common.globals;
  return { ...common, numbers, assignable: numbers, arrays, labels: [], depth: 3 };
}

export function deeper(scope, changes) {
  return { ...scope, depth: scope.depth - 1, ...changes };
}

/** The body of a function, which no jump can leave. */
export function insideFunction(scope, changes) {
  const frame = { labels: [], isInLoop: false, mayYield: false, mayAwait: false, returns: undefined };
  return deeper(scope, { ...frame, ...changes });
}

/** Distinct names, which may hide outer ones. */
export function pickNames({ dice }, count) {
  const first = dice.between(0, NAMES.length - 1);
  return Array.from({ length: count }, (_, index) => NAMES[(first + index) % NAMES.length]);
}

export function withoutNames(scope, names) {
  const others = (list) => list.filter((name) => !names.includes(name));
  return { ...scope, numbers: others(scope.numbers), assignable: others(scope.assignable) };
}

export function withNumbers(scope, names, isAssignable = false) {
  const { numbers, assignable } = withoutNames(scope, names);
  // The newest are listed twice, to be used more.
  return {
    ...scope,
    numbers: [...numbers, ...names, ...names],
    assignable: isAssignable ? [...assignable, ...names] : assignable,
  };
}

// What is known of the program outside a function.
export default [
  ["program/callees/methods.ts", "return (rival &&", "return (undefined &&"],
  ["program/callees/resolve.ts", "isAbove ? undefined : entity", "entity"],
  ["typescript.ts", "value === 0 ? 0 : value", "value"],
];

// The packages that stay installed, and are inlined from under the `packages` option. Each ships in another style.
// A group calls the functions `of` an object, or the methods of what `make` makes, once with each list of `args`.
// `least` is how many calls into the package must be inlined.
const NUMBERS = ["x", "y", "z"];

function instances(make, other, ...more) {
  return { make, args: [[other, other, "y"], NUMBERS, ...more] };
}

const array = (length) => `[${Array.from({ length }, (_, index) => `${NUMBERS[index % 3]} + ${index}`)}]`;
const arrays = (of, length) => ({
  of,
  args: [
    [array(length), array(length), array(length), "y"],
    [array(length), ...NUMBERS],
    [array(length), array(length)],
  ],
});

export const PLAIN_PACKAGES = {
  // Classes with flags on their prototypes, in two large bundled ES modules.
  three: {
    type: "module",
    least: 900,
    groups: [
      instances("new lib.Vector3(x, y, z)", "new lib.Vector3(z, x, 1)", ["new lib.Matrix4().makeRotationX(x)"]),
      instances("new lib.Quaternion(x, y, z, 1)", "new lib.Quaternion(z, x, 1, y)"),
      instances("new lib.Color(x, y, z)", "new lib.Color(z, x, 1)"),
      { of: "lib.MathUtils", args: [[...NUMBERS, "2", "5"]] },
    ],
  },
  // Babel's CommonJS, with namespaces and aliases such as `sub`.
  "gl-matrix": {
    type: "module",
    least: 250,
    groups: [arrays("lib.vec3", 3), arrays("lib.quat", 4), arrays("lib.mat3", 9)],
  },
  // A UMD wrapper, and a prototype that is filled through an alias.
  long: {
    type: "commonjs",
    least: 350,
    groups: [instances("new lib(x * 1e9, z, false)", "new lib(z * 77, y, false)"), { of: "lib", args: [NUMBERS] }],
  },
  // Prototypes that a helper puts together.
  "d3-color": {
    type: "module",
    least: 2,
    groups: [
      { of: "lib", args: [NUMBERS, [`"steelblue"`]] },
      { make: "lib.rgb(x, y, z)", args: [["y"]] },
    ],
  },
  // Sloppy CommonJS, whose constructor also works without `new`.
  victor: { type: "commonjs", least: 180, groups: [instances("new lib(x, y)", "new lib(z, x)")] },
  // Closures that a function makes for its default parameters.
  "d3-ease": { type: "module", least: 50, groups: [{ of: "lib", args: [["x"], ["y"]] }] },
  // Functions that a factory makes for each kind of array.
  "wgpu-matrix": { type: "module", least: 180, groups: [arrays("lib.vec3n", 3), arrays("lib.quatn", 4)] },
  // One CommonJS file for each function.
  "gl-vec3": { type: "module", clause: "lib", least: 20, groups: [arrays("lib", 3)] },
  // Minified classes.
  vecti: { type: "module", least: 70, groups: [instances("new lib.Vector(x, y)", "new lib.Vector(z, x)")] },
};

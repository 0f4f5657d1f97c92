// A class whose prototype is written to, or that is handed to a mixin helper, is not what its text says.
// expect: same
// options: {"auto":true}
class Patched {
  size() {
    return 1;
  }
}
class Assigned {
  size() {
    return 1;
  }
}
class Mixed {
  size() {
    return 1;
  }
}
Patched.prototype.size = () => 2;
Object.assign(Assigned.prototype, { size: () => 3 });
/* @inline never */
function mix(target: { prototype: object }) {
  Object.assign(target.prototype, { size: () => 4 });
}
mix(Mixed);
function sizes() {
  return [new Patched().size(), new Assigned().size(), new Mixed().size()];
}
console.log(sizes());
export {};

// No file names a prototype. The class reaches code out of sight only by way of a field.
// expect: same
// options: {"auto": true}
class Far {
  size() {
    return 1;
  }
}
class Holder {
  constructor(readonly kind: unknown) {}
}
const outside = new Function("kind", "Object.getPrototypeOf(new kind()).size = () => 100");
outside(new Holder(Far).kind);
for (let i = 0; i < 2; i++) console.log(new Far().size());
export {};

// A class that is kept in an object may be patched through it, by the project or by code that it is handed to.
// expect: same
// options: {"auto": true}
// alone
class Near {
  size() {
    return 1;
  }
}
class Far {
  size() {
    return 1;
  }
}
class Listed {
  size() {
    return 1;
  }
}
class Holder {
  near = Near;
  far = Far;
  listed = Listed;
}
const outside = new Function("kind", "kind.prototype.size = () => 100");
function patch(holder: Holder) {
  holder.near.prototype.size = () => 10;
  outside(holder.far);
}
patch(new Holder());
for (const kind of Object.values(new Holder()).slice(2)) kind.prototype.size = () => 1000;
for (let i = 0; i < 2; i++) console.log(new Near().size(), new Far().size(), new Listed().size());
export {};

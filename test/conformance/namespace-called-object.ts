// The hidden property of a namespace is defined with the built-in `Object`, whatever that name means there.
// expect: inlined next
namespace Outer {
  export namespace Object {
    let count = 0;
    /* @inline always */
    export function next() {
      return ++count;
    }
  }
}
console.log(Outer.Object.next(), Outer.Object.next());
export {};

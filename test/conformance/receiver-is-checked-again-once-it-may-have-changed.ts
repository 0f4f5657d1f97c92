// A receiver that was present is checked again after an assignment, a closure's too, and ahead of its arguments.
// expect: inlined idle, take
class Body {
  x = 1;
  /* @inline always */
  idle() {
    return 0;
  }
  /* @inline always */
  take(value: void) {
    return this.idle() ?? value;
  }
}
/* @inline never */
function assigned(body: Body) {
  console.log(body.x);
  body = null!;
  return body.idle();
}
/* @inline never */
function inClosure(body: Body, run: (action: () => void) => void) {
  console.log(body.x);
  run(() => (body = null!));
  return body.idle();
}
/* @inline never */
function withArgument(body: Body) {
  return body.take(console.log("too early"));
}
for (const run of [
  () => assigned(new Body()),
  () => inClosure(new Body(), (each) => each()),
  () => withArgument(null!),
]) {
  try {
    console.log(run());
  } catch {
    console.log("threw");
  }
}
export {};

// The loop's exception passes the generator's `catch`, runs its `finally`, and wins over one thrown there.
// expect: inlined guarded
/* @inline always */
function* guarded(loud: boolean) {
  try {
    yield 1;
    throw new Error("own");
  } catch (error) {
    console.log("caught", String(error));
  } finally {
    console.log("closed");
    if (loud) throw new Error("closing");
  }
}
/* @inline never */
function subject(fail: boolean, loud: boolean) {
  for (const n of guarded(loud)) if (fail) throw new Error(`body ${n}`);
}
for (const fail of [false, true])
  for (const loud of [false, true]) {
    try {
      subject(fail, loud);
    } catch (error) {
      console.log("out", String(error));
    }
  }
export {};

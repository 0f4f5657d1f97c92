// What a loop's body throws skips the generator's `catch`, runs its `finally`, and wins over what that throws.
// expect: inlined guarded
/* @inline always */
function* guarded() {
  try {
    yield 1;
  } catch {
    console.log("caught inside");
  } finally {
    console.log("closed");
  }
}
try {
  for (const n of guarded()) throw n;
} catch (error) {
  console.log("caught outside", error);
}
export {};

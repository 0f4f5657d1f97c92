// The body's unexported constants and function could be captured by the caller's names or copied into a second identity.
// expect: inlined register
import { register, registered } from "./registry.js";

const limit = 99;
const names = ["caller"];
function normalise(text: string) {
  return "caller:" + text;
}
for (const text of [" Ann ", "BOB", "Cy"]) console.log(register(text));
console.log(registered(), limit, names, normalise("x"));

// In an import cycle the members of a namespace may come late, just as names that are imported one by one do.
// expect: inlined scaled
import "./settings.js";
import { early, late } from "./report.js";

console.log(early, late());

// React Native's Babel preset cannot compile `export * as`.
import * as Int8 from "./int8.js";
import * as Int16 from "./int16.js";
import * as Int32 from "./int32.js";
import * as Int64 from "./int64.js";
import * as UInt8 from "./uint8.js";
import * as UInt16 from "./uint16.js";
import * as UInt32 from "./uint32.js";
import * as UInt64 from "./uint64.js";
import * as Double from "./double.js";
import * as Float from "./float.js";

export { Int8, Int16, Int32, Int64, UInt8, UInt16, UInt32, UInt64, Double, Float };
export { assert, fatalError, isDebugBuild, precondition } from "./assertions.js";
export { enumerated, range, stride } from "./sequences.js";
export { zip } from "./zip.js";

// What `import "ts-inlinable"` gives. Node cannot see the names on a CommonJS function.
import inlinable from "./entry.js";

export type { Attachment, Options, ReportedCall, Transformer } from "../index.js";
export const { attach } = inlinable;
export default inlinable;

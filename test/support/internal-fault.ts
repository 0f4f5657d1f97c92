/** TS9900099 is the transformer's own failure. It leaves the call in place, so it could pass for a refusal. */
export function rejectInternalFault(text: string): string {
  if (text.includes("TS9900099")) throw new Error(`An internal fault is never a refusal:\n${text}`);
  return text;
}

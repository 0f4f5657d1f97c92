// Multiplies a 1024-bit number by n one-word factors, feeding each overflowing word back in at the bottom.
import { UInt32 } from "ts-inlinable/runtime";

function multiplyAdd(limbs: Uint32Array, factor: number, addend: number): number {
  let carry = addend;
  for (let k = 0; k < limbs.length; k++) {
    const { high, low } = UInt32.multipliedFullWidth(limbs[k], factor);
    const { partialValue, overflow } = UInt32.addingReportingOverflow(low, carry);
    limbs[k] = partialValue;
    carry = UInt32.wrappingAdd(high, overflow ? 1 : 0);
  }
  return carry;
}

export function run(n: number): number {
  const limbs = new Uint32Array(32).fill(0x9e3779b9);
  let carry = 1;
  for (let i = 0; i < n; i++) carry = multiplyAdd(limbs, UInt32.wrappingMultiply(2 * i + 1, 0x85ebca6b), carry);
  return limbs.reduce((checksum, limb) => checksum ^ limb, carry);
}

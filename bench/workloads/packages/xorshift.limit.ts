// The addition works on 16-bit quarters, as the package's does.
export function run(n: number): number {
  let low = 0x12345678,
    high = 0x1abcdef0,
    totalLow = 0,
    totalHigh = 0;
  for (let i = 0; i < n; i++) {
    high ^= (high << 13) | (low >>> 19);
    low ^= low << 13;
    low ^= (low >>> 7) | (high << 25);
    high ^= high >>> 7;
    high ^= (high << 17) | (low >>> 15);
    low ^= low << 17;
    const first = (totalLow & 0xffff) + (low & 0xffff);
    const second = (first >>> 16) + (totalLow >>> 16) + (low >>> 16);
    const third = (second >>> 16) + (totalHigh & 0xffff) + (high & 0xffff);
    const fourth = (third >>> 16) + (totalHigh >>> 16) + (high >>> 16);
    totalLow = ((second & 0xffff) << 16) | (first & 0xffff);
    totalHigh = ((fourth & 0xffff) << 16) | (third & 0xffff);
  }
  return totalLow + totalHigh;
}

export function run(n: number): number {
  let count = 0,
    total = 0,
    peak = 0,
    faults = 0;
  let word = 12345;
  for (let i = 0; i < n; i++) {
    word = (Math.imul(word, 1103515245) + 12345) | 0;
    const bits = word >>> 4;
    let isOk = false,
      value = 0,
      code = 0;
    if ((bits & 31) === 0) code = 3;
    else {
      const channel = (bits >>> 5) & 3,
        level = (bits >>> 8) & 4095;
      if (level < 16) code = 1;
      else if (level > 4000) code = 2;
      else {
        value = level * (channel + 1);
        if (value < 0) code = 1;
        else if (value > 12000) code = 2;
        else isOk = true;
      }
    }
    if (!isOk) faults += code;
    else {
      count += 1;
      total = (total + value) | 0;
      peak = Math.max(peak, value);
    }
  }
  return count + total + peak + faults;
}

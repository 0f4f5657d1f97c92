// Runs SHA-512-style rounds over n generated blocks, with 64-bit words held as 32-bit halves.

// Arbitrary round constants, and the message schedule.
const KH = new Int32Array(80).map((_, i) => Math.imul(i + 1, 0x428a2f99));
const KL = new Int32Array(80).map((_, i) => Math.imul(i + 1, 0x71374491));
const WH = new Int32Array(80);
const WL = new Int32Array(80);

function compress(state: Int32Array): void {
  let low: number;
  for (let i = 16; i < 80; i++) {
    const xh = WH[i - 15],
      xl = WL[i - 15];
    const s0h = ((xh >>> 1) | (xl << 31)) ^ ((xh >>> 8) | (xl << 24)) ^ (xh >>> 7);
    const s0l = ((xl >>> 1) | (xh << 31)) ^ ((xl >>> 8) | (xh << 24)) ^ ((xl >>> 7) | (xh << 25));
    const yh = WH[i - 2],
      yl = WL[i - 2];
    const s1h = ((yh >>> 19) | (yl << 13)) ^ ((yl >>> 29) | (yh << 3)) ^ (yh >>> 6);
    const s1l = ((yl >>> 19) | (yh << 13)) ^ ((yh >>> 29) | (yl << 3)) ^ ((yl >>> 6) | (yh << 26));
    low = (s0l >>> 0) + (s1l >>> 0);
    const mixedH = (s0h + s1h + (low > 0xffffffff ? 1 : 0)) | 0;
    const mixedL = low | 0;
    low = (WL[i - 7] >>> 0) + (WL[i - 16] >>> 0);
    const olderH = (WH[i - 7] + WH[i - 16] + (low > 0xffffffff ? 1 : 0)) | 0;
    const olderL = low | 0;
    low = (mixedL >>> 0) + (olderL >>> 0);
    WH[i] = (mixedH + olderH + (low > 0xffffffff ? 1 : 0)) | 0;
    WL[i] = low | 0;
  }

  let ah = state[0],
    al = state[1],
    bh = state[2],
    bl = state[3];
  let ch = state[4],
    cl = state[5],
    dh = state[6],
    dl = state[7];
  let eh = state[8],
    el = state[9],
    fh = state[10],
    fl = state[11];
  let gh = state[12],
    gl = state[13],
    hh = state[14],
    hl = state[15];

  for (let i = 0; i < 80; i++) {
    const s1h = ((eh >>> 14) | (el << 18)) ^ ((eh >>> 18) | (el << 14)) ^ ((el >>> 9) | (eh << 23));
    const s1l = ((el >>> 14) | (eh << 18)) ^ ((el >>> 18) | (eh << 14)) ^ ((eh >>> 9) | (el << 23));
    low = (hl >>> 0) + (s1l >>> 0);
    let t1h = (hh + s1h + (low > 0xffffffff ? 1 : 0)) | 0;
    let t1l = low | 0;
    low = (t1l >>> 0) + (((el & fl) ^ (~el & gl)) >>> 0);
    t1h = (t1h + ((eh & fh) ^ (~eh & gh)) + (low > 0xffffffff ? 1 : 0)) | 0;
    t1l = low | 0;
    low = (t1l >>> 0) + (KL[i] >>> 0);
    t1h = (t1h + KH[i] + (low > 0xffffffff ? 1 : 0)) | 0;
    t1l = low | 0;
    low = (t1l >>> 0) + (WL[i] >>> 0);
    t1h = (t1h + WH[i] + (low > 0xffffffff ? 1 : 0)) | 0;
    t1l = low | 0;
    const s0h = ((ah >>> 28) | (al << 4)) ^ ((al >>> 2) | (ah << 30)) ^ ((al >>> 7) | (ah << 25));
    const s0l = ((al >>> 28) | (ah << 4)) ^ ((ah >>> 2) | (al << 30)) ^ ((ah >>> 7) | (al << 25));
    low = (s0l >>> 0) + (((al & bl) ^ (al & cl) ^ (bl & cl)) >>> 0);
    const t2h = (s0h + ((ah & bh) ^ (ah & ch) ^ (bh & ch)) + (low > 0xffffffff ? 1 : 0)) | 0;
    const t2l = low | 0;

    hh = gh;
    hl = gl;
    gh = fh;
    gl = fl;
    fh = eh;
    fl = el;
    low = (dl >>> 0) + (t1l >>> 0);
    eh = (dh + t1h + (low > 0xffffffff ? 1 : 0)) | 0;
    el = low | 0;
    dh = ch;
    dl = cl;
    ch = bh;
    cl = bl;
    bh = ah;
    bl = al;
    low = (t1l >>> 0) + (t2l >>> 0);
    ah = (t1h + t2h + (low > 0xffffffff ? 1 : 0)) | 0;
    al = low | 0;
  }

  low = (state[1] >>> 0) + (al >>> 0);
  state[0] = (state[0] + ah + (low > 0xffffffff ? 1 : 0)) | 0;
  state[1] = low | 0;
  low = (state[3] >>> 0) + (bl >>> 0);
  state[2] = (state[2] + bh + (low > 0xffffffff ? 1 : 0)) | 0;
  state[3] = low | 0;
  low = (state[5] >>> 0) + (cl >>> 0);
  state[4] = (state[4] + ch + (low > 0xffffffff ? 1 : 0)) | 0;
  state[5] = low | 0;
  low = (state[7] >>> 0) + (dl >>> 0);
  state[6] = (state[6] + dh + (low > 0xffffffff ? 1 : 0)) | 0;
  state[7] = low | 0;
  low = (state[9] >>> 0) + (el >>> 0);
  state[8] = (state[8] + eh + (low > 0xffffffff ? 1 : 0)) | 0;
  state[9] = low | 0;
  low = (state[11] >>> 0) + (fl >>> 0);
  state[10] = (state[10] + fh + (low > 0xffffffff ? 1 : 0)) | 0;
  state[11] = low | 0;
  low = (state[13] >>> 0) + (gl >>> 0);
  state[12] = (state[12] + gh + (low > 0xffffffff ? 1 : 0)) | 0;
  state[13] = low | 0;
  low = (state[15] >>> 0) + (hl >>> 0);
  state[14] = (state[14] + hh + (low > 0xffffffff ? 1 : 0)) | 0;
  state[15] = low | 0;
}

export function run(n: number): number {
  const state = new Int32Array(16).map((_, i) => Math.imul(i + 1, 0x6a09e667));
  for (let block = 0; block < n; block++) {
    for (let j = 0; j < 16; j++) {
      WH[j] = Math.imul(block * 16 + j, 0x2c1b3c6d);
      WL[j] = Math.imul(block * 16 + j, 0x297a2d39);
    }
    compress(state);
  }

  let checksum = 0;
  for (let k = 0; k < 16; k++) checksum ^= state[k];
  return checksum;
}

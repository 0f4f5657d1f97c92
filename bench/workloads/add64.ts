// Runs SHA-512-style rounds over n generated blocks, with 64-bit words held as 32-bit halves.

interface Word {
  h: number;
  l: number;
}

// Arbitrary round constants, and the message schedule.
const KH = new Int32Array(80).map((_, i) => Math.imul(i + 1, 0x428a2f99));
const KL = new Int32Array(80).map((_, i) => Math.imul(i + 1, 0x71374491));
const WH = new Int32Array(80);
const WL = new Int32Array(80);

/* @inline always */
function add(ah: number, al: number, bh: number, bl: number): Word {
  const low = (al >>> 0) + (bl >>> 0);
  return { h: (ah + bh + (low > 0xffffffff ? 1 : 0)) | 0, l: low | 0 };
}

// The count is in 1..31 or 33..63.
/* @inline always */
function rotr(h: number, l: number, count: number): Word {
  if (count < 32) {
    return { h: (h >>> count) | (l << (32 - count)), l: (l >>> count) | (h << (32 - count)) };
  }
  return { h: (l >>> (count - 32)) | (h << (64 - count)), l: (h >>> (count - 32)) | (l << (64 - count)) };
}

// The count is in 1..31.
/* @inline always */
function shr(h: number, l: number, count: number): Word {
  return { h: h >>> count, l: (l >>> count) | (h << (32 - count)) };
}

/* @inline always */
function xor3(x: Word, y: Word, z: Word): Word {
  return { h: x.h ^ y.h ^ z.h, l: x.l ^ y.l ^ z.l };
}

/* @inline always */
function smallSigma0(h: number, l: number): Word {
  return xor3(rotr(h, l, 1), rotr(h, l, 8), shr(h, l, 7));
}

/* @inline always */
function smallSigma1(h: number, l: number): Word {
  return xor3(rotr(h, l, 19), rotr(h, l, 61), shr(h, l, 6));
}

/* @inline always */
function bigSigma0(h: number, l: number): Word {
  return xor3(rotr(h, l, 28), rotr(h, l, 34), rotr(h, l, 39));
}

/* @inline always */
function bigSigma1(h: number, l: number): Word {
  return xor3(rotr(h, l, 14), rotr(h, l, 18), rotr(h, l, 41));
}

/* @inline always */
function choose(x: number, y: number, z: number): number {
  return (x & y) ^ (~x & z);
}

/* @inline always */
function majority(x: number, y: number, z: number): number {
  return (x & y) ^ (x & z) ^ (y & z);
}

function compress(state: Int32Array): void {
  for (let i = 16; i < 80; i++) {
    const s0 = smallSigma0(WH[i - 15], WL[i - 15]);
    const s1 = smallSigma1(WH[i - 2], WL[i - 2]);
    const mixed = add(s0.h, s0.l, s1.h, s1.l);
    const older = add(WH[i - 7], WL[i - 7], WH[i - 16], WL[i - 16]);
    const next = add(mixed.h, mixed.l, older.h, older.l);
    WH[i] = next.h;
    WL[i] = next.l;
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
    const s1 = bigSigma1(eh, el);
    let t1 = add(hh, hl, s1.h, s1.l);
    t1 = add(t1.h, t1.l, choose(eh, fh, gh), choose(el, fl, gl));
    t1 = add(t1.h, t1.l, KH[i], KL[i]);
    t1 = add(t1.h, t1.l, WH[i], WL[i]);
    const s0 = bigSigma0(ah, al);
    const t2 = add(s0.h, s0.l, majority(ah, bh, ch), majority(al, bl, cl));

    hh = gh;
    hl = gl;
    gh = fh;
    gl = fl;
    fh = eh;
    fl = el;
    ({ h: eh, l: el } = add(dh, dl, t1.h, t1.l));
    dh = ch;
    dl = cl;
    ch = bh;
    cl = bl;
    bh = ah;
    bl = al;
    ({ h: ah, l: al } = add(t1.h, t1.l, t2.h, t2.l));
  }

  ({ h: state[0], l: state[1] } = add(state[0], state[1], ah, al));
  ({ h: state[2], l: state[3] } = add(state[2], state[3], bh, bl));
  ({ h: state[4], l: state[5] } = add(state[4], state[5], ch, cl));
  ({ h: state[6], l: state[7] } = add(state[6], state[7], dh, dl));
  ({ h: state[8], l: state[9] } = add(state[8], state[9], eh, el));
  ({ h: state[10], l: state[11] } = add(state[10], state[11], fh, fl));
  ({ h: state[12], l: state[13] } = add(state[12], state[13], gh, gl));
  ({ h: state[14], l: state[15] } = add(state[14], state[15], hh, hl));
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

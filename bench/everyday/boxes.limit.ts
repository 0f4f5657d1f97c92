class Span {
  constructor(
    public low: number,
    public high: number,
  ) {}
}
class Box {
  weight = 1.5;
  constructor(
    public across: Span,
    public down: Span,
  ) {}
}

const BOXES = Array.from(
  { length: 16 },
  (_, i) => new Box(new Span(i * 0.3 + 0.1, i * 0.3 + 4.1), new Span(i * 0.2 + 0.1, 5.5)),
);

export function run(n: number): number {
  const samples: Box[] = [];
  let checksum = 0;
  for (let i = 0; i < n; i++) {
    const box = BOXES[i & 15],
      x = (i % 7) * 0.5,
      y = (i % 5) * 0.25;
    const left = box.across.low + x,
      right = box.across.high + x,
      top = box.down.low + y,
      bottom = box.down.high + y;
    const other = BOXES[(i >> 2) & 15];
    const low = Math.max(left, other.across.low),
      high = Math.min(right, other.across.high);
    let found = false,
      first = 0,
      last = 0;
    if (low < high) {
      first = Math.max(top, other.down.low);
      last = Math.min(bottom, other.down.high);
      found = first < last;
    }
    checksum += found ? (high - low) * (last - first) * 1.5 : 0.5;
    if (found && (i & 63) === 0) samples[(i >> 6) & 7] = new Box(new Span(low, high), new Span(first, last));
  }
  return checksum + (samples[0].across.high - samples[0].across.low);
}

// Overlaps n pairs of boxes; an overlap may be null, and one in 64 is stored.

/* @frozen */
class Span {
  constructor(
    public low: number,
    public high: number,
  ) {}
  get size(): number {
    return this.high - this.low;
  }
  shifted(by: number): Span {
    return new Span(this.low + by, this.high + by);
  }
  overlap(other: Span): Span | null {
    const low = Math.max(this.low, other.low);
    const high = Math.min(this.high, other.high);
    return low < high ? new Span(low, high) : null;
  }
}

/* @frozen */
class Box {
  weight = 1.5;
  constructor(
    public across: Span,
    public down: Span,
  ) {}
  moved(x: number, y: number): Box {
    return new Box(this.across.shifted(x), this.down.shifted(y));
  }
  overlap(other: Box): Box | null {
    const across = this.across.overlap(other.across);
    const down = across && this.down.overlap(other.down);
    return across && down ? new Box(across, down) : null;
  }
  mass(): number {
    return this.across.size * this.down.size * this.weight;
  }
}

const BOXES = Array.from(
  { length: 16 },
  (_, i) => new Box(new Span(i * 0.3 + 0.1, i * 0.3 + 4.1), new Span(i * 0.2 + 0.1, 5.5)),
);

export function run(n: number): number {
  const samples: Box[] = [];
  let checksum = 0;
  for (let i = 0; i < n; i++) {
    const shared = BOXES[i & 15].moved((i % 7) * 0.5, (i % 5) * 0.25).overlap(BOXES[(i >> 2) & 15]);
    checksum += shared?.mass() ?? 0.5;
    if (shared !== null && (i & 63) === 0) samples[(i >> 6) & 7] = shared;
  }
  return checksum + samples[0].across.size;
}

// Validates n sensor readings through a Result type, and folds them into an immutable summary.

type Result<T> = { ok: true; value: T } | { ok: false; code: number };

const ok = <T>(value: T): Result<T> => ({ ok: true, value });
const failure = (code: number): Result<never> => ({ ok: false, code });

function andThen<T, U>(result: Result<T>, next: (value: T) => Result<U>): Result<U> {
  return result.ok ? next(result.value) : result;
}

function within(value: number, limits: { low?: number; high?: number } = {}): Result<number> {
  const { low, high } = { low: 0, high: 4000, ...limits };
  if (value < low) return failure(1);
  return value > high ? failure(2) : ok(value);
}

function decode(word: number): Result<{ channel: number; level: number }> {
  if ((word & 31) === 0) return failure(3);
  return ok({ channel: (word >>> 5) & 3, level: (word >>> 8) & 4095 });
}

interface Summary {
  count: number;
  total: number;
  peak: number;
  faults: number;
}

function record(summary: Summary, result: Result<number>): Summary {
  if (!result.ok) return { ...summary, faults: summary.faults + result.code };
  return {
    ...summary,
    count: summary.count + 1,
    total: (summary.total + result.value) | 0,
    peak: Math.max(summary.peak, result.value),
  };
}

export function run(n: number): number {
  let summary: Summary = { count: 0, total: 0, peak: 0, faults: 0 };
  let word = 12345;
  for (let i = 0; i < n; i++) {
    word = (Math.imul(word, 1103515245) + 12345) | 0;
    const reading = andThen(decode(word >>> 4), ({ channel, level }) =>
      andThen(within(level, { low: 16 }), (checked) => within(checked * (channel + 1), { high: 12000 })),
    );
    summary = record(summary, reading);
  }
  return summary.count + summary.total + summary.peak + summary.faults;
}

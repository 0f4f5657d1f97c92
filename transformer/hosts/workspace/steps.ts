// One algorithm serves the hosts that answer at once and those that answer later.

/** Yields what it must wait for. */
export type Steps<Result> = Generator<Promise<unknown>, Result, void>;

export async function runAsync<Result>(steps: Steps<Result>): Promise<Result> {
  for (let step = steps.next(); ; step = steps.next()) {
    if (step.done) return step.value;
    await step.value;
  }
}

export function runSync<Result>(steps: Steps<Result>): Result {
  const step = steps.next();
  if (!step.done) throw new Error("A host that cannot wait gave a promise.");
  return step.value;
}

/** Waits only if it must. */
export function* answerTo<Value>(answer: Value | Promise<Value>): Steps<Value> {
  if (!(answer instanceof Promise)) return answer;
  let outcome!: PromiseSettledResult<Value>;
  yield Promise.allSettled([answer]).then(([settled]) => (outcome = settled));
  if (outcome.status === "rejected") throw outcome.reason;
  return outcome.value;
}

/** Asks each question once. */
export class Questions {
  /** Holds a promise until the answer has been taken. */
  private readonly asked = new Map<string, Promise<void> | undefined>();

  ask<Value>(key: string, ask: () => Value | Promise<Value>, take: (answer: Value) => void): Promise<void> | undefined {
    if (this.asked.has(key)) return this.asked.get(key);
    const answer = ask();
    if (!(answer instanceof Promise)) {
      this.asked.set(key, undefined);
      return void take(answer);
    }
    const waiting = answer.then(
      (value) => {
        // The question may have been forgotten or answered since.
        if (this.asked.get(key) !== waiting) return;
        this.asked.set(key, undefined);
        take(value);
      },
      (error: unknown) => {
        this.asked.delete(key);
        throw error;
      },
    ) as Promise<void>;
    this.asked.set(key, waiting);
    return waiting;
  }

  markAnswered(key: string): void {
    this.asked.set(key, undefined);
  }

  forget(): void {
    this.asked.clear();
  }
}

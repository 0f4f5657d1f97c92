const SOURCES = {
  complete: "-a-b--b-c----d-|",
  failing: "-a--b-#",
  empty: "--|",
  synchronous: "(abc|)",
  endless: "a--c",
};
const VALUES = { a: 1, b: 2, c: 3, d: 4 };

/** Operators by the arguments that they are given. */
function operatorGroups(rx, cold) {
  const inner = (n) => cold("-x--y|", { x: n, y: n * 10 });
  const ticks = () => cold("---t---t---t|");
  const isEven = (n) => n % 2 === 0;
  return [
    [[], "count distinct distinctUntilChanged first ignoreElements isEmpty last materialize max min pairwise share"],
    [[], "single throwIfEmpty timeInterval timestamp toArray"],
    [[2], "auditTime bufferCount bufferTime debounceTime defaultIfEmpty delay elementAt endWith mapTo repeat retry"],
    [[2], "sampleTime shareReplay skip skipLast startWith take takeLast throttleTime timeout windowCount windowTime"],
    [[3, 2], "bufferCount bufferTime windowCount windowTime shareReplay"],
    [[{ count: 2, delay: 3 }], "repeat retry"],
    [[isEven], "distinct every filter find findIndex first groupBy last map single skipWhile takeWhile tap finalize"],
    [[(sum, n) => sum + n, 0], "reduce scan"],
    [[(sum, n) => inner(sum + n), 0], "mergeScan switchScan"],
    [[inner], "audit bufferWhen catchError concatMap debounce delayWhen exhaustMap mergeMap switchMap throttle"],
    [[inner], "connect windowWhen"],
    [[(n) => (n < 10 ? rx.of(n * 4) : rx.EMPTY)], "expand"],
    [[ticks()], "buffer combineLatestWith concatWith mergeWith onErrorResumeNextWith raceWith sample sequenceEqual"],
    [[ticks()], "skipUntil takeUntil window withLatestFrom zipWith concatMapTo mergeMapTo switchMapTo"],
    [[ticks(), inner], "bufferToggle windowToggle"],
    [[(signals) => signals.pipe(rx.take(2))], "repeatWhen retryWhen publish"],
    [[rx.asyncScheduler, 2], "observeOn subscribeOn"],
    [[rx.queueScheduler], "observeOn subscribeOn"],
  ].flatMap(([parameters, names]) =>
    names.split(" ").map((name) => [name, (source) => rx[name](...parameters)(source)]),
  );
}

function otherPipelines(rx, cold) {
  const other = () => cold("--x---y|");
  const flattening = ["combineLatestAll", "concatAll", "exhaustAll", "mergeAll", "switchAll", "zipAll"];
  const joining = ["combineLatest", "concat", "forkJoin", "merge", "onErrorResumeNext", "race", "zip"];
  const subjects = ["Subject", "AsyncSubject", "BehaviorSubject", "ReplaySubject"];
  return [
    ...flattening.map((name) => [name, rx.pipe(rx.map(other), rx[name]())]),
    ...joining.map((name) => [name, (source) => rx[name](source, other())]),
    ...subjects.map((name) => [name, rx.share({ connector: () => new rx[name](2), resetOnComplete: false })]),
    ["refCount", rx.pipe(rx.publishReplay(1), rx.refCount())],
    ["dematerialize", rx.pipe(rx.materialize(), rx.dematerialize())],
    ["keyed", (source) => rx.combineLatest({ source, tick: rx.interval(3) }).pipe(rx.distinctUntilKeyChanged("tick"))],
    ["partition", (source) => rx.concat(...rx.partition(source, (n) => n > 1))],
    [
      "using",
      (source) =>
        rx.using(
          () => new rx.Subscription(),
          () => rx.iif(() => true, source, rx.NEVER),
        ),
    ],
    [
      "creation",
      rx.mergeMap((n) =>
        rx.concat(
          rx.range(n, 2),
          rx.timer(n),
          rx.generate(
            0,
            (i) => i < n,
            (i) => i + 1,
          ),
        ),
      ),
    ],
    [
      "scheduled",
      rx.mergeMap((n) =>
        rx.merge(...[[n], new Set([n]), rx.of(n)].map((each) => rx.scheduled(each, rx.asapScheduler))),
      ),
    ],
    ["bindCallback", rx.mergeMap(rx.bindNodeCallback((n, done) => done(n === 3 ? "three" : null, n)))],
  ];
}

const pipelines = (rx, cold) => [...operatorGroups(rx, cold), ...otherPipelines(rx, cold)];

/** Everything that two subscribers see in virtual time, and when the source is subscribed to. */
function timeline(rx, scheduler, marbles, index) {
  const events = [];
  let source;
  const watch = (name, observable) => {
    const note = (...event) => events.push([name, scheduler.now(), ...event]);
    return observable.subscribe({
      next: (value) => (rx.isObservable(value) ? watch(`${name} inner`, value) : note(value)),
      error: (error) => note("error", error?.name ?? error),
      complete: () => note("complete"),
    });
  };
  scheduler.run(({ cold }) => {
    source = cold(marbles, VALUES);
    const result = source.pipe(pipelines(rx, cold)[index][1]);
    const all = watch("early", result);
    const late = new rx.Subscription();
    scheduler.schedule(() => late.add(watch("late", result)), 4);
    scheduler.schedule(() => [all, late].forEach((subscription) => subscription.unsubscribe()), 60);
  });
  return [events, source.subscriptions];
}

export async function exercise({ load, observe, attempt }) {
  const rx = (await load("index.js")).default;
  const { TestScheduler } = (await load("testing/index.js")).default;
  for (const [index, [name]] of pipelines(rx, () => rx.NEVER).entries()) {
    for (const [sourceName, marbles] of Object.entries(SOURCES)) {
      await observe(`${name} on ${sourceName}`, () => timeline(rx, new TestScheduler(), marbles, index));
    }
  }
  async function* letters() {
    yield* "ab";
  }
  for (const input of [Promise.resolve(1), letters(), "text", [], 5]) {
    await attempt("from", () => rx.lastValueFrom(rx.from(input).pipe(rx.toArray())));
  }
  await attempt("firstValueFrom", () => rx.firstValueFrom(rx.EMPTY));
}

// Every declared type is true. A field that was narrowed, and then cleared, still takes a parameter's default.
// expect: inlined deadline
// options: {"auto":true,"trust":"types"}
interface Job {
  timeout: number | undefined;
}
type State = { isRunning: true; timeout: number } | { isRunning: false; timeout: undefined };

/* @inline never */
function forget(job: Job) {
  Object.assign(job, { isRunning: false, timeout: undefined });
}
/* @inline always */
function deadline(now: number, timeout = 30) {
  return now + timeout;
}
const hasTimeout = (job: Job): job is { timeout: number } => job.timeout !== undefined;

function byProperty(job: Job) {
  if (job.timeout === undefined) return [];
  forget(job);
  const copies = [{ timeout: job.timeout }];
  return [deadline(1000, job.timeout), deadline(2000, copies[0].timeout)];
}
function byDiscriminant(state: State) {
  if (!state.isRunning) return 0;
  forget(state);
  return deadline(1000, state.timeout);
}
function byGuard(job: Job) {
  if (!hasTimeout(job)) return 0;
  forget(job);
  return deadline(1000, job.timeout);
}
console.log(byProperty({ timeout: 5 }), byDiscriminant({ isRunning: true, timeout: 5 }), byGuard({ timeout: 5 }));
export {};

// What a test shows of a copied variable holds only until it changes, and a null that anyone can see stays null.
// expect: inlined changed, shown, latest, neither, missing
// eslint-disable-next-line @typescript-eslint/no-explicit-any
type Loose = any;

/* @inline always */
function changed(n: number) {
  let state: true | null = null;
  for (let i = 0; i < n; i++) state = true;
  /* @inline always */
  const clear = () => {
    state = null;
    return n > 0;
  };
  if (state && clear()) return String(state);
  return "no";
}
/* @inline always */
function shown(n: number) {
  let state: true | null = null;
  for (let i = 0; i < n; i++) state = true;
  return [state === null, state];
}
/* @inline always */
function neither(n: number) {
  let state: true | null | undefined = null;
  for (let i = 0; i < n; i++) state = i > 0 ? true : undefined;
  return state === undefined ? "undefined" : "other";
}
/* @inline always */
function latest(n: number) {
  let seen: { item: number } | undefined;
  for (const item of [n, n + 1]) seen = { item };
  return seen?.item;
}
/* @inline always */
function missing(owner: Loose, count: Loose) {
  return [delete owner?.size, !count ? false : true, (count > 1 ? undefined : owner) ?? 4, count || false];
}
function run(n: number) {
  console.log(changed(n), shown(n), neither(n), latest(n), missing(undefined, n));
}
[0, 1, 2].forEach(run);
export {};

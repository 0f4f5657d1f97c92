// Usage: node time.mjs BUILD
// Prints the shortest time in milliseconds that the build takes for ten steps.
const { simulate } = await import(`./dist/${process.argv[2]}/orbits.mjs`);

let best = Infinity;
for (const end = performance.now() + 300; performance.now() < end;) {
  const start = performance.now();
  simulate(10);
  best = Math.min(best, performance.now() - start);
}
console.log(best);

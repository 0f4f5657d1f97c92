// node time-hash.mjs OUTPUT HASH: prints the best time, in milliseconds per MiB, of one hash of one build.
import { loadHash, messageOf } from "./hashes.mjs";

const DURATION_MS = 350;
const MESSAGE_BYTES = 2 ** 15;

const [output, name] = process.argv.slice(2);
const hash = await loadHash(output, name);
const message = messageOf(MESSAGE_BYTES);

// Warm-up and other processes only ever add time, so the shortest run is the truest.
let best = Infinity;
const deadline = performance.now() + DURATION_MS;
while (performance.now() < deadline) {
  const start = performance.now();
  hash(message);
  best = Math.min(best, performance.now() - start);
}
console.log((best * 2 ** 20) / MESSAGE_BYTES);

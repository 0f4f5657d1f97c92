const LOG_INTERVAL_MS = 10_000;

/** Counts steps on standard error: on one rewritten line in a terminal, and now and then in a log. */
export class Progress {
  #done = 0;
  #started = Date.now();
  #logged = -Infinity;

  /**
   * @param {string} title
   * @param {number} total
   */
  constructor(title, total) {
    this.title = title;
    this.total = total;
  }

  /** @param {string} step */
  begin(step) {
    const now = Date.now();
    const secondsLeft = ((now - this.#started) / 1000 / this.#done) * (this.total - this.#done);
    const estimate = this.#done > 0 ? `, about ${Math.ceil(secondsLeft)} s left` : "";
    const line = `${this.title} ${++this.#done}/${this.total}${estimate}: ${step}`;
    if (process.stderr.isTTY) {
      this.clear();
      process.stderr.write(line.slice(0, process.stderr.columns - 1));
    } else if (now - this.#logged >= LOG_INTERVAL_MS) {
      this.#logged = now;
      console.error(line);
    }
  }

  clear() {
    if (process.stderr.isTTY) process.stderr.write("\r\x1b[K");
  }
}

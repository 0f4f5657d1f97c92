const KEPT_ON_REQUEST = /is marked '@inline never'|'optimize' is "none"|would be larger than the call/;
/** The report's codes for a call about which the optimiser had nothing to decide. */
const hadNoCandidate = (code) => code >= 9900140 && code <= 9900149;
const MELTED = 9900106;

/** Counts the calls that builds inlined and kept. */
export class CallTally {
  inlined = 0;
  total = 0;
  /** The inlined calls that the partial evaluator worked out: of the project's functions, of a package's, and inside a package. */
  melted = { own: 0, packaged: 0, inPlace: 0 };
  /** The calls that were inlined in a package's own files. */
  inPlace = 0;
  #keptOnRequest = 0;
  #reasons = new Map();
  #packaged = 0;
  #byCallee = new Map();

  add(rows) {
    const calls = rows.filter(({ code }) => !hadNoCandidate(code));
    this.total += calls.length;
    for (const { outcome, reason, code, file, callee, package: source } of calls) {
      if (outcome === "inlined") {
        this.inlined++;
        if (source) this.#packaged++;
        const isInPlace = file.includes("node_modules/");
        if (isInPlace) this.inPlace++;
        if (code === MELTED) this.melted[isInPlace ? "inPlace" : source ? "packaged" : "own"]++;
        this.inlinedOf(callee)[source ? "packaged" : "own"]++;
        continue;
      }
      if (KEPT_ON_REQUEST.test(reason)) this.#keptOnRequest++;
      // Reasons that differ only in the names and numbers they quote are one reason.
      const general = String(reason)
        .replace(/(?<!\w)'[^']*'/g, "'…'")
        .replace(/\b\d+\b/g, "N");
      this.#reasons.set(general, (this.#reasons.get(general) ?? 0) + 1);
    }
  }

  /** How many calls of this name were inlined from the project's own source, and how many from packages. */
  inlinedOf(callee) {
    if (!this.#byCallee.has(callee)) this.#byCallee.set(callee, { own: 0, packaged: 0 });
    return this.#byCallee.get(callee);
  }

  get share() {
    return this.total === 0 ? 0 : this.inlined / this.total;
  }

  /** The share among the calls that no marker or option asked to keep. */
  get shareOfCandidates() {
    return this.inlined === 0 ? 0 : this.inlined / (this.total - this.#keptOnRequest);
  }

  format(mostReasons = 10) {
    const commonest = [...this.#reasons].sort((left, right) => right[1] - left[1]).slice(0, mostReasons);
    return [
      `${this.inlined} of ${this.total} calls inlined (${(this.share * 100).toFixed(1)}%), ${this.#packaged} of them from packages and ${this.inPlace} inside them`,
      `Melted: ${this.melted.own} calls of the project's functions, ${this.melted.packaged} of a package's, and ${this.melted.inPlace} inside a package`,
      ...commonest.map(([reason, count]) => `${String(count).padStart(9)} kept: ${reason}`),
    ].join("\n");
  }
}

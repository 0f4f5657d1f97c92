/** Keeps what the loaders before it made of a file, as a string that webpack can parse and need never run. */
function capture(source: string): string {
  return JSON.stringify(source);
}

export = capture;

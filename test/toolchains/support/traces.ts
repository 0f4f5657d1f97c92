import type { Browser } from "playwright-core";

/** Those of the Performance panel that bear on JavaScript. */
const CATEGORIES = ["devtools.timeline", "v8.execute", "disabled-by-default-v8.cpu_profiler"];
/** What the panel adds for a trace that is saved with its scripts. */
const SCRIPTS = ["", "-sources"].map((end) => `disabled-by-default-devtools.v8-source-rundown${end}`);

/** Traces the page while it loads and evaluates `expression`. */
export async function recordTrace(
  browser: Browser,
  url: string,
  expression: string,
  withScripts = false,
): Promise<{ trace: Buffer; result: unknown }> {
  const page = await browser.newPage();
  await browser.startTracing(page, { categories: [...CATEGORIES, ...(withScripts ? SCRIPTS : [])] });
  await page.goto(url, { timeout: 0 });
  const result = await page.evaluate(expression);
  return { trace: await browser.stopTracing(), result };
}

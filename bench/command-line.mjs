import { parseArgs } from "node:util";

/**
 * @param {string} message
 * @returns {never}
 */
export function exitWithUsageError(message) {
  console.error(`${message}\nSee --help.`);
  process.exit(2);
}

/**
 * The values of the options that take one, and the switches that are on. Prints `usage` and exits on --help.
 * @template {string} Name
 * @template {string} Switch
 * @param {string[]} args
 * @param {{ values: Name[], switches?: Switch[], usage: string }} grammar
 */
export function parseOptions(args, { values, switches = [], usage }) {
  /** @type {import("node:util").ParseArgsConfig["options"]} */
  const options = { help: { type: "boolean", short: "h" } };
  for (const name of values) options[name] = { type: "string" };
  for (const name of switches) options[name] = { type: "boolean" };
  try {
    const given = parseArgs({ args, options }).values;
    if (!given.help) return /** @type {Partial<Record<Name, string> & Record<Switch, true>>} */ (given);
  } catch (error) {
    exitWithUsageError(/** @type {Error} */ (error).message);
  }
  console.log(usage);
  process.exit(0);
}

/**
 * @param {string} option
 * @param {string | undefined} text
 */
export function parseCount(option, text) {
  if (text === undefined) return undefined;
  if (!/^[1-9]\d*$/.test(text)) exitWithUsageError(`--${option} takes a positive whole number, not "${text}".`);
  return Number(text);
}

/**
 * The items that answer to a name in the comma-separated `list`; all of them if there is no list.
 * @template {{ name: string }} Item
 * @param {string} option
 * @param {string | undefined} list
 * @param {Item[]} items
 * @param {(item: Item) => string[]} namesOf
 */
export function select(option, list, items, namesOf = (item) => [item.name]) {
  if (list === undefined) return items;
  const wanted = list.split(",");
  const known = new Set(items.flatMap(namesOf));
  const unknown = wanted.find((name) => !known.has(name));
  if (unknown !== undefined) exitWithUsageError(`--${option} has no "${unknown}". It has: ${[...known].join(", ")}.`);
  return items.filter((item) => namesOf(item).some((name) => wanted.includes(name)));
}

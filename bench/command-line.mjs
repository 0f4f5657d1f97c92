import { parseArgs } from "node:util";

export function exitWithUsageError(message) {
  console.error(`${message}\nSee --help.`);
  process.exit(2);
}

/** The values of the string options in `defaults`. Prints `usage` and exits on --help. */
export function parseOptions(args, defaults, usage) {
  const options = { help: { type: "boolean", short: "h" } };
  for (const name of Object.keys(defaults)) options[name] = { type: "string" };
  try {
    const { values } = parseArgs({ args, options });
    if (!values.help) return { ...defaults, ...values };
  } catch (error) {
    exitWithUsageError(error.message);
  }
  console.log(usage);
  process.exit(0);
}

export function parseCount(option, text) {
  if (!/^[1-9]\d*$/.test(text)) exitWithUsageError(`--${option} takes a positive whole number, not "${text}".`);
  return Number(text);
}

/** The items that answer to a name in the comma-separated `list`; all of them if there is no list. */
export function select(option, list, items, namesOf = (item) => [item.name]) {
  if (list === undefined) return items;
  const wanted = list.split(",");
  const known = new Set(items.flatMap(namesOf));
  const unknown = wanted.find((name) => !known.has(name));
  if (unknown !== undefined) exitWithUsageError(`--${option} has no "${unknown}". It has: ${[...known].join(", ")}.`);
  return items.filter((item) => namesOf(item).some((name) => wanted.includes(name)));
}

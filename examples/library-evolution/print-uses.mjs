// Runs each use that a built client module lists, and prints the answers as JSON.
import { pathToFileURL } from "node:url";

const { uses } = await import(pathToFileURL(process.argv[2]).href);
const answers = Object.entries(uses).map(([policy, use]) => {
  try {
    return [policy, use()];
  } catch (error) {
    return [policy, error.name];
  }
});
console.log(JSON.stringify(Object.fromEntries(answers)));

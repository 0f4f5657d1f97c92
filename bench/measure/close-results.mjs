// Two processes of one program can differ by a tenth, so among many rows near 1, a few rounds give some false result.
import { medianInterval, speedsByRound } from "../report/statistics.mjs";
import { isSound } from "./variant-process.mjs";

/** @import { Entry } from "../types/harness.js" */

const CLOSE = 1.1;
const PRECISE = 1.03;
const OURS = ["ours", "auto", "tuned"];
const YARDSTICKS = ["called", "plain", "limit"];

/**
 * A doubtful win counts as much as a doubtful loss: measuring only losses again would flatter us.
 * @param {number[]} speeds
 */
function isDoubtful(speeds) {
  const { low, high } = medianInterval(speeds);
  return low < CLOSE && high > 1 / CLOSE && high / low > PRECISE;
}

/**
 * The entries of a heat that need another round, because ours is close to a yardstick and the ratio is imprecise.
 * @param {Entry[]} entries
 */
export function entriesInDoubt(entries) {
  /** @param {string[]} columns */
  const of = (columns) => entries.filter(({ column }) => columns.includes(column));
  const compared = of([...YARDSTICKS, "control", ...OURS]);
  if (!compared.every(isSound)) return [];
  const ratios = of(OURS).flatMap((ours) => of(YARDSTICKS).map((yardstick) => speedsByRound(yardstick, ours)));
  return ratios.some(isDoubtful) ? compared : [];
}

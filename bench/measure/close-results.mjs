// Two processes of one program can differ by a tenth, so among many rows near 1, a few rounds give some false result.
import { medianInterval, speedsByRound } from "../report/statistics.mjs";
import { isSound } from "./variant-process.mjs";

const CLOSE = 1.1;
const PRECISE = 1.03;
const YARDSTICKS = ["called", "limit"];

/** A doubtful win counts as much as a doubtful loss: measuring only losses again would flatter us. */
function isDoubtful(speeds) {
  const { low, high } = medianInterval(speeds);
  return low < CLOSE && high > 1 / CLOSE && high / low > PRECISE;
}

/** The entries of a heat that need another round, because ours is close to a yardstick and the ratio is imprecise. */
export function entriesInDoubt(heat) {
  const of = (columns) => heat.filter(({ variant }) => columns.includes(variant.column));
  const [ours] = of(["ours"]);
  const compared = of([...YARDSTICKS, "control", "ours"]);
  if (!ours || !compared.every(isSound)) return [];
  return of(YARDSTICKS).some((yardstick) => isDoubtful(speedsByRound(yardstick, ours))) ? compared : [];
}

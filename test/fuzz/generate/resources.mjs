// `using`, which TypeScript lowers after the transformer has run.
import { expression, operand } from "./expressions.mjs";
import { hook } from "./literals.mjs";
import { inNewScope } from "./scope.mjs";
import { statementList, substatement } from "./statements.mjs";
import { braces } from "./syntax.mjs";

function resource(at) {
  const text = `{ x: ${expression(at, "value")}, y: 1, [Symbol.dispose]() { ${hook(at, "dispose")}} }`;
  return at.dice.chance(0.15) ? `${operand(at, "value")} ? ${text} : null` : text;
}

function declaration(at) {
  const keyword = at.suspension === "await" && at.dice.chance(0.5) ? "await using" : "using";
  // The values come first, so that none uses a name that is declared beside it.
  const values = at.dice.several(1, 2, () => resource({ ...at, depth: 2 }));
  return `${keyword} ${values.map((text, index) => `held${at.nesting}${index} = ${text}`).join(", ")}`;
}

export function usingStatement(at) {
  // Under ESNext it stays as it is, and Node 20 cannot run it.
  if (at.year > 2022 || !at.dice.allows("using")) return undefined;
  const inside = { ...at, jumps: [...at.jumps, "break"] };
  const body = () => substatement({ ...inside, jumps: inside.jumps.filter((jump) => jump !== "continue") });
  return at.dice.pick([
    () => braces([`${declaration(at)};`, braces(statementList(inNewScope(at), 2))]),
    () => braces([`${declaration(at)};`, substatement(at)]),
    () => `for (${declaration(at)}; ; ) ${braces([body(), "break;"])}`,
    () => `for (using held of [${resource(at)}, ${resource(at)}]) ${body()}`,
  ])();
}

import { ALWAYS, dottable } from "../syntax.mjs";
import { canMake, canUse, isA, isPrivate, NUMBER, pickIfAny, pickPath } from "./places.mjs";
import { condition, value } from "./values.mjs";

export function argumentList(at, parameters, receiver) {
  const { dice } = at;
  const written = parameters.map(({ type, isOptional }) => {
    if (isOptional && dice.chance(0.4)) return "undefined";
    if (receiver && isA(receiver.type, type) && dice.chance(0.3)) return receiver.text;
    return value(at, type);
  });
  while (written.at(-1) === "undefined" && dice.chance(0.8)) written.pop();
  const twin = parameters.findIndex(({ type }, index) => index > 0 && type !== NUMBER && type === parameters[0].type);
  if (twin > 0 && twin < written.length && /^(?!undefined)\w+$/.test(written[0]) && dice.chance(0.3))
    written[twin] = written[0];
  return `(${written.join(", ")})`;
}

export function callFunction(at, { name, parameters, isUnmarkable }) {
  return `${!isUnmarkable && at.dice.chance(0.1) ? ALWAYS : ""}${name}${argumentList(at, parameters)}`;
}

function functionCall(at, accepts) {
  const callees = at.functions.filter((callee) => canUse(at, callee) && accepts(callee));
  const callee = pickIfAny(at, at.dice.chance(0.5) ? callees.slice(-3) : callees);
  return callee && callFunction(at, callee);
}

function methodCall(at, accepts) {
  const { dice } = at;
  const methodsOf = (type) => type.methods?.filter((method) => canUse(at, method) && accepts(method)) ?? [];
  const path = pickPath(at, ({ type }) => methodsOf(type).length > 0);
  if (path && dice.chance(0.65)) {
    const method = dice.pick(methodsOf(path.type));
    return `${path.text}.${method.name}${argumentList(at, method.parameters, path)}`;
  }
  const type = pickIfAny(
    at,
    at.types.filter((each) => canMake(at, each) && methodsOf(each).length > 0),
  );
  if (!type) return undefined;
  const method = dice.pick(methodsOf(type));
  const [receiver, list] = [dottable(value(at, type)), argumentList(at, method.parameters)];
  if (at.mayLie && !isPrivate(method) && dice.chance(0.03)) {
    return `(${condition(at)} ? ${receiver} : null)${dice.pick(["?", "!"])}.${method.name}${list}`;
  }
  return `${receiver}.${method.name}${list}`;
}

/** A call that returns `type`, or with none, any call. */
export function call(at, type) {
  const accepts = ({ returns }) => !type || isA(returns, type);
  const [first, second] = at.dice.chance(0.6) ? [methodCall, functionCall] : [functionCall, methodCall];
  return first(at, accepts) ?? second(at, accepts);
}

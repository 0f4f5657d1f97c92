import { ALWAYS, braces } from "../syntax.mjs";
import { callFunction } from "./calls.mjs";
import { replacement } from "./lies.mjs";
import { literal } from "./literals.mjs";
import {
  CLOSURE,
  declare,
  freshName,
  inBlock,
  isObject,
  NUMBER,
  pickIfAny,
  pickObjectType,
  pickType,
} from "./places.mjs";
import { observation, overwrite, statement, statementList, variable } from "./statements.mjs";
import { flat, rarely, value } from "./values.mjs";

export function insideFunction(module, changes) {
  return inBlock(module, { names: new Set(), depth: 1, nesting: module.dice.chance(0.25) ? 1 : 0, ...changes });
}

export function planParameters(at, least, most, favourite) {
  const types = at.dice.several(least, most, () => (favourite && at.dice.chance(0.4) ? favourite : pickType(at, 0.5)));
  const required = at.dice.chance(0.25) ? at.dice.between(0, types.length) : types.length;
  return types.map((type, index) => ({ type, isOptional: index >= required }));
}

/** Declares the parameters into `at`. Now and then one hides a variable of the module. */
export function parameterList(at, parameters, { mayHide = true } = {}) {
  const hides = mayHide && parameters.length > 0 && at.dice.chance(0.1);
  const hidden =
    hides &&
    pickIfAny(
      at,
      at.variables.filter(({ text }) => /^(?!this)\w+$/.test(text)),
    )?.text;
  if (hidden) at.variables = at.variables.filter(({ text }) => text !== hidden);
  // Reserved first, so that a closure in a default takes none of them.
  for (const { name } of parameters) if (name) at.names.add(name);
  const written = parameters.map(({ name, type, isOptional, modifier = "" }, index) => {
    const initializer = isOptional ? ` = ${value(flat(at), type)}` : "";
    const text = declare(
      at,
      name ?? ((index === 0 && hidden) || freshName(at)),
      type,
      type !== CLOSURE && at.dice.chance(0.2),
    );
    return `${modifier}${text}: ${type.text}${initializer}`;
  });
  return written.join(", ");
}

/** All of a function after its name. `at.result` is what it must return, if that is fixed. */
export function signatureAndBody(outer, { parameters, returns }, { self, opening = () => [], size } = {}) {
  const at = { ...outer, returns };
  const list = [...(self ? [`this: ${self}`] : []), parameterList(at, parameters)].filter(Boolean).join(", ");
  const statements = [...opening(at), ...statementList(at, size ?? at.dice.pick([0, 0, 1, 1, 2]))];
  const isFresh = returns !== NUMBER && at.dice.chance(0.6);
  const result =
    at.result ?? (isFresh ? literal(at, returns) : value({ ...at, depth: at.dice.pick([1, 1, 2]) }, returns));
  return { head: `(${list}): ${returns.text}`, body: braces([...statements, `return ${result};`]) };
}

export function marker({ dice, publishes, isLibrary }) {
  return (
    (publishes && isLibrary && dice.chance(0.7) ? "/** @inlinable */ " : "") +
    dice.pick([ALWAYS, ALWAYS, "/* @inline */ ", ""])
  );
}

export function planFunction(module, name, changes) {
  return {
    name,
    parameters: planParameters(module, 1, 2),
    returns: pickType(module, 0.25),
    rank: module.nextRank(),
    ...changes,
  };
}

function writeFunction(module, callee, options) {
  const { head, body } = signatureAndBody(insideFunction(module), callee, options);
  module.functions.push(callee);
  const start = `${callee.isUnmarkable ? "/* @inline never */ " : marker(module)}${module.exported(callee.name)}`;
  return module.dice.chance(0.75)
    ? `${start}function ${callee.name}${head} ${body}`
    : `${start}const ${callee.name} = ${head} => ${body};`;
}

export function functionDeclaration(module) {
  return writeFunction(
    module,
    planFunction(module, module.nextName("make"), { isUnmarkable: module.dice.chance(0.15) }),
  );
}

/** `const f = adder(2); f(n)`, where the closure may hold an object. */
export function closureFactory(module) {
  const opening = (at) => [variable(at)];
  return writeFunction(module, planFunction(module, module.nextName("closer"), { returns: CLOSURE }), {
    opening,
    size: 0,
  });
}

/** Its own module may replace a function where the build can see it. */
export function patch(module, holder, key, callee) {
  const isPatched = module.mayLie && module.dice.chance(callee ? 0.3 : 0.1);
  if (!isPatched) return [];
  const name = module.nextName("patch");
  const isByName = holder.endsWith(".prototype") || module.dice.chance(0.6);
  const change = isByName
    ? `${holder}.${key} = ${replacement(module)}`
    : `Object.assign(${holder}, { ${key}: ${replacement(module)} })`;
  const text = `${module.exported(name)}function ${name}(): number { ${change}; return 0; }`;
  module.mustCall.push({ name, parameters: [] }, ...(callee ? [callee] : []));
  return [text];
}

export function objectOfFunctions(module) {
  const { dice } = module;
  const name = module.nextName("Ops");
  const callees = [];
  const members = dice.several(1, 2, (index) => {
    const key = ["add", "mix"][index];
    const callee = planFunction(module, `${name}.${key}`);
    const form = dice.pick(["method", "method", "arrow", "function"]);
    const siblings =
      form === "arrow" ? [] : callees.map((each) => ({ ...each, name: each.name.replace(name, "this") }));
    const { head, body } = signatureAndBody(
      insideFunction(module, { functions: [...module.functions, ...siblings] }),
      callee,
    );
    callees.push(callee);
    module.functions.push(callee);
    return {
      method: `${key}${head} ${body},`,
      arrow: `${key}: ${head} => ${body},`,
      function: `${key}: function ${head} ${body},`,
    }[form];
  });
  const patches = callees
    .filter(({ returns }) => returns === NUMBER)
    .flatMap((callee) => patch(module, ...callee.name.split("."), callee));
  return [`${module.exported(name)}const ${name} = ${braces(members)};`, ...patches].join("\n");
}

/** A private object that functions reuse. Some write it before they read, some do not, and some are re-entered. */
export function scratchObject(module) {
  const { dice } = module;
  const type = pickObjectType(module, (each) => isObject(each) && each.fields.some(({ isReadonly }) => !isReadonly));
  if (!type || module.mustCall.length > 1) return undefined;
  const name = module.nextName("temp");
  const lines = [`${module.hidden}const ${name}: ${type.text} = ${literal(atTopLevel(module), type)};`];
  const users = [];
  for (let count = dice.between(1, 2); count > 0; count--) {
    const callee = planFunction(module, module.nextName("use"), { isUnmarkable: dice.chance(0.3) });
    if (dice.chance(0.75)) callee.returns = NUMBER;
    if (dice.chance(0.2)) callee.parameters.unshift({ type: CLOSURE });
    const opening = (at) => {
      const setter = type.methods?.find(({ setsAll }) => setsAll);
      const writes =
        setter && dice.chance(0.6)
          ? [`${callFunction(at, { ...setter, name: `${name}.${setter.name}`, isUnmarkable: true })};`]
          : overwrite(at, name, type, dice.chance(0.25));
      const reentry = users.length > 0 && dice.chance(0.4) ? [`console.log(${callFunction(flat(at), users[0])});`] : [];
      const callback = at.variables.find((each) => each.type === CLOSURE);
      at.focus = declare(at, name, type);
      return [...writes, ...reentry, ...(callback ? [`${callback.text}(1);`] : []), observation(at, 1)];
    };
    lines.push(writeFunction(module, callee, { opening, size: dice.between(0, 1) }));
    users.push(callee);
  }
  module.mustCall.push(...users);
  return lines.join("\n");
}

export function atTopLevel(module) {
  return insideFunction(module, { depth: 0, nesting: 0, busyness: 0, dishonesty: 0 });
}

/** The function in which objects should vanish. It stays a function, and runs with several arguments. */
export function subject(module) {
  const { dice } = module;
  const parameters = [{ type: NUMBER }, ...dice.several(0, 2, () => ({ type: pickType(module, 0.2) }))];
  const callee = {
    name: module.nextName("subject"),
    parameters,
    returns: pickType(module, 0.55),
    rank: module.nextRank(),
  };
  const opening = (at) => [
    ...dice.several(1, 2, () => variable(at)),
    ...module.mustCall
      .splice(0)
      .map((used) => `${dice.chance(0.2) ? `if (${rarely(at)}) ` : ""}console.log(${callFunction(at, used)});`),
    ...statementList(at, dice.between(1, 3)),
    statement(at),
    observation(at, 4),
  ];
  const { head, body } = signatureAndBody(insideFunction(module, { depth: 2, nesting: dice.pick([1, 1, 2]) }), callee, {
    opening,
    size: 0,
  });
  return { callee, text: `/* @inline never */ function ${callee.name}${head} ${body}` };
}

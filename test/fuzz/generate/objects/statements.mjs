import { braces, leading } from "../syntax.mjs";
import { call } from "./calls.mjs";
import { tampering } from "./lies.mjs";
import {
  access,
  canMake,
  canUse,
  CLOSURE,
  declare,
  fieldsOf,
  freshName,
  inBlock,
  isObject,
  isPrivate,
  NUMBER,
  pickObjectType,
  pickPath,
  pickType,
} from "./places.mjs";
import { assignment, condition, constant, flat, rarely, read, value } from "./values.mjs";

const isCompound = (type) => type !== NUMBER && type !== CLOSURE;

export function variable(at, type = pickType(at, 0.1), isAssignable = type !== CLOSURE && at.dice.chance(0.4)) {
  const initializer = value(at, type);
  const name = declare(at, freshName(at), type, isAssignable);
  // `const p = new Point()` is how people write it, and leaves the type to the checker.
  const isInferred = isObject(type) && !type.tag && !isAssignable && at.dice.chance(0.5) && !initializer.includes("?");
  return `${isAssignable ? "let" : "const"} ${name}${isInferred ? "" : `: ${type.text}`} = ${initializer};`;
}

function alias(at) {
  const path = pickPath(at, ({ type }) => isObject(type));
  return path && `const ${declare(at, freshName(at), path.type)} = ${path.text};`;
}

function destructuring(at) {
  const { dice } = at;
  const type = pickObjectType(at, isObject);
  if (!type) return undefined;
  const initializer = value(at, type);
  const isList = type.kind === "tuple";
  const fields = type.fields.filter((field) => canUse(at, field) && !isPrivate(field) && dice.chance(0.7));
  const bind = ({ type, isOptional }) => declare(at, freshName(at), type) + (isOptional ? ` = ${constant(at)}` : "");
  const elements = isList
    ? type.fields.map((field) => (fields.includes(field) ? bind(field) : ""))
    : fields.map((field) => `${field.name}: ${bind(field)}`);
  if (type.kind === "record" && dice.chance(0.5)) {
    const rest = {
      kind: "record",
      rank: Infinity,
      restOf: type,
      fields: type.fields.filter((each) => !fields.includes(each)),
    };
    elements.push(`...${declare(at, freshName(at), rest)}`);
  }
  return `const ${isList ? `[${elements.join(", ")}]` : `{ ${elements.join(", ")} }`}: ${type.text} = ${initializer};`;
}

const DECLARATIONS = {
  variable: [10, (at) => variable(at)],
  closure: [1, (at) => variable(at, CLOSURE)],
  alias: [2, alias],
  destructuring: [2, destructuring],
};

/** Declares into `at`. */
export function statementList(at, count) {
  return Array.from({ length: count }, () => (at.dice.chance(0.3) ? at.dice.choose(DECLARATIONS, at) : statement(at)));
}

function parts(at, path) {
  const { text, type } = path;
  if (type === NUMBER) return [read(path)];
  if (type === CLOSURE) return [`${text}(1)`];
  if (type.kind === "union") return [`${text}?.kind`];
  if (type.kind === "nullable")
    return [`${text} === ${type.empty} ? "none" : [${parts(at, { text, type: type.arms[0] })[0] ?? 0}][0]`];
  return fieldsOf(at, text, type).flatMap((field) => parts(at, field));
}

/** Logs the nearest variables by part, since logging the whole makes an object escape. */
export function observation(at, most = 3) {
  const shown = at.variables.slice(0, most).flatMap((path) => parts(at, path).slice(0, 4));
  return `console.log(${shown.join(", ")});`;
}

function block(outer, changes) {
  const at = inBlock(outer, changes);
  return braces(statementList(at, at.dice.between(1, 2)));
}

/** A closure reads the object after the function has returned. */
function readLater(at, path) {
  return `later.push(() => [${parts(at, path).slice(0, 2).join(", ")}]);`;
}

/** An object gets out, mostly on a rare path, and is then often written through its own name. */
function escape(outer) {
  const { dice } = outer;
  const path = pickPath(outer, ({ type }) => isCompound(type));
  if (!path) return undefined;
  const at = { ...outer, focus: /\w+/.exec(path.text)[0] };
  const holder = pickPath(outer, (each) => each.isAssignable && each.type === path.type && each.text !== path.text);
  const ways = [
    `kept.push(${path.text});`,
    `kept.push(${path.text}, { inside: ${path.text} });`,
    `console.log(${path.text});`,
  ];
  if (holder) ways.push(`${holder.text} = ${path.text};`, `${holder.text} = ${path.text};`);
  if (isObject(path.type)) ways.push(`console.log({ ...${path.text} });`);
  if (isObject(path.type) && dice.allows("shared-records")) ways.push(readLater(at, path));
  if (dice.chance(0.2)) ways.push(`throw ${path.text};`);
  const way = dice.pick(ways);
  const leave = dice.chance(0.85) || way.startsWith("throw") ? `if (${rarely(at)}) ${way}` : way;
  return dice.chance(0.6) ? `${leave}\n${change(at)}` : leave;
}

function change(at) {
  const text = (at.dice.chance(0.5) && call({ ...at, depth: 1 })) || assignment(at);
  return text ? `${leading(text)};` : observation(at);
}

function swap(at) {
  const left = pickPath(at, ({ isAssignable, isOptional }) => isAssignable && !isOptional);
  const right = left && pickPath(at, (path) => path.isAssignable && !path.isOptional && path.type === left.type);
  return right && `[${left.text}, ${right.text}] = [${right.text}, ${left.text}];`;
}

function deletion(at) {
  const path = pickPath(at, ({ isOptional, isAssignable, text }) => isOptional && isAssignable && !text.includes("#"));
  return path && `delete ${path.text};`;
}

function exit(at) {
  const exits = [() => `throw ${constant(at)};`];
  if (at.returns) exits.push(...Array(3).fill(() => `return ${at.result ?? value({ ...at, depth: 1 }, at.returns)};`));
  if (at.isInLoop) exits.push(...Array(3).fill(() => at.dice.pick(["break;", "continue;"])));
  return `if (${rarely(at)}) ${at.dice.pick(exits)()}`;
}

const SIMPLE = {
  change: [14, change],
  log: [5, (at) => `console.log(${value(at, NUMBER)});`],
  escape: [4, escape],
  swap: [1, swap],
  deletion: [1, deletion],
  exit: [2, exit],
  tampering: [2, (at) => tampering(at)],
};

function loop(outer, body) {
  const { dice } = outer;
  const at = inBlock(outer, { isInLoop: true });
  const turns = dice.chance(0.5)
    ? dice.between(2, 3)
    : `(${pickPath(at, ({ type }) => type === NUMBER)?.text.replace(/^.*[.[].*$/, "2") ?? 2} & 3)`;
  const counter = declare(at, freshName(at), NUMBER);
  if (dice.chance(0.2)) return `for (const ${counter} of [1, 2, 3]) ${braces(body(at))}`;
  return `for (let ${counter} = 0; ${counter} < ${turns}; ${counter}++) ${braces(body(at))}`;
}

/** Each turn makes the next object from the last, which another name or a closure may still hold. */
function carriedLoop(outer) {
  const { dice } = outer;
  const type =
    outer.returns && isCompound(outer.returns) && canMake(outer, outer.returns) && dice.chance(0.6)
      ? outer.returns
      : pickObjectType(outer);
  if (!type) return undefined;
  const at = inBlock(outer, { depth: 1 });
  const lines = [variable(at, type, true)];
  at.focus = at.variables[0].text;
  const previous = dice.chance(0.3) && declare(at, freshName(at), type, true);
  if (previous) lines.push(`let ${previous}: ${type.text} = ${at.focus};`);
  const readers = dice.chance(0.15) && freshName(at);
  if (readers) lines.push(`const ${readers}: ${CLOSURE.text}[] = [];`);
  const body = (inside) => [
    ...statementList(inside, dice.between(0, 1)),
    ...(previous ? [`${previous} = ${at.focus};`] : []),
    `${dice.chance(0.2) ? `if (${condition(inside)}) ` : ""}${at.focus} = ${call(inside, type) ?? value(inside, type)};`,
    ...statementList(inside, dice.between(0, 1)),
    ...(readers ? [`${readers}.push(${value(flat(inside), CLOSURE)});`] : []),
  ];
  lines.push(loop(at, body), observation(at, 2));
  if (readers) lines.push(`for (const each of ${readers}) console.log(each(1));`);
  if (isObject(type) && dice.chance(0.25) && dice.allows("shared-records"))
    lines.push(readLater(at, { text: at.focus, type }));
  // After a bare `return`, TypeScript would check nothing that follows.
  const guard = at.mayLie && dice.chance(0.5) ? "" : `if (${condition(at)}) `;
  if (at.returns === type && !at.result && dice.chance(0.6)) lines.push(`${guard}return ${at.focus};`);
  return braces(lines);
}

/** The handler sees an object that was changed in part. */
function tryStatement(outer) {
  const { dice } = outer;
  const at = { ...outer, focus: outer.variables.find(({ type }) => isObject(type))?.text };
  const body = braces([
    change(at),
    dice.chance(0.6) ? `if (${condition(at)}) throw ${constant(at)};` : statement(at),
    change(at),
  ]);
  const handler = dice.chance(0.85) ? ` catch (error) ${braces(["console.log(error);", observation(at)])}` : "";
  return `try ${body}${handler}${!handler || dice.chance(0.2) ? ` finally ${braces([change(at), observation(at)])}` : ""}`;
}

function match(at) {
  const type = pickObjectType(at, ({ arms }) => arms);
  if (!type) return undefined;
  const initializer = value(at, type);
  const name = freshName(at);
  const armBlock = (arm) => {
    const inside = inBlock(at, { focus: name });
    declare(inside, name, arm);
    return braces([observation(inside, 1), ...statementList(inside, at.dice.between(0, 1))]);
  };
  const [first, second] = type.arms.map(armBlock);
  const [firstTag, secondTag] = type.arms.map(({ tag }) => `"${tag}"`);
  const test = at.dice.pick([name, `${name} !== ${type.empty}`, `${name} != null`]);
  const choice = !second
    ? `if (${test}) ${first} else console.log(${name});`
    : at.dice.chance(0.5)
      ? `switch (${name}?.kind) { case ${firstTag}: ${first} break; case ${secondTag}: ${second} }`
      : `if (${name}?.kind === ${firstTag}) ${first} else if (${name}) ${second}`;
  return braces([`const ${name}: ${type.text} = ${initializer};`, choice]);
}

function keyLoop(at) {
  const path = pickPath(at, ({ type }) => isObject(type));
  return path && `for (const key in ${path.text}) console.log(key);`;
}

const COMPOUND = {
  ifStatement: [4, (at) => `if (${condition(at)}) ${block(at)}${at.dice.chance(0.5) ? ` else ${block(at)}` : ""}`],
  loop: [3, (at) => loop(at, (inside) => statementList(inside, at.dice.between(1, 3)))],
  carriedLoop: [5, carriedLoop],
  tryStatement: [3, tryStatement],
  match: [6, match],
  keyLoop: [1, keyLoop],
};

export function statement(at) {
  if (at.nesting <= 0 || at.dice.chance(0.55)) return at.dice.choose(SIMPLE, at);
  return at.dice.choose(COMPOUND, { ...at, nesting: at.nesting - 1, depth: 1 });
}

/** Statements that write all of an object's fields, or with `isCareless` perhaps not all, or not always. */
export function overwrite(at, text, type, isCareless) {
  return type.fields
    .filter((field) => canUse(at, field) && canMake(at, field.type) && !field.isReadonly && !field.isAccessor)
    .filter(() => !isCareless || at.dice.chance(0.7))
    .map((field) => {
      const guard = isCareless && at.dice.chance(0.3) ? `if (${condition(at)}) ` : "";
      return `${guard}${access(text, field.name)} = ${value(at, field.type)};`;
    });
}

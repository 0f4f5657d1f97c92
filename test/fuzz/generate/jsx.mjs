// TypeScript rewrites JSX after the transformer has run: it reads the factory by name, and may move `key` to the end.
import { expression } from "./expressions.mjs";
import { pickReference } from "./scope.mjs";
import { ALWAYS } from "./syntax.mjs";

/** The classic factory. It can be called like any other function, and its name can be hidden. */
export function factoryDeclaration({ dice, scope }) {
  const parameters = [{ kind: "value" }, { kind: "record" }];
  const isMarked = dice.chance(0.6);
  scope.declare({
    name: "h",
    kind: "function",
    parameters,
    returns: "record",
    isReady: true,
    isFactory: true,
    isMarked,
  });
  const body = '{ console.log("element", tag, props, children); return { x: props?.x, y: props?.y }; }';
  return `${isMarked ? ALWAYS : ""}function h(tag, props, ...children) ${body}`;
}

function attribute(at, name) {
  // TypeScript merges a bare literal into the attributes, so that its getters stay getters, which no spread allows.
  if (name === "spread") return `{...${expression(at, "record").replace(/^\{ get .*/s, "($&)")}}`;
  return at.dice.chance(0.1) ? `${name}="s"` : `${name}={${expression(at, "value")}}`;
}

/** A tag that starts with a capital or has a dot is a value. Any other is a string. */
function tagName(at) {
  const tags = at.scope
    .references()
    .filter(({ binding, text }) => binding.isReady && binding.kind && /^[A-Z]\w*$|^\w+(\.\w+)+$/.test(text));
  const found = tags.length > 0 && at.dice.chance(0.6) && at.dice.pick(tags).text;
  return found && !found.startsWith("super") ? found : at.dice.pick(["a", "div"]);
}

function child(at) {
  const nested = at.depth > 0 && at.dice.chance(0.3) && element({ ...at, depth: at.depth - 1 });
  return nested || (at.dice.chance(0.15) ? "text" : `{${expression(at, "value")}}`);
}

export function element(at) {
  const { dice } = at;
  if (!at.jsx || (at.jsx === "classic" && !pickReference(at, ({ isFactory }) => isFactory))) return undefined;
  const children = dice.several(0, dice.pick([0, 1, 2]), () => child(at)).join("");
  if (dice.chance(0.07)) return `(<>${children}</>)`;
  const names = dice.pick([
    ["x", "y"],
    ["key", "x"],
    ["key", "x", "y"],
    ["x", "key"],
    ["spread", "y"],
    ["spread", "key"],
    ["key", "spread"],
  ]);
  const tag = tagName(at);
  const start = `<${tag} ${names.map((name) => attribute(at, name)).join(" ")}`;
  return children ? `(${start}>${children}</${tag}>)` : `(${start} />)`;
}

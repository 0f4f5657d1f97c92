import { pathToFileURL } from "node:url";
import ts from "typescript";
import * as runtime from "../../../runtime/dist/esm/index.js";
import { Project } from "./project.js";

/** A type's members by name. A constant is a function of no arguments. */
export type Members = Record<string, (...operands: unknown[]) => unknown>;

/** Every member of one type, reached by a call and by an expansion. */
export interface Forms {
  called: Members;
  inlined: Members;
}

export type TypeName = Exclude<keyof typeof runtime, "assert" | "precondition" | "fatalError" | "isDebugBuild" | "zip">;

export interface Client {
  forms(type: TypeName): Forms;
  /** The JavaScript of the calls, of the expansions that need nothing, and of those that need the scratch buffer. */
  emitted: Record<"called" | "inlined" | "bitPatterns", string>;
}

/** Builds and loads a client that wraps every member of `types` twice. */
export async function buildClient(types: TypeName[]): Promise<Client> {
  const needsScratch = (member: string) => /bitPattern/i.test(member);
  using project = new Project({
    "called.ts": wrappers(types, "never", () => true),
    "inlined.ts": wrappers(types, "always", (member) => !needsScratch(member)),
    "bit-patterns.ts": wrappers(types, "always", needsScratch),
  });
  project.build({ optimize: "speed" });
  const load = (name: string): Promise<Record<string, Members>> =>
    import(pathToFileURL(project.path("dist", name)).href);
  const [called, inlined, bitPatterns] = await Promise.all(["called.js", "inlined.js", "bit-patterns.js"].map(load));
  return {
    forms: (type) => ({
      called: called[`of${type}`],
      inlined: { ...inlined[`of${type}`], ...bitPatterns[`of${type}`] },
    }),
    emitted: {
      called: project.emitted("called.js"),
      inlined: project.emitted("inlined.js"),
      bitPatterns: project.emitted("bit-patterns.js"),
    },
  };
}

/** A type's members, without the links through which published bodies reach each other. */
export function publicMembers(type: object): [string, unknown][] {
  return Object.entries(type).filter(([member]) => !member.startsWith("__inline_"));
}

function wrappers(types: TypeName[], policy: "always" | "never", includes: (member: string) => boolean): string {
  const objects = types.map((type) => {
    const members = publicMembers(runtime[type]).filter(([member]) => includes(member));
    const properties = members.map(([member, value]: [string, unknown]) => {
      const name = `${type}.${member}`;

      if (typeof value !== "function") return `${member}: () => ${name},`;
      const operands = ["a", "b"].slice(0, value.length);
      const parameters = operands.map((operand, index) => `${operand}: Parameters<typeof ${name}>[${index}]`);
      return `${member}: (${parameters}) => /* @inline ${policy} */ ${name}(${operands}),`;
    });
    return `export const of${type} = {\n${properties.join("\n")}\n};`;
  });
  return [`import { ${types} } from "ts-inlinable/runtime";`, ...objects].join("\n");
}

/** The callees in `javaScript` that are neither built-in functions nor methods of a DataView. */
export function callsLeft(javaScript: string): string[] {
  const builtIn = /^(Math|Number|BigInt|Object)(\.\w+)?$|\.[gs]et(Float|Uint|BigUint)\d+$/;
  const callees: string[] = [];
  const file = ts.createSourceFile("client.js", javaScript, ts.ScriptTarget.Latest);
  const visit = (node: ts.Node): void => {
    if (ts.isCallExpression(node)) callees.push(node.expression.getText(file));
    node.forEachChild(visit);
  };
  visit(file);
  return callees.filter((callee) => !builtIn.test(callee));
}

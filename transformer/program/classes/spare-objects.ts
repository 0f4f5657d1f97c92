// A constructor often gives a field a new object, and then replaces it on most paths. The object is made only on the others.
//
//   this.start = new Point();            if (new.target !== Line) this.start = new Point();
//   if (from) this.start = from;         if (from) this.start = from;
//                                        else if (new.target === Line) this.start = new Point();
//
// A subclass may have a setter that sees both stores, so its instances are made as before.
import { superCallIn } from "../../analysis/unassigned-fields";
import { when } from "../../ir/build";
import { ancestryOf, fieldKey, memberOf } from "../../ir/classes";
import { freshCopy } from "../../ir/copy";
import type * as IR from "../../ir/nodes";
import { append, find, rootObjectOf, staticKey, walk } from "../../ir/traverse";
import type { Variable } from "../../ir/variables";
import { rewriteStatements } from "../../simplify/pass";
import { plainStoreIn } from "./layout";
import { declaresName, type ClassSite } from "./site";

/** A store is not copied to more places than this. */
const MOST_COPIES = 4;

interface Path {
  /** The stores that have been put off, in their order. */
  waiting: Map<string, IR.Statement>;
  /** The keys that the object has. */
  present: Set<string>;
}

export function sinkSpareObjects(site: ClassSite, isQuiet: (node: IR.New) => boolean): boolean {
  const code = site.code as IR.FunctionNode;
  dropAliasesOfThis(code);
  const isNew = (statement: IR.Statement): boolean => plainStoreIn(statement, code)?.value.kind === "New";
  const keyOf = (statement: IR.Statement): string | undefined => {
    const store = plainStoreIn(statement, code);
    return store && staticKey(store.target.key);
  };
  const isReplaced = (first: IR.Statement): boolean =>
    !!find(code, (node) => node !== first && node.kind === "Expression" && keyOf(node) === keyOf(first));
  const spares = code.body.filter((statement) => isNew(statement) && isReplaced(statement));
  const known = spares.length > 0 && site.canTestNewTarget() ? site.known : undefined;
  if (!known || known.parameterFields.length > 0) return false;
  // Code that has been shown the object could see that a field is missing.
  const opening = site.follow([], known, { construct: undefined });
  const isDynamic = (node: IR.Node): boolean => node.kind === "Function" && !!node.dynamicScope;
  if ("text" in opening || opening.escape || find(code, isDynamic, true)) return false;

  const isMovable = (statement: IR.Statement): boolean => {
    const made = plainStoreIn(statement, code)?.value as IR.New;
    const name = rootObjectOf(made.callee);
    return name.kind === "Identifier" && !declaresName(code, name.variable.name) && isQuiet(made);
  };
  const movable = spares.filter(isMovable);
  const trial = new Sinker(site, known, movable);
  trial.rewrite();
  const worthwhile = movable.filter((each) => trial.dropped.has(each) && (trial.copies.get(each) ?? 0) <= MOST_COPIES);
  if (worthwhile.length > 0) code.body = new Sinker(site, known, worthwhile).rewrite();
  return worthwhile.length > 0;
}

/** An expansion saves `this` ahead of its statements, since reading it may throw. After `super()` it cannot. */
function dropAliasesOfThis(code: IR.FunctionNode): void {
  const start = code.body.findIndex(superCallIn) + 1;
  const rest: IR.Block = { kind: "Block", body: start > 0 ? code.body.splice(start) : [] };
  const aliases = new Set<Variable>();
  rewriteStatements(rest, (statement) => {
    const { target, value, keyword } = statement.kind === "Declare" ? statement : ({} as Partial<IR.Declare>);
    const isThis = value?.kind === "Identifier" && value.variable === code.receiver;
    if (!isThis || keyword !== "const" || target?.kind !== "Identifier") return undefined;
    if (!target.variable.isIntroduced || target.variable.isCaptured) return undefined;
    aliases.add(target.variable);
    return [];
  });
  walk(rest, (node) => {
    if (node.kind === "Identifier" && aliases.has(node.variable)) node.variable = code.receiver as Variable;
  });
  append(code.body, rest.body);
}

class Sinker {
  /** The stores that some path does without. */
  readonly dropped = new Set<IR.Statement>();
  readonly copies = new Map<IR.Statement, number>();
  private readonly code: IR.FunctionNode;
  /** Once `this` has been used in any other way, no further store is put off. */
  private isHidden: boolean;

  constructor(
    private readonly site: ClassSite,
    private readonly known: IR.KnownClass,
    private readonly spares: IR.Statement[],
  ) {
    this.code = site.code as IR.FunctionNode;
    this.isHidden = !this.code.parameters.some((parameter) => this.usesThis(parameter));
  }

  /** The constructor's statements. They are new ones, and its own stay as they are. */
  rewrite(): IR.Statement[] {
    const declared = ancestryOf(this.known).flatMap(({ fields }) => fields.map(({ key }) => fieldKey(key) as string));
    const { list, path } = this.visit(this.code.body, { waiting: new Map(), present: new Set(declared) });
    return path ? [...list, ...this.release(path, () => true)] : list;
  }

  private usesThis(root: IR.Node): boolean {
    const isUse = (node: IR.Node): boolean =>
      node.kind === "Meta" ? node.word === "super" : node.kind === "Identifier" && node.variable === this.code.receiver;
    return !!find(root, isUse, true);
  }

  /** `path` is undefined where the end of the list cannot be reached. */
  private visit(statements: IR.Statement[], start: Path): { list: IR.Statement[]; path: Path | undefined } {
    const list: IR.Statement[] = [];
    let path: Path | undefined = start;
    for (const statement of statements) {
      if (path) path = this.visitStatement(statement, path, list);
      else list.push(statement);
    }
    return { list, path };
  }

  private visitStatement(statement: IR.Statement, path: Path, list: IR.Statement[]): Path | undefined {
    const key = this.keyStoredBy(statement);
    if (key !== undefined) list.push(...this.visitStore(statement, key, path));
    else if (statement.kind === "If" && !this.usesThis(statement.test)) return this.visitIf(statement, path, list);
    else {
      const call = path.waiting.size === 0 ? superCallIn(statement) : undefined;
      const usesThis = (call?.args ?? [statement]).some((part) => this.usesThis(part));
      if (usesThis) this.isHidden = false;
      if (usesThis || find(statement, ({ kind }) => kind === "Return")) list.push(...this.release(path, () => true));
      list.push(statement);
    }
    return statement.kind === "Return" || statement.kind === "Throw" ? undefined : path;
  }

  /** For a store that runs no code which could see the object. */
  private keyStoredBy(statement: IR.Statement): string | undefined {
    const store = plainStoreIn(statement, this.code);
    const key = store && !this.usesThis(store.value) ? staticKey(store.target.key) : undefined;
    return key === undefined || memberOf(this.known, key) || key in Object.prototype ? undefined : key;
  }

  private visitStore(statement: IR.Statement, key: string, path: Path): IR.Statement[] {
    const { waiting, present } = path;
    if (this.isHidden && this.spares.includes(statement) && !waiting.has(key)) {
      waiting.set(key, statement);
      return [{ ...when(this.site.testOfNewTarget("!=="), [freshCopy(statement)]), anchor: statement.anchor }];
    }
    // The keys keep their order.
    const keys = [...waiting.keys()];
    const earlier = present.has(key) ? [] : keys.slice(0, waiting.has(key) ? keys.indexOf(key) : undefined);
    const released = this.release(path, (other) => earlier.includes(other) && !present.has(other));
    if (waiting.has(key)) this.dropped.add(waiting.get(key) as IR.Statement);
    waiting.delete(key);
    present.add(key);
    return [...released, statement];
  }

  private visitIf(statement: IR.If, before: Path, list: IR.Statement[]): Path | undefined {
    const ways = [statement.then, statement.otherwise].map((way) =>
      this.visit(way, { waiting: new Map(before.waiting), present: new Set(before.present) }),
    );
    const open = ways.flatMap(({ path }) => path ?? []);
    const lacks = (key: string): boolean => open.some(({ waiting }) => !waiting.has(key));
    const settled = [...before.waiting.keys()].filter(lacks);
    for (const way of ways) if (way.path) way.list.push(...this.release(way.path, (key) => settled.includes(key)));
    list.push({ ...statement, then: ways[0].list, otherwise: ways[1].list });
    const [first] = open;
    const present = [...(first?.present ?? [])].filter((key) => open.every((path) => path.present.has(key)));
    return first && { waiting: first.waiting, present: new Set(present) };
  }

  /** The stores that can wait no longer. */
  private release({ waiting, present }: Path, isDue: (key: string) => boolean): IR.Statement[] {
    const due = [...waiting].filter(([key]) => isDue(key));
    for (const [key, statement] of due) {
      this.copies.set(statement, (this.copies.get(statement) ?? 0) + 1);
      waiting.delete(key);
      present.add(key);
    }
    const stores = due.map(([, statement]) => freshCopy(statement));
    return stores.length > 0 ? [when(this.site.testOfNewTarget("==="), stores)] : [];
  }
}

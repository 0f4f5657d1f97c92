// What `tune` needs to know of the code that a set of hot functions runs.
import type TS from "typescript";
import { isAccess, outermost } from "../../markers/shapes";
import { resolveAlias, ts, unwrap, walkSyntax } from "../../typescript";
import { findBreach, findFrozenEntry } from "../promises/frozen";
import { packageNameOfTypes } from "../packages/files";
import type { Project } from "../project";
import { outlineOf, type Outline } from "./calls";
import { entryAround, namedFunctionAround, namedFunctionsIn, pathInPlan, type NamedFunction } from "./names";
import { calledWithoutTypes, type Seen } from "./untyped-calls";

export interface ListedFunction {
  /** As a plan names it. */
  entry: string;
  /** The last part of that, as an engine may name it. */
  name: string;
  file: TS.SourceFile;
  start: number;
  end: number;
  /** For a function of a listed package. */
  packageName?: string;
  /** Small enough that its callers may take its time over. */
  isSmall: boolean;
  outline(): Outline;
}

/** In nodes of syntax. */
const SMALL = 160;
const DEEPEST = 4;

function isSmall(body: TS.Node): boolean {
  let count = 0;
  walkSyntax(body, (node) => !ts.isTypeNode(node) && ++count <= SMALL);
  return count <= SMALL;
}

export function listFunctions(project: Project, file: TS.SourceFile): ListedFunction[] {
  // Creating the checker is what sets each node's parent.
  void project.checker;
  return [...namedFunctionsIn(file)].map(([node, spelling]) => ({
    entry: `${pathInPlan(file, project)}#${spelling}`,
    name: spelling.replace(/\.constructor$/, "").replace(/.*\./, ""),
    file,
    start: node === file ? 0 : node.getStart(file),
    end: node.end,
    packageName: project.installed.fileOf(file)?.packageName,
    isSmall: !ts.isSourceFile(node) && isSmall(node.body as TS.Node),
    outline: () => outlineOf(node, project),
  }));
}

export interface Neighbourhood {
  /** The functions that they call, however indirectly. */
  callees: string[];
  /** The classes whose members they use, and that nothing in sight overrides. */
  classes: string[];
  packages: string[];
}

/** Without `seen`, only what the types say is followed. */
export function surveyAround(project: Project, hot: ReadonlySet<string>, seen?: Seen): Neighbourhood {
  const { checker, installed } = project;
  const depths = new Map<TS.Node, number>();
  const files = [
    ...project.program.getSourceFiles().filter((each) => project.isOwn(each)),
    ...((seen && installed.analysis?.files) || []).flatMap(({ module }) => module?.file ?? []),
  ];
  for (const file of files) {
    const home = pathInPlan(file, project);
    for (const [node, spelling] of namedFunctionsIn(file)) if (hot.has(`${home}#${spelling}`)) depths.set(node, 0);
  }
  const [callees, classes, packages] = [new Set<TS.Node>(), new Set<TS.ClassLikeDeclaration>(), new Set<string>()];

  for (const [caller, depth] of depths) {
    const reach = (body: TS.Node, isLikely = true): void => {
      callees.add(body);
      if (isLikely && depth < DEEPEST && !depths.has(body)) depths.set(body, depth + 1);
    };
    for (const { body, isLikely } of seen ? calledWithoutTypes(project, caller as NamedFunction, seen) : [])
      reach(body, isLikely);
    if (installed.fileOf(caller)) continue;
    const names = namedFunctionsIn(caller.getSourceFile());
    walkSyntax(caller, (node) => {
      if (ts.isSourceFile(caller) && node !== caller && names.has(node as TS.FunctionLikeDeclaration)) return false;
      const called = ts.isCallExpression(node) || ts.isNewExpression(node) ? unwrap(node.expression) : node;
      const symbol = called !== node || isAccess(node) ? checker.getSymbolAtLocation(called) : undefined;
      for (const declaration of (symbol && resolveAlias(checker, symbol).declarations) ?? []) {
        const file = declaration.getSourceFile();
        const owner = project.program.isSourceFileDefaultLibrary(file) ? undefined : packageNameOfTypes(file.fileName);
        if (owner && called !== node && !project.isOwn(file)) packages.add(owner);
        if (ts.isFunctionLike(declaration) && ts.isClassLike(declaration.parent)) classes.add(declaration.parent);
        for (const body of project.isOwn(file) ? bodiesOf(declaration) : []) reach(body);
      }
      return !ts.isTypeNode(node);
    });
  }
  for (const node of [...depths.keys(), ...callees]) packages.add(installed.fileOf(node)?.packageName ?? "");
  const listed = [...packages].filter(
    (name) => name && name !== "node" && name !== "ts-inlinable" && !project.publishes,
  );
  const entryOf = (owner: TS.ClassLikeDeclaration): string[] => {
    const file = owner.getSourceFile();
    const home = project.isOwn(file) ? `./${pathInPlan(file, project)}` : packageNameOfTypes(file.fileName);
    const name = (owner.name ?? (outermost(owner).parent as TS.NamedDeclaration).name) as TS.Identifier | undefined;
    const entry = `${home}#${name?.text}`;
    const isNameable = project.isOwn(file)
      ? findFrozenEntry(entry, project) === owner
      : owner.name && home && listed.includes(home) && !replacesOwnMethod(project, owner.name.text, files);
    return isNameable && !findBreach(project, owner) ? [entry] : [];
  };
  return {
    callees: [...new Set([...callees].map((node) => entryAround(node, project)))],
    classes: [...classes].flatMap(entryOf),
    packages: listed,
  };
}

/** Its types may not show that a package's class says `this.onChange = callback`, and finding out by `verify` takes a build. */
function replacesOwnMethod({ installed }: Project, name: string, files: TS.SourceFile[]): boolean {
  const stores = installed.analysis?.model.loader.machine.heap.keys.stores;
  const spellingAt = (node: TS.Node): string =>
    namedFunctionsIn(node.getSourceFile()).get(namedFunctionAround(node)) ?? "";
  const prefix = `${name}.`;
  return files
    .flatMap((file) => (installed.fileOf(file) ? [...namedFunctionsIn(file)] : []))
    .filter(([node, spelling]) => !ts.isAccessor(node) && spelling.startsWith(prefix))
    .some(([, spelling]) =>
      stores?.get(spelling.slice(prefix.length))?.some(({ place }) => place && spellingAt(place).startsWith(prefix)),
    );
}

/** The named functions that a declaration of a function, a variable or a class stands for. */
export function bodiesOf(declaration: TS.Node): TS.Node[] {
  const { initializer } = declaration as Partial<TS.VariableDeclaration>;
  const members = ts.isClassLike(declaration) ? declaration.members : undefined;
  const assigned = ts.isBinaryExpression(declaration.parent) ? declaration.parent.right : initializer;
  const parts = [declaration, assigned && unwrap(assigned), members?.find(ts.isConstructorDeclaration)];
  const names = namedFunctionsIn(declaration.getSourceFile());
  return parts.filter(
    (part): part is TS.Node => part !== part?.getSourceFile() && names.has(part as TS.FunctionLikeDeclaration),
  );
}

// The imports that copied bodies need. TypeScript has already decided which of the file's own to keep, so these are separate.
import type TS from "typescript";
import { member, reference } from "../../ir/build";
import type * as IR from "../../ir/nodes";
import { createVariable, type Module, type Variable } from "../../ir/variables";
import { cached } from "../../memo";
import type { Project } from "../project";
import type { ImportAccess } from "./reach";

export interface AddedImport {
  after: TS.Statement;
  specifier: string;
  /** `require` is CommonJS's module object itself, which `import *` would copy, getters and all. */
  form: "named" | "namespace" | "require";
  /** By export name; a single entry under "" for the whole module. */
  bindings: Map<string, Variable>;
}

export class AddedImports {
  private readonly added = new Map<string, AddedImport>();

  constructor(
    private readonly project: Project,
    private readonly module: Module,
  ) {}

  get all(): AddedImport[] {
    return [...this.added.values()];
  }

  expressionFor({ specifier, after, path, target }: ImportAccess, name: string): IR.Expression {
    const own = this.ownBinding(specifier, path);
    if (own) return path.slice(own.imported?.path.length).reduce<IR.Expression>(member, reference(own));

    const needsInterop = path.length === 0 || (path[0] === "default" && !(target && this.project.isOwn(target)));
    const isEsm = this.project.emitsEsm(this.module.file);
    const form: AddedImport["form"] = isEsm && path.length > 0 ? "named" : needsInterop ? "namespace" : "require";
    const { bindings } = cached(this.added, `${form} ${specifier}`, () => ({
      after: after.statement,
      specifier,
      form,
      bindings: new Map(),
    }));
    const localName = form !== "named" ? moduleName(specifier) : path.length === 1 ? name : path[0];
    const variable = cached(bindings, form === "named" ? path[0] : "", () =>
      createVariable(localName, "const", { isIntroduced: true }),
    );
    return path.slice(form === "named" ? 1 : 0).reduce<IR.Expression>(member, reference(variable));
  }

  /** An import that the file already has for the same thing, and that TypeScript keeps. */
  private ownBinding(specifier: string, path: string[]): Variable | undefined {
    return [...this.project.graph.usedImports(this.module.file)].find(({ imported }) => {
      return (
        imported?.gateway.specifier.text === specifier &&
        imported.path.every((name, index) => path[index] === name) &&
        (imported.path.length > 0 || path[0] !== "default")
      );
    });
  }
}

export function moduleName(specifier: string): string {
  const stem = specifier
    .split("/")
    .at(-1)
    ?.replace(/\.\w+$/, "")
    .replace(/\W+/g, "");
  return `${stem}Module`;
}

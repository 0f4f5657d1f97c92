// Builds the models when they are first asked, so that a build with only markers seldom reads more than the marked files.
import type { Module, Variable } from "../../ir/variables";
import { cached } from "../../memo";
import type { WithGraph } from "../link/graph";
import { PackageFiles, type Resolve } from "../packages/files";
import { Model } from "./model";

export interface WithModels extends WithGraph {
  readonly models: Models;
}

export type Extent = "ofPrototypes" | "ofProgram";

export class Models {
  /** Set by a host that resolves imports itself. */
  resolveInHost: Resolve | undefined;
  /** Set where the functions of packages are optimised in their own files. */
  optimisesPackages = false;
  /** The most that has been asked for. */
  asked: Extent | undefined;
  private whole: Model | undefined;
  private files: PackageFiles | undefined;
  private readonly byModule = new Map<Module, Model>();
  private namesPrototypes: boolean | undefined;

  /** `definitionOf` gives the project's variable that an import stands for. */
  constructor(
    private readonly project: WithGraph,
    private readonly definitionOf: (variable: Variable) => Variable | undefined,
  ) {}

  /** A library's users may install another version, so there the option is an error and does nothing. */
  get packageNames(): readonly string[] {
    return (!this.project.publishes && this.project.settings.packages) || [];
  }

  get packages(): PackageFiles {
    return (this.files ??= new PackageFiles(this.packageNames, this.resolveInHost, this.optimisesPackages));
  }

  get ofProgram(): Model {
    this.asked = "ofProgram";
    return (this.whole ??= Model.ofProgram(this.project, this.packages));
  }

  /** The same, unless no file of the project could name a prototype. That is all that matters where a promise covers the rest. */
  get ofPrototypes(): Model | undefined {
    const { project } = this;
    this.asked ??= "ofPrototypes";
    this.namesPrototypes ??= project.program
      .getSourceFiles()
      .some((file) => project.isOwn(file) && /[pP]rototype|__proto__/.test(file.text));
    return this.namesPrototypes ? this.ofProgram : undefined;
  }

  of(module: Module): Model {
    return cached(this.byModule, module, () => Model.ofModule(this.project, module, this.definitionOf));
  }
}

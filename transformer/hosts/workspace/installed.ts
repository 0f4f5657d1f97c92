// Code is copied out of a listed package only from the files that the host itself loads for it.
import fs from "node:fs";
import path from "node:path";
import { resolveAsNode, type Hosting, type Session } from "../../session";
import { componentOf } from "./components";
import type { Host } from "./host";
import { Questions } from "./steps";

interface Use {
  specifier: string;
  importer: string;
  fileName: string | undefined;
}

/** The imports that one session followed into packages, by importer and specifier. */
export type Uses = Map<string, Use>;

export class InstalledImports {
  private readonly questions = new Questions();
  private readonly answers = new Map<string, string | undefined>();

  forget(): void {
    this.questions.forget();
  }

  /** Node's answer is a guess that serves until the host has been asked. */
  resolverFor(uses: Uses): Hosting["resolveInstalled"] {
    return (specifier, importer, kind) => {
      const key = `${importer}\0${specifier}`;
      const fileName = this.answers.has(key) ? this.answers.get(key) : resolveAsNode(specifier, importer, kind);
      uses.set(key, { specifier, importer, fileName });
      return fileName;
    };
  }

  /** Whether the session saw what the host does, or else what to wait for. */
  confirm(session: Session, uses: Uses, host: Host): boolean | Promise<unknown> {
    // A bundler's choice of entry often differs from Node's, so that is asked before anything is read.
    const entries = this.ask(session.importsOfListedPackages(), host);
    if (entries) return entries;
    const isCurrent = session.areInstalledInputsCurrent();
    return (
      this.ask([...uses.values()], host) ??
      (isCurrent && [...uses].every(([key, { fileName }]) => this.answers.get(key) === fileName))
    );
  }

  private ask(imports: Omit<Use, "fileName">[], host: Host): Promise<unknown> | undefined {
    const waiting = imports.flatMap(({ specifier, importer }) => {
      const key = `${importer}\0${specifier}`;
      const take = (answer: unknown): void => {
        const isFile =
          typeof answer === "string" && path.isAbsolute(answer) && !answer.includes("\0") && fs.existsSync(answer);
        this.answers.set(key, isFile ? path.normalize(answer) : undefined);
      };
      return this.questions.ask(key, () => host.resolve(specifier, componentOf(importer)), take) ?? [];
    });
    return waiting.length > 0 ? Promise.all(waiting) : undefined;
  }
}

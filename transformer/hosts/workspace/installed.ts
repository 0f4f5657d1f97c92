// Code is copied out of a listed package only from the files that the host itself loads for it.
import fs from "node:fs";
import path from "node:path";
import { resolveAsNode, type Hosting, type ImportKind, type Session } from "../../session";
import { componentOf } from "./components";
import type { Host, Resolved } from "./host";
import { Questions } from "./steps";

interface Request {
  specifier: string;
  importer: string;
  kind: ImportKind;
}

interface Use extends Request {
  fileName: string | undefined;
}

/** The imports that one session followed into packages, by their keys. */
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
      const key = keyOf({ specifier, importer, kind });
      const fileName = this.answers.has(key) ? this.answers.get(key) : resolveAsNode(specifier, importer, kind);
      uses.set(key, { specifier, importer, kind, fileName });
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

  private ask(requests: Request[], host: Host): Promise<unknown> | undefined {
    const waiting = requests.flatMap((request) => {
      const { specifier, importer, kind } = request;
      const key = keyOf(request);
      const take = (answer: Resolved): void => void this.answers.set(key, fileFrom(answer, request, host));
      return this.questions.ask(key, () => host.resolve(specifier, componentOf(importer), kind), take) ?? [];
    });
    return waiting.length > 0 ? Promise.all(waiting) : undefined;
  }
}

function keyOf({ specifier, importer, kind }: Request): string {
  return `${kind}\0${importer}\0${specifier}`;
}

function fileFrom(answer: Resolved, { specifier, importer, kind }: Request, host: Host): string | undefined {
  const isFile =
    typeof answer === "string" && path.isAbsolute(answer) && !answer.includes("\0") && fs.existsSync(answer);
  const fileName = isFile ? path.normalize(answer) : undefined;
  if (kind === "import" || host.knowsKinds) return fileName;
  // A path has no conditions, but only `require` is sure to complete `./vec` to `./vec/index.js`.
  const required = resolveAsNode(specifier, importer, kind);
  if (specifier.startsWith(".")) return answer === undefined ? required : fileName;
  return fileName === required ? fileName : undefined;
}

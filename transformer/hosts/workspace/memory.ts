// For a live server, which transforms a file again only when that file is edited. It keeps names and digests only, so
// that each edit's program can be collected.
import path from "node:path";
import type TS from "typescript";
import { digest } from "../../digest";
import { cached } from "../../memo";
import type { Questions, Session } from "../../session";
import { importsIn, reach } from "./dependencies";
import type { Host } from "./host";
import type { Transformed, Workspace } from "./workspace";

interface Remembered {
  text: string;
  summary: string;
  hasErrors: boolean;
  /** For each script, what it asked about definitions that any file may patch, and what it was told. */
  asked: { fileName: string; questions: Questions; answers: string }[];
}

export class Memory {
  private readonly files = new Map<string, Remembered>();
  /** Every import that any program has had. One too many costs only a second look. */
  private readonly importers = new Map<string, Set<string>>();
  private readonly noted = new WeakMap<Session, Set<TS.SourceFile>>();

  constructor(
    readonly workspace: Workspace,
    private readonly host: Host,
  ) {}

  async transform(fileName: string, text: string): Promise<Transformed> {
    const result = await this.workspace.transform(fileName, text, this.host);
    const { output, errors, parts } = result;
    const summary = digest(JSON.stringify([output?.code, output?.map(true).mappings, errors]), 24);
    const asked = parts.flatMap(({ session, file }) => {
      const questions = session.questionsOf(file);
      return questions.files.length > 0
        ? { fileName: file.fileName, questions, answers: session.answersTo(questions) }
        : [];
    });
    this.files.set(path.normalize(fileName), { text, summary, hasErrors: errors.length > 0, asked });
    for (const { session, file } of parts) this.noteImports(session, file);
    return result;
  }

  private noteImports(session: Session, start: TS.SourceFile): void {
    const [imports, noted] = [importsIn(session), cached(this.noted, session, () => new Set<TS.SourceFile>())];
    for (const file of reach([start], imports, noted)) {
      noted.add(file);
      const [importer] = this.workspace.pathsOf([file]);
      for (const imported of this.workspace.pathsOf(imports(file)))
        cached(this.importers, imported, () => new Set()).add(importer);
    }
  }

  private hasOtherAnswers({ asked }: Remembered): boolean {
    return asked.some(
      ({ fileName, questions, answers }) =>
        this.workspace.unconfirmed(fileName)?.session.answersTo(questions) !== answers,
    );
  }

  /** The other files whose output is now another. To name every importer would turn each hot update into a reload. */
  async followEdits(editedNames: string[]): Promise<string[]> {
    if (editedNames.length === 0) return [];
    const edited = editedNames.map((fileName) => path.normalize(fileName));
    // A new file may take an old one's place in any import, or be a tsconfig.
    const reachesAll = edited.some((fileName) => !this.importers.has(fileName) && !this.files.has(fileName));
    const reached = reach(edited, (fileName) => [...(this.importers.get(fileName) ?? [])]);
    for (const fileName of edited) this.files.delete(fileName);
    this.workspace.invalidate();

    const outdated: string[] = [];
    for (const [fileName, before] of [...this.files]) {
      const isSuspect = reachesAll || before.hasErrors || reached.has(fileName) || this.hasOtherAnswers(before);
      // One that was edited meanwhile has been forgotten, or has a newer text.
      if (!isSuspect || this.files.get(fileName)?.text !== before.text) continue;
      await this.transform(fileName, before.text);
      if (this.files.get(fileName)?.summary !== before.summary) outdated.push(fileName);
    }
    return outdated;
  }
}

// Spells a label only where a bare `break` or `continue` would go elsewhere.
import type TS from "typescript";
import type * as IR from "../ir/nodes";
import { ts } from "../typescript";
import { numbered, usableName } from "./spelling";

interface Open {
  label: IR.Label;
  kind: IR.Statement["kind"];
  name: string;
  isUsed: boolean;
}

export class Labels {
  private readonly open: Open[] = [];

  constructor(private readonly isTaken: (name: string) => boolean) {}

  around(node: IR.Statement, label: IR.Label | undefined, lower: () => TS.Statement): TS.Statement {
    if (!label) return lower();
    const ownNames = label.isIntroduced ? [] : label.names;
    const entry = {
      label,
      kind: node.kind,
      name: ownNames[0] ?? this.freeName(label.names[0] ?? "outer"),
      isUsed: false,
    };
    this.open.push(entry);
    const statement = lower();
    this.open.pop();
    const names = ownNames.length > 0 ? ownNames : entry.isUsed ? [entry.name] : [];
    return names.reduceRight<TS.Statement>((inner, name) => ts.factory.createLabeledStatement(name, inner), statement);
  }

  nameFor({ keyword, label }: IR.Jump): string | undefined {
    const nearest = this.open.findLast(({ kind }) => kind !== "Block" && (keyword === "break" || kind !== "Switch"));
    const target = this.open.findLast((entry) => entry.label === label);
    if (!target || target === nearest) return target ? undefined : label.names[0];
    target.isUsed = true;
    return target.name;
  }

  private freeName(wanted: string): string {
    for (let count = 1; ; count++) {
      const name = numbered(usableName(wanted), count);
      if (!this.isTaken(name) && !this.open.some((entry) => entry.name === name)) return name;
    }
  }
}

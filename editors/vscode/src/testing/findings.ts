// What hunts have found, as a tree of tests: for each interpreter its findings, the disputed apart.
import * as fs from "node:fs";
import * as vscode from "vscode";
import { isFile } from "../programs";
import type { Claims } from "./claims";
import { nameOf } from "./interpreter";
import type { Frame } from "./runner";
import { itemsOf } from "./tree";

const STORED = "findings";

export interface Finding {
  file: string;
  title: string;
  expected: string;
  actual: string;
  disputed: boolean;
  rule: string;
  dispute: string | null;
  detail: string | null;
  frames: Frame[];
}

/** What outlives the window. */
type Kept = Pick<Finding, "file" | "title" | "disputed" | "rule">;

function blockOf(file: string): vscode.Range {
  const lines = fs.readFileSync(file, "utf8").split("\n");
  const line = lines.findIndex((each) => each.trim() === "*OUT*");
  return new vscode.Range(Math.max(line, 0), 0, Math.max(line, 0), 0);
}

/** The id of a top item is an interpreter's path, and that of a leaf a test's. */
export class FindingTree {
  private readonly kept: Map<string, Kept[]>;

  constructor(
    private readonly controller: vscode.TestController,
    private readonly memory: vscode.Memento,
    private readonly claims: Claims,
  ) {
    this.kept = new Map(memory.get<[string, Kept[]][]>(STORED, []));
    this.dropDeleted();
  }

  dropDeleted(): void {
    for (const [interpreter, findings] of this.kept) {
      const isShown = this.controller.items.get(interpreter) !== undefined;
      if (!isShown || findings.some(({ file }) => !isFile(file))) {
        this.set(interpreter, findings);
      }
    }
  }

  /** Replaces an interpreter's findings. Returns their items, by file. */
  set(interpreter: string, all: Kept[]): Map<string, vscode.TestItem> {
    const findings = all.filter(({ file }) => isFile(file));
    const top = this.controller.createTestItem(interpreter, `Findings in ${nameOf(interpreter)}`);
    const disputed = this.controller.createTestItem("disputed", "Disputed (may be no bugs)");
    disputed.sortText = "z";
    const items = new Map<string, vscode.TestItem>();
    for (const [rank, { file, title, disputed: isDisputed }] of findings.entries()) {
      const item = this.controller.createTestItem(file, title, vscode.Uri.file(file));
      item.range = blockOf(file);
      item.sortText = String(rank).padStart(6, "0");
      (isDisputed ? disputed : top).children.add(item);
      items.set(file, item);
    }
    if (disputed.children.size > 0) {
      top.children.add(disputed);
    }
    if (findings.length > 0) {
      this.controller.items.add(top);
      this.kept.set(
        interpreter,
        findings.map(({ file, title, disputed, rule }) => ({ file, title, disputed, rule })),
      );
    } else {
      this.controller.items.delete(interpreter);
      this.kept.delete(interpreter);
    }
    this.claims.set([...this.kept.values()].flat().map(({ file }) => file));
    void this.memory.update(STORED, [...this.kept]);
    return items;
  }

  find(interpreter: string, file: string): Kept | undefined {
    return this.kept.get(interpreter)?.find((finding) => finding.file === file);
  }

  get interpreters(): vscode.TestItem[] {
    return itemsOf(this.controller.items);
  }
}

// The repositories of the workspace, and their first indexes.
import { basename } from "node:path";
import * as vscode from "vscode";
import { Refusal, runStoa } from "./programs";
import { withoutLinks } from "./text";

export interface Repository {
  name: string;
  root: string;
}

/** Those with an index that has been current once. After that a search keeps it so by itself. */
const indexed = new Set<string>();
const indexing = new Map<string, Promise<void>>();

/** Nothing if the folder lies in none. */
export async function repositoryAt(folder: string): Promise<Repository | undefined> {
  const found: Repository[] = [];
  try {
    await runStoa(folder, ["status"], (record) => {
      if (record.type !== "status") return;
      const root = record.work_tree || record.git_dir;
      if (record.up_to_date) indexed.add(root);
      found.push({ name: basename(root), root });
    });
  } catch (fault) {
    if (!(fault instanceof Refusal && fault.message.includes("not a git repository"))) throw fault;
  }
  return found[0];
}

/** Each once, in the order of the folders. Throws if there is none. */
export async function workspaceRepositories(): Promise<Repository[]> {
  const folders = (vscode.workspace.workspaceFolders ?? []).filter((folder) => folder.uri.scheme === "file");
  const found = await Promise.all(folders.map((folder) => repositoryAt(folder.uri.fsPath)));
  const byRoot = new Map(
    found.flatMap((repository) => (repository ? [[repository.root, repository] as const] : [])),
  );
  if (byRoot.size === 0) throw new Error("No folder of this workspace lies in a git repository.");
  return [...byRoot.values()];
}

/** Where each phase lies on the bar, from 0 to 100. */
const phases: Record<string, { name: string; from: number; to: number } | undefined> = {
  waiting: { name: "Waiting for another process", from: 0, to: 0 },
  commits: { name: "Reading commits", from: 0, to: 5 },
  changes: { name: "Comparing trees", from: 5, to: 25 },
  blobs: { name: "Indexing file versions", from: 25, to: 98 },
};

async function index({ name, root }: Repository) {
  const options = {
    location: vscode.ProgressLocation.Notification,
    title: withoutLinks(`Indexing ${name}`),
    cancellable: true,
  };
  await vscode.window.withProgress(options, async (progress, cancel) => {
    const stopper = new AbortController();
    cancel.onCancellationRequested(() => {
      stopper.abort();
    });
    let shown = 0;
    await runStoa(
      root,
      ["index", "--progress"],
      (record) => {
        if (record.type !== "progress") return;
        const phase = phases[record.phase] ?? { name: "Writing", from: 98, to: 100 };
        const reached = Math.max(
          shown,
          phase.from + (record.total ? ((phase.to - phase.from) * record.done) / record.total : 0),
        );
        progress.report({ message: phase.name, increment: reached - shown });
        shown = reached;
      },
      { signal: stopper.signal },
    ).catch((fault: unknown) => {
      throw stopper.signal.aborted
        ? new Refusal("cancelled", `Indexing ${name} was cancelled. It will go on from there.`)
        : fault;
    });
  });
  indexed.add(root);
}

/** A search would build the index too, but each key would interrupt that. Throws if the user cancels. */
export async function ensureIndex(repository: Repository): Promise<void> {
  if (indexed.has(repository.root)) return;
  const running =
    indexing.get(repository.root) ?? index(repository).finally(() => indexing.delete(repository.root));
  indexing.set(repository.root, running);
  await running;
}

// The commands. All searching is git-stoa's: this only asks it, and shows its records.
import { realpath } from "node:fs/promises";
import { basename, dirname, join, relative } from "node:path";
import * as vscode from "vscode";
import { Node } from "./nodes";
import { MissingExecutable } from "./programs";
import { prompt, snippetQuestion } from "./prompt";
import { repositoryAt, workspaceRepositories } from "./repositories";
import { type Question, Results } from "./results";
import { withoutLinks } from "./text";
import { openDiff, openPlace, type Place, placeAt, provider, scheme, versionAt } from "./versions";

async function tellOf(fault: unknown, context: vscode.ExtensionContext) {
  if (!(fault instanceof MissingExecutable)) {
    void vscode.window.showErrorMessage(withoutLinks(fault instanceof Error ? fault.message : String(fault)));
    return;
  }
  const message =
    `${fault.message} is not installed, or not in PATH. Run ./dev install in a clone of git-stoa, ` +
    "or name the executable in the setting gitStoa.path.";
  const choice = await vscode.window.showErrorMessage(
    withoutLinks(message),
    "How to Install",
    "Open the Setting",
  );
  if (choice === "How to Install")
    await vscode.commands.executeCommand("extension.open", context.extension.id);
  if (choice === "Open the Setting")
    await vscode.commands.executeCommand("workbench.action.openSettings", "gitStoa.path");
}

/** Of the line under the cursor, in a file of a work tree or in an old version. */
async function lineQuestion({ document, selection }: vscode.TextEditor): Promise<Question> {
  const line = selection.active.line + 1;
  const title = `${basename(document.uri.path)}:${line}`;
  const version = versionAt(document.uri);
  if (version) {
    const repositories = [{ name: basename(version.root), root: version.root }];
    return {
      title,
      repositories,
      words: () => ["story", `:/${version.path}:${line}`, version.commit],
      showsEvents: true,
    };
  }
  if (document.uri.scheme !== "file") throw new Error("This editor shows no file of a repository.");
  if (document.isDirty) throw new Error("Save the file first, so that its lines can be counted.");
  const folder = await realpath(dirname(document.uri.fsPath));
  const repository = await repositoryAt(folder);
  if (!repository) throw new Error("This file lies in no git repository.");
  const path = relative(repository.root, join(folder, basename(document.uri.fsPath)));
  return {
    title,
    repositories: [repository],
    words: () => ["story", `:/${path}:${line}`],
    showsEvents: true,
  };
}

function activeEditor() {
  const editor = vscode.window.activeTextEditor;
  if (!editor) throw new Error("No editor is open.");
  return editor;
}

export function activate(context: vscode.ExtensionContext): void {
  // VS Code does not start the extension there, unless the user overrides that.
  if (!vscode.workspace.isTrusted) return;
  const results = new Results();
  const guard = (work: () => Promise<void>) => {
    work().catch((fault: unknown) => tellOf(fault, context));
  };
  const show = async (question: Question) => {
    await Promise.all([results.ask(question), vscode.commands.executeCommand("gitStoa.stories.focus")]);
  };
  const commands: Record<string, (target: never) => Promise<void>> = {
    async search() {
      prompt(results, await workspaceRepositories(), guard);
    },
    async searchSelection() {
      const { document, selection } = activeEditor();
      const range = selection.isEmpty ? document.getWordRangeAtPosition(selection.active) : selection;
      if (!range) throw new Error("Select some text first.");
      await show(snippetQuestion(document.getText(range), [], await workspaceRepositories()));
    },
    story: async () => show(await lineQuestion(activeEditor())),
    more: () => results.showMore(),
    open: (place: Place) => openPlace(place),
    async diff(target: Node | vscode.Uri | undefined) {
      const place = target instanceof Node ? target.place : placeAt(target ?? activeEditor().document.uri);
      if (place) await openDiff(place);
    },
  };
  context.subscriptions.push(results, vscode.workspace.registerTextDocumentContentProvider(scheme, provider));
  for (const [name, command] of Object.entries(commands)) {
    context.subscriptions.push(
      vscode.commands.registerCommand(`gitStoa.${name}`, (target: never) => {
        guard(() => command(target));
      }),
    );
  }
}

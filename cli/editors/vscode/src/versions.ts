// Files as they were, in editors that cannot change them.
import { basename } from "node:path";
import * as vscode from "vscode";
import { parentOf, readBlob } from "./programs";
import type { Line } from "./records";
import { decoded, plain } from "./text";

export const scheme = "git-stoa";

type Path = Pick<Line, "path" | "path_base64">;

export interface Version extends Path {
  root: string;
  /** Empty for the nothing before a root commit. */
  commit: string;
}

/** A line of a version, and the commit whose diff goes with it. */
export interface Place {
  root: string;
  commit: string;
  line: Line;
  match: string;
  /** Of the match, in bytes of UTF-8 from 1, where that is known. */
  column?: number;
  change: { commit: string; before: Path; after: Path };
}

/** A link from outside may name this scheme too, so only what a search has named is read. */
const named = new Map<string, Version>();
const places = new Map<string, Place>();

function uriOf(root: string, commit: string, { path, path_base64 }: Path) {
  const version = { root, commit, path, path_base64 };
  const uri = vscode.Uri.from({
    scheme,
    path: `/${commit.slice(0, 10) || "none"}/${path}`,
    query: JSON.stringify(version),
  });
  named.set(uri.toString(), version);
  return uri;
}

export function versionAt(uri: vscode.Uri): Version | undefined {
  return named.get(uri.toString());
}

export function placeAt(uri: vscode.Uri): Place | undefined {
  return places.get(uri.toString());
}

export const provider: vscode.TextDocumentContentProvider = {
  async provideTextDocumentContent(uri) {
    const version = versionAt(uri);
    if (!version) throw new Error("No search has named this version.");
    if (!version.commit) return "";
    const path =
      version.path_base64 === undefined
        ? Buffer.from(version.path)
        : Buffer.from(version.path_base64, "base64");
    return decoded((await readBlob(version.root, version.commit, path)) ?? Buffer.alloc(0));
  },
};

/** The match, or else the line without its indentation. */
function rangeIn(document: vscode.TextDocument, { line, match, column }: Place) {
  const number = Math.min(line.line, document.lineCount) - 1;
  const { text, firstNonWhitespaceCharacterIndex: indent } = document.lineAt(number);
  const stated =
    column === undefined
      ? 0
      : Buffer.from(text)
          .subarray(0, column - 1)
          .toString().length;
  const begin = match === "" ? -1 : text.startsWith(match, stated) ? stated : text.indexOf(match);
  return begin < 0
    ? new vscode.Range(number, indent, number, text.length)
    : new vscode.Range(number, begin, number, begin + match.length);
}

export async function openPlace(place: Place): Promise<void> {
  const uri = uriOf(place.root, place.commit, place.line);
  places.set(uri.toString(), place);
  const document = await vscode.workspace.openTextDocument(uri);
  const selection = rangeIn(document, place);
  const editor = await vscode.window.showTextDocument(document, { selection, preview: true });
  editor.revealRange(selection, vscode.TextEditorRevealType.InCenter);
}

export async function openDiff({ root, commit, line, change }: Place): Promise<void> {
  const before = uriOf(root, (await parentOf(root, change.commit)) ?? "", change.before);
  const title = plain(`${basename(change.after.path)} in ${change.commit.slice(0, 10)}`);
  const selection =
    commit === change.commit ? new vscode.Range(line.line - 1, 0, line.line - 1, 0) : undefined;
  await vscode.commands.executeCommand(
    "vscode.diff",
    before,
    uriOf(root, change.commit, change.after),
    title,
    { selection },
  );
}

// The box that searches as one types.
import * as vscode from "vscode";
import type { Node } from "./nodes";
import type { Repository } from "./repositories";
import type { Question, Results } from "./results";
import { plain } from "./text";
import { openPlace } from "./versions";

/** Stories of a shorter snippet would be those of nearly every line, so they wait for Enter. */
const shortestSnippet = 3;

const switches = [
  { option: "-i", name: "Ignore case", icon: "case-sensitive", group: "case" },
  { option: "-w", name: "Whole words", icon: "whole-word", group: "words" },
  { option: "-PU", name: "Regular expression", icon: "regex", group: "syntax" },
  { option: "--ignore-space", name: "Any white space", icon: "whitespace", group: "syntax" },
  { option: "--fuzzy=1", name: "Within one typo", icon: "sparkle", group: "syntax" },
].map((one) => ({ ...one, iconPath: new vscode.ThemeIcon(one.icon), tooltip: one.name }));

let chosen: typeof switches = [];
let lastSnippet = "";

/**
 * The snippet goes through standard input, so that it may be long. A last line break there would not count.
 */
export function snippetQuestion(snippet: string, options: string[], repositories: Repository[]): Question {
  const title = snippet.trim().replace(/\s+/g, " ");
  return {
    title: title.length > 60 ? `${title.slice(0, 60)}…` : title,
    repositories,
    words: (limit) => ["grep", "--story", `--limit=${limit}`, ...options, "--snippet-file=-"],
    input: `${snippet}\n`,
  };
}

interface Item extends vscode.QuickPickItem {
  node?: Node;
}

function itemsOf(results: Results): Item[] {
  return results.answers.flatMap((answer) => {
    const where = results.answers.length > 1 ? plain(answer.repository.name) : "";
    const nodes = answer.summary ? answer.stories : [...answer.stories, ...answer.notes];
    return nodes.map((node) => ({
      label: typeof node.label === "string" ? node.label : "",
      description: where,
      detail: typeof node.description === "string" ? node.description : "",
      iconPath: node.iconPath instanceof vscode.ThemeIcon ? node.iconPath : undefined,
      alwaysShow: true,
      node,
    }));
  });
}

export function prompt(
  results: Results,
  repositories: Repository[],
  guard: (work: () => Promise<void>) => void,
): void {
  // Without `sortByLabel`, which the API does not declare, the box would put its own matches first.
  const box = Object.assign(vscode.window.createQuickPick<Item>(), { sortByLabel: false });
  const search = (isAsked: boolean) => {
    lastSnippet = box.value;
    const options = chosen.map((one) => one.option);
    box.title = ["Search History", ...chosen.map((one) => one.name)].join(" · ");
    if (box.value === "" || (box.value.trim().length < shortestSnippet && !isAsked)) results.clear();
    else guard(() => results.ask(snippetQuestion(box.value, options, repositories)));
  };
  const listener = results.onDidChangeTreeData(() => {
    box.busy = results.isBusy;
    const items = itemsOf(results);
    const isEmpty = items.length === 0 && !results.isBusy && box.value !== "";
    const hint =
      results.answers.length > 0 ? "No match" : "Type more, or press Enter to search for so little";
    if (items.length > 0 || !results.isBusy)
      box.items = isEmpty ? [{ label: hint, alwaysShow: true }] : items;
  });
  box.placeholder = "A name or a piece of code";
  box.buttons = switches;
  box.keepScrollPosition = true;
  box.onDidChangeValue(() => {
    search(false);
  });
  box.onDidTriggerButton((button) => {
    const one = switches.find((known) => known === button);
    if (!one) return;
    chosen = [...chosen.filter((other) => other.group !== one.group), ...(chosen.includes(one) ? [] : [one])];
    search(false);
  });
  box.onDidAccept(() => {
    if (results.answers.length === 0) {
      search(true);
      return;
    }
    const place = box.activeItems[0]?.node?.place;
    box.hide();
    guard(async () => {
      await vscode.commands.executeCommand("gitStoa.stories.focus");
      if (place) await openPlace(place);
    });
  });
  box.onDidHide(() => {
    listener.dispose();
    box.dispose();
  });
  box.value = lastSnippet;
  box.show();
  search(false);
}

// From the records of one answer to the nodes of the tree.
import * as vscode from "vscode";
import type { Commit, Overview, StoaRecord, Story, StoryEvent, Summary } from "./records";
import type { Repository } from "./repositories";
import { counted, plain } from "./text";
import type { Place } from "./versions";

export class Node extends vscode.TreeItem {
  children: Node[] = [];
  place?: Place;

  constructor(label: string, description: string, icon: string, color?: string) {
    super(plain(label));
    this.description = plain(description);
    this.tooltip = `${plain(label)}\n${plain(description)}`;
    this.iconPath = new vscode.ThemeIcon(
      icon,
      color === undefined ? undefined : new vscode.ThemeColor(color),
    );
  }

  opens(place: Place): this {
    this.place = place;
    this.contextValue = "change";
    this.command = { command: "gitStoa.open", title: "Open", arguments: [place] };
    return this;
  }

  holds(children: Node[], isOpen: boolean): this {
    this.children = children;
    this.collapsibleState = isOpen
      ? vscode.TreeItemCollapsibleState.Expanded
      : vscode.TreeItemCollapsibleState.Collapsed;
    return this;
  }
}

const looks: Record<StoryEvent["kind"], [icon: string, color: string]> = {
  added: ["diff-added", "charts.green"],
  moved: ["diff-renamed", "charts.purple"],
  reformatted: ["whitespace", "charts.yellow"],
  edited: ["diff-modified", "charts.yellow"],
  removed: ["diff-removed", "charts.red"],
};

const unsearchedNames: Record<string, string | undefined> = {
  binary: "binary file version",
  too_large: "oversized file version",
  missing: "missing object",
  lfs: "LFS file version",
  submodules: "submodule",
};

/** What one repository has said so far. */
export class Answer {
  readonly stories: Node[] = [];
  readonly notes: Node[] = [];
  summary?: Summary;
  private overview?: Node;
  private readonly commits = new Map<string, Commit>();

  constructor(
    readonly repository: Repository,
    private readonly showsEvents: boolean,
  ) {}

  take(record: StoaRecord): void {
    if (record.type === "commit") this.commits.set(record.commit, record);
    if (record.type === "overview") this.overview = this.overviewNode(record);
    if (record.type === "story") this.stories.push(this.storyNode(record));
    if (record.type !== "summary") return;
    this.summary = record;
    const gaps = Object.entries(record.unsearched)
      .filter(([, count]) => count > 0)
      .map(([what, count]) => counted(count, unsearchedNames[what] ?? "other ref"));
    if (record.shallow) gaps.push("history before this shallow clone's");
    if (gaps.length > 0) this.notes.push(new Node("Not searched", gaps.join(", "), "eye-closed"));
  }

  nodes(): Node[] {
    return [...(this.overview ? [this.overview] : []), ...this.stories];
  }

  private day(commit: string) {
    return this.commits.get(commit)?.date.slice(0, 10) ?? "";
  }

  private about(commit: string) {
    const details = this.commits.get(commit);
    return `${details?.mapped_author ?? ""}: ${details?.subject ?? ""}`;
  }

  private overviewNode({ first, last_removal: removal, head_matches: matches, tags }: Overview) {
    const now = removal === null ? `${counted(matches, "match")} in HEAD` : `gone since ${this.day(removal)}`;
    const releases = tags.length === 0 ? "in no release" : `in ${counted(tags.length, "release")}`;
    return new Node(`First came ${this.day(first.commit)}`, `${now} · ${releases}`, "history").opens({
      root: this.repository.root,
      commit: first.commit,
      line: first,
      match: "",
      change: { commit: first.commit, before: first, after: first },
    });
  }

  private placeOf(story: Story, event: StoryEvent): Place {
    const earlier = story.events.slice(0, story.events.indexOf(event)).reverse();
    const before = event.kind === "moved" ? earlier.find((other) => other.path !== event.path) : undefined;
    return {
      root: this.repository.root,
      commit: event.parent ?? event.commit,
      line: event,
      match: Buffer.from(story.text)
        .subarray(...story.text_match)
        .toString(),
      change: { commit: event.commit, before: before ?? event, after: event },
    };
  }

  private storyNode(story: Story) {
    const events = story.events.map((event) => {
      const where = event.kind === "moved" ? `to ${event.path} · ` : "";
      const aside = event.leads_to_head ? "" : " (not in HEAD's history)";
      const node = new Node(
        `${this.day(event.commit)} ${event.kind}`,
        where + this.about(event.commit) + aside,
        ...looks[event.kind],
      );
      node.tooltip = [
        `${event.commit.slice(0, 10)} ${this.about(event.commit)}`,
        `${event.path}:${event.line}`,
        event.text.trim(),
      ]
        .map(plain)
        .join("\n");
      return node.opens(this.placeOf(story, event));
    });
    const days = story.events.map((event) => this.day(event.commit)).sort();
    const life = `${days[0] ?? ""} to ${story.in_head ? "now" : (days.at(-1) ?? "")}`;
    const ranges = story.releases.map(({ first, last }) => (first === last ? first : `${first} to ${last}`));
    const releases = ranges.join(", ") || "no release";
    const icon: [string, string?] = story.in_head ? ["circle-filled", "charts.blue"] : ["circle-outline"];
    const node = new Node(story.text.trim(), `${life} · ${releases} · ${story.path}`, ...icon).holds(
      events,
      this.showsEvents,
    );
    const latest = events.at(-1)?.place;
    const { commit, line, column } = story.newest;
    return latest ? node.opens({ ...latest, commit, column, line: { ...story, line } }) : node;
  }
}

// The tree of stories, and the one search that fills it.
import * as vscode from "vscode";
import { Answer, Node } from "./nodes";
import { MissingExecutable, Refusal, runStoa } from "./programs";
import { ensureIndex, type Repository } from "./repositories";
import { withoutLinks } from "./text";

export interface Question {
  title: string;
  repositories: Repository[];
  /** The command and its arguments, with a limit on the stories. */
  words: (limit: number) => string[];
  input?: string;
  showsEvents?: boolean;
}

const firstLimit = 50;
/** The tree is drawn again at most this often, in milliseconds. */
const pause = 50;

export class Results implements vscode.TreeDataProvider<Node>, vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChangeTreeData = this.changed.event;
  private readonly view = vscode.window.createTreeView("gitStoa.stories", { treeDataProvider: this });
  private stopper = new AbortController();
  private timer?: NodeJS.Timeout;
  private last?: { question: Question; limit: number };
  answers: Answer[] = [];
  isBusy = false;

  getTreeItem(node: Node): Node {
    return node;
  }

  getChildren(node?: Node): Node[] {
    if (node) return node.children;
    const nodes = this.answers.flatMap((answer) => {
      const own = [...answer.nodes(), ...answer.notes];
      if (this.answers.length === 1 || own.length === 0) return own;
      return new Node(answer.repository.name, answer.stories.length === 0 ? "no match" : "", "repo").holds(
        own,
        true,
      );
    });
    if (this.isBusy || !this.answers.some((answer) => answer.summary?.truncated)) return nodes;
    const more = new Node("Show more stories", "", "ellipsis");
    more.command = { command: "gitStoa.more", title: "Show more" };
    return [...nodes, more];
  }

  /** Takes the place of any search before it. Throws only for a missing executable. */
  async ask(question: Question, limit = firstLimit): Promise<void> {
    this.clear();
    const { signal } = this.stopper;
    this.last = { question, limit };
    this.isBusy = true;
    this.view.message = withoutLinks(`Searching for ${question.title}…`);
    this.answers = question.repositories.map(
      (repository) => new Answer(repository, question.showsEvents ?? false),
    );
    try {
      for (const answer of this.answers) await this.fill(answer, question, limit, signal);
    } finally {
      if (!signal.aborted) {
        this.isBusy = false;
        const isFound = this.answers.some((answer) => answer.stories.length > 0);
        const isWhole = this.answers.every((answer) => answer.summary);
        this.view.message = withoutLinks(
          isFound || !isWhole ? question.title : `No match for ${question.title}`,
        );
        this.changed.fire();
      }
    }
  }

  async showMore(): Promise<void> {
    if (this.last) await this.ask(this.last.question, 4 * this.last.limit);
  }

  clear(): void {
    this.stopper.abort();
    this.stopper = new AbortController();
    this.answers = [];
    this.isBusy = false;
    this.view.message = undefined;
    this.drawSoon();
  }

  dispose(): void {
    this.stopper.abort();
    clearTimeout(this.timer);
    this.view.dispose();
    this.changed.dispose();
  }

  private async fill(answer: Answer, question: Question, limit: number, signal: AbortSignal) {
    try {
      signal.throwIfAborted();
      await ensureIndex(answer.repository);
      const warnings = await runStoa(
        answer.repository.root,
        question.words(limit),
        (record) => {
          answer.take(record);
          this.drawSoon();
        },
        { input: question.input, signal },
      );
      for (const warning of warnings.split("\n")) {
        if (warning !== "" && !warning.startsWith("not searched"))
          answer.notes.push(new Node(warning, "", "warning"));
      }
    } catch (fault) {
      if (fault instanceof MissingExecutable) throw fault;
      const icon = fault instanceof Refusal && fault.code === "cancelled" ? "circle-slash" : "error";
      answer.notes.push(
        new Node((fault instanceof Error ? fault.message : String(fault)).split("\n")[0] ?? "", "", icon),
      );
    }
  }

  private drawSoon() {
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      this.changed.fire();
    }, pause);
  }
}

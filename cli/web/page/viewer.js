"use strict";
// The pane that shows a file as it was, or a commit's diff.

/** This many lines are shown on each side of the one in question, and as many more at each click. */
const linesAround = 1000;
const longestLine = 2000;

class Viewer {
  pane = byId("viewer");
  /** @type {Place | undefined} */
  place;
  /** @type {AbortController | undefined} */
  loading;

  /** @param {"file" | "diff" | "commit"} what @param {Place | undefined} place */
  async show(what, place = this.place) {
    if (!place || (what !== "file" && !place.change)) return;
    this.place = place;
    this.loading?.abort();
    this.loading = new AbortController();
    const { signal } = this.loading;
    const body = element("div", "viewer-body");
    body.tabIndex = 0;
    const hadFocus = this.pane.contains(document.activeElement);
    this.pane.replaceChildren(this.head(what, place), body);
    this.pane.hidden = false;
    if (hadFocus) body.focus();
    try {
      const response = await this.fetch(what, place, signal);
      const lines = (await readText(response)).replace(/\r?\n$/, "").split(/\r?\n/);
      if (signal.aborted) return;
      if (response.headers.has("X-Cut-Short")) body.append(note("Only the start is shown."));
      if (lines.length === 1 && !lines[0])
        body.append(note("git cannot show this. The clone may lack it.", "error"));
      else if (what === "file") this.showFile(body, lines, place);
      else this.showDiff(body, lines, place);
    } catch (fault) {
      if (!signal.aborted) body.append(note(messageOf(fault), "error"));
    }
  }

  close() {
    this.loading?.abort();
    this.pane.hidden = true;
    this.pane.replaceChildren();
  }

  /** @param {"file" | "diff" | "commit"} what @param {Place} place @param {AbortSignal} signal */
  fetch(what, { repository, commit, line, change }, signal) {
    const lines = what === "file" ? [line] : what === "diff" ? (change?.lines ?? []) : [];
    /** @type {Field[]} */
    const paths = [...new Map(lines.map((one) => [one.path, one])).values()].map((one) => [
      "path",
      pathOf(one),
    ]);
    return ask(
      what === "file" ? "/file" : "/diff",
      [["repo", String(repository)], ["commit", what === "file" ? commit : (change?.id ?? "")], ...paths],
      "viewer",
      signal,
    );
  }

  /** @param {"file" | "diff" | "commit"} what @param {Place} place */
  head(what, { commit, line, change }) {
    /** @type {(name: string, kind: typeof what) => HTMLElement} */
    const choice = (name, kind) => {
      const made = button("plain-button", () => void this.show(kind), name);
      made.setAttribute("aria-pressed", String(kind === what));
      return made;
    };
    const about =
      what === "file" || !change
        ? `as of ${commit.slice(0, 10)}`
        : `${change.id.slice(0, 10)} ${change.commit?.subject ?? ""}`;
    const close = button("plain-button", () => this.close(), "✕");
    close.setAttribute("aria-label", "Close");
    return element(
      "div",
      "viewer-head",
      element("span", "names", element("b", "one-line", line.path), element("span", "faint one-line", about)),
      choice("File", "file"),
      ...(change ? [choice("Diff", "diff"), choice("Whole commit", "commit")] : []),
      close,
    );
  }

  /** @param {HTMLElement} body @param {string[]} lines @param {Place} place */
  showFile(body, lines, { line, match }) {
    this.showLines(
      body,
      lines,
      line.line - 1,
      match,
      (row, number) => (row.dataset["number"] = String(number + 1)),
    );
  }

  /** @param {HTMLElement} body @param {string[]} lines @param {Place} place */
  showDiff(body, lines, { line, match }) {
    const start = lines.findIndex((text) => text.startsWith("diff --git "));
    /** @type {[RegExp, string][]} */
    const kinds = [
      [/^diff --git /, "file"],
      [/^(index |--- [a"/]|\+\+\+ [b"/])/, "faint"],
      [/^@@/, "hunk"],
      [/^\+/, "plus"],
      [/^-/, "minus"],
    ];
    const here = lines.findIndex(
      (text, number) => number > start && /^[+-]/.test(text) && text.includes(line.text.trim()),
    );
    this.showLines(body, lines, here, match, (row, number) => {
      const kind = kinds.find(
        ([pattern]) => start >= 0 && number >= start && pattern.test(lines[number] ?? ""),
      );
      if (kind) row.classList.add(kind[1]);
    });
  }

  /**
   * @param {HTMLElement} body
   * @param {string[]} lines
   * @param {number} here The line to point at, or -1.
   * @param {string} match
   * @param {(row: HTMLElement, number: number) => void} dress
   */
  showLines(body, lines, here, match, dress, around = linesAround) {
    const first = Math.max(0, here - around);
    const rows = lines.slice(first, here + 1 + around).map((text, index) => {
      const at = match && text.includes(match) ? text.indexOf(match) : -1;
      const from = Math.max(0, at - longestLine / 2);
      const shown =
        (from > 0 ? "…" : "") +
        text.slice(from, from + longestLine) +
        (text.length > from + longestLine ? "…" : "");
      const parts =
        at < 0
          ? [shown]
          : shown
              .split(match)
              .flatMap((part, number) => (number > 0 ? [element("mark", "", match), part] : [part]));
      const row = element("div", first + index === here ? "here" : "", ...parts);
      dress(row, first + index);
      return row;
    });
    const shown = element("div", "", element("code", "lines"));
    for (const row of rows) shown.firstChild?.appendChild(row);
    if (rows.length < lines.length) {
      shown.append(
        element(
          "p",
          "note",
          `${counted(lines.length - rows.length, "more line")} `,
          button(
            "plain-button",
            () => {
              shown.remove();
              this.showLines(body, lines, here, match, dress, 4 * around);
            },
            "Show more",
          ),
        ),
      );
    }
    body.append(shown);
    const row = rows[here - first];
    if (row && row.offsetTop - body.offsetTop > body.clientHeight * 0.8)
      body.scrollTop = row.offsetTop - body.offsetTop - body.clientHeight / 3;
  }
}

const viewer = new Viewer();

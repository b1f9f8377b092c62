"use strict";
// One repository's answer: its overview, its chart and its stories.

const longestEventList = 200;

/** @param {HTMLElement} row */
function choose(row) {
  document.querySelector(".chosen")?.classList.remove("chosen");
  row.classList.add("chosen");
}

/** @param {string} title @param {string} figure @param {string} detail @param {() => void} [action] */
function card(title, figure, detail, action) {
  const parts = [
    element("span", "title", title),
    element("span", "figure one-line", figure),
    element("span", "faint one-line", detail),
  ];
  const made = action ? button("card", action, ...parts) : element("div", "card", ...parts);
  made.title = visible(detail);
  return made;
}

/** @param {StoryRecord} story */
function tagsOf({ releases }) {
  const ranges = releases.map(({ first, last }) => (first === last ? first : `${first} to ${last}`));
  return ranges.join(", ") || "in no release";
}

function legend() {
  /** @type {(className: string, name: string) => HTMLElement} */
  const entry = (className, name) => element("span", "", element("span", className), name);
  return element(
    "div",
    "legend",
    ...["added", "edited", "moved", "removed"].map((kind) => entry(`dot ${kind}`, kind)),
    entry("release holds", "release with it"),
    entry("release", "without"),
  );
}

class Answer {
  section = element("section", "");
  /** @type {Map<string, CommitRecord>} */
  commits = new Map();
  /** @type {OverviewRecord | undefined} */
  overview;
  /** @type {{story: StoryRecord, track: HTMLElement}[]} */
  stories = [];
  /** @type {CountRecord[]} */
  counts = [];
  /** @type {Ref[]} */
  refs = [];
  cards = element("div", "overview");
  chartRow = element("div", "chart-row", element("div", "", this.cards, legend()), element("div", "chart"));
  list = element("div", "");
  isDrawingDue = false;

  /** @param {number} repository @param {string} heading */
  constructor(repository, heading) {
    this.repository = repository;
    if (heading) this.section.append(element("h2", "", heading));
    this.section.append(this.list);
  }

  /** @param {StoaRecord} record */
  take(record) {
    if (record.type === "commit") this.commits.set(record.commit, record);
    if (record.type === "match") this.addMatch(record);
    if (record.type === "overview" && !this.overview) this.addOverview(record);
    if (record.type === "story") this.addStory(record);
    if (record.type === "count") this.counts.push(record);
    this.drawSoon();
  }

  /** @param {string} id */
  timeOf(id) {
    return Date.parse(this.commits.get(id)?.date ?? "") || 0;
  }

  /** @param {string} id */
  dayOf(id) {
    return this.commits.get(id)?.date.slice(0, 10) ?? "";
  }

  /** @param {string} id */
  aboutCommit(id) {
    const commit = this.commits.get(id);
    return `${commit?.mapped_author ?? ""}: ${commit?.subject ?? ""}`;
  }

  /** @param {string} id @param {Line[]} lines */
  changeIn(id, lines) {
    return { id, commit: this.commits.get(id), lines };
  }

  /** @param {MatchRecord} match */
  addMatch(match) {
    const row = button(
      "row match-row",
      () => {
        choose(row);
        void viewer.show("file", {
          repository: this.repository,
          commit: match.commit,
          line: match,
          match: partsOf(match).match,
        });
      },
      excerpt(match),
      element(
        "span",
        "faint one-line",
        `${match.path}:${match.line} in ${match.commit.slice(0, 10)}, ${this.dayOf(match.commit)}`,
      ),
    );
    this.list.append(row);
  }

  /** @param {OverviewRecord} overview */
  addOverview(overview) {
    this.overview = overview;
    this.list.before(this.chartRow);
    this.fillCards(overview);
    void refsOf(this.repository).then((refs) => {
      this.refs = refs;
      this.fillCards(overview);
      this.drawSoon();
    });
  }

  /** @param {OverviewRecord} overview */
  fillCards({ first, last_removal: removal, head_matches: matches, head_files: files, tags, branches }) {
    const place = { repository: this.repository, commit: first.commit, line: first, match: "" };
    const all = this.refs.filter((ref) => ref.isTag).length;
    const byDate = this.refs.filter((ref) => ref.isTag && tags.includes(ref.name)).map((ref) => ref.name);
    const ends = byDate.length > 0 ? byDate : tags;
    this.cards.replaceChildren(
      card(
        "First came",
        this.dayOf(first.commit),
        this.aboutCommit(first.commit),
        () => void viewer.show("diff", { ...place, change: this.changeIn(first.commit, [first]) }),
      ),
      removal === null
        ? card("In HEAD", counted(matches, "match"), `in ${counted(files, "file")}`)
        : card(
            "Gone since",
            this.dayOf(removal),
            this.aboutCommit(removal),
            () => void viewer.show("commit", { ...place, change: this.changeIn(removal, [first]) }),
          ),
      card(
        "Releases",
        all > 0
          ? `${tags.length.toLocaleString("en")} of ${all.toLocaleString("en")}`
          : String(tags.length || "None"),
        ends.length > 1 ? `${ends[0] ?? ""} to ${ends.at(-1) ?? ""}` : (ends[0] ?? "No tag has it"),
      ),
      card(
        "Branches",
        String(branches.length || "None"),
        branches.slice(0, 20).join(", ") || "No branch has it",
      ),
    );
  }

  /** @param {StoryRecord} story @param {number} number Of one of its events. @returns {Place} */
  placeOfEvent(story, number) {
    const event = /** @type {StoryEvent} */ (story.events[number]);
    const lines = event.kind === "moved" ? story.events.slice(0, number + 1) : [event];
    return {
      repository: this.repository,
      commit: event.parent ?? event.commit,
      line: event,
      match: partsOf(story).match,
      change: this.changeIn(event.commit, lines.slice(-20)),
    };
  }

  /** @param {StoryRecord} story */
  addStory(story) {
    const track = element("span", "track");
    const events = element("div", "events");
    events.hidden = true;
    const line = { ...story, line: story.newest.line };
    const head = button(
      "row story-head",
      () => {
        events.hidden = !events.hidden && head.classList.contains("chosen") && !viewer.pane.hidden;
        head.setAttribute("aria-expanded", String(!events.hidden));
        if (!events.firstChild) events.append(...this.eventRows(story));
        choose(head);
        void viewer.show("file", {
          ...this.placeOfEvent(story, story.events.length - 1),
          commit: story.newest.commit,
          line,
        });
      },
      element(
        "span",
        "",
        excerpt(story),
        element(
          "span",
          "where one-line",
          element("b", "", story.path),
          element(
            "span",
            `standing ${story.in_head ? "added" : "removed"}`,
            story.in_head ? "in HEAD" : "not in HEAD",
          ),
          element("span", "faint", tagsOf(story)),
        ),
      ),
      track,
    );
    head.setAttribute("aria-expanded", "false");
    this.list.append(element("div", "story", head, events));
    this.stories.push({ story, track });
  }

  /** @param {StoryRecord} story */
  eventRows(story) {
    /** @type {HTMLElement[]} */
    const rows = story.events.slice(0, longestEventList).map((event, number) => {
      const before = story.events[number - 1];
      const isNewText = event.kind !== "removed" && event.text.trim() !== (before ?? story).text.trim();
      const details = [
        ...(event.kind === "moved" || (!before && event.path !== story.path)
          ? [`${before ? "to" : "in"} ${event.path}`]
          : []),
        ...(isNewText ? [event.text.trim()] : []),
        ...(event.was === undefined ? [] : [`was: ${event.was.trim()}`]),
        ...(event.became === undefined ? [] : [`became: ${event.became.trim()}`]),
      ];
      const row = button(
        `row event ${event.kind}${event.leads_to_head ? "" : " aside"}`,
        () => {
          choose(row);
          void viewer.show("diff", this.placeOfEvent(story, number));
        },
        element("span", "kind", event.kind),
        element("span", "faint", this.dayOf(event.commit)),
        element(
          "span",
          "one-line",
          this.aboutCommit(event.commit) + (event.leads_to_head ? "" : " (not in HEAD's history)"),
        ),
        ...details.map((detail) => element("code", "detail faint one-line", detail)),
      );
      return row;
    });
    const left = story.events.length - rows.length;
    return left > 0 ? [...rows, note(`git stoa story shows the other ${counted(left, "event")}.`)] : rows;
  }

  drawSoon() {
    if (this.isDrawingDue || !this.overview) return;
    this.isDrawingDue = true;
    requestAnimationFrame(() => {
      this.isDrawingDue = false;
      this.draw();
    });
  }

  draw() {
    const times = [...this.commits.keys()].map((id) => this.timeOf(id));
    const axis = new Axis([...times, ...this.refs.slice(-1).map((ref) => ref.time)]);
    const counts = this.counts.map(({ commit, matches }) => ({ time: this.timeOf(commit), matches }));
    const tags = this.refs.filter((ref) => ref.isTag);
    this.chartRow.lastChild?.replaceWith(chart(axis, counts, tags, new Set(this.overview?.tags)));
    for (const { story, track } of this.stories) {
      const events = story.events.map(({ kind, commit }) => ({ kind, time: this.timeOf(commit) }));
      track.replaceChildren(...bar(axis, events, story.in_head));
    }
  }
}

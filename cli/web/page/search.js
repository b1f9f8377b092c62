"use strict";
// Runs one search over the chosen repositories, and shows the answers as they come.

/** Stories of a shorter snippet would be those of nearly every line, so they wait to be asked for. */
const shortestForStories = 3;
/** If stories take longer than this, in milliseconds, the newest matches are shown meanwhile. */
const patience = 40;
const mostStories = 5000;
const results = byId("results");

/** @param {string} text @param {ProgressRecord} [progress] */
function showStatus(text, progress) {
  byId("status").textContent = text;
  if (progress?.total === undefined) return;
  const meter = element("progress", "");
  meter.max = progress.total;
  meter.value = progress.done;
  byId("status").append(meter);
}

/** @param {ProgressRecord} progress */
function showProgress(progress) {
  /** @type {Record<string, string>} */
  const names = {
    waiting: "Waiting for the index",
    commits: "Reading commits",
    changes: "Comparing trees",
    repositories: "Indexing repositories",
  };
  showStatus(names[progress.phase] ?? "Indexing", progress);
}

class Search {
  stopper = new AbortController();
  fields = queryFields();
  start = performance.now();
  hasShown = false;
  /** @type {Map<string, number>} */
  unsearched = new Map();

  /** @param {{number: number, name: string}[]} repositories @param {boolean} tellsStories */
  constructor(repositories, tellsStories) {
    this.repositories = repositories;
    this.tellsStories = tellsStories;
  }

  async run() {
    results.classList.add("stale");
    showStatus("Searching…");
    let found = 0;
    for (const [done, { number, name }] of this.repositories.entries()) {
      const answer = new Answer(number, this.repositories.length > 1 ? name : "");
      if (await this.searchOne(answer)) found += 1;
      if (this.stopper.signal.aborted) return;
      if (done > 0)
        showStatus("Searching", { type: "progress", phase: "", done, total: this.repositories.length });
    }
    const where = this.repositories.length > 1 ? ` in ${this.repositories.length} repositories` : "";
    if (found === 0) this.show(note(`No match${where}.`));
    const gaps = [...this.unsearched]
      .filter(([, count]) => count > 0)
      .map(([what, count]) => counted(count, what));
    if (gaps.length > 0) this.show(note(`Not searched: ${gaps.join(", ")}.`));
    showStatus(
      `${where && `${found} of ${this.repositories.length} repositories, `}${Math.round(performance.now() - this.start)} ms`,
    );
  }

  /** The results before stay until there is something new. @param {HTMLElement} part */
  show(part) {
    if (this.stopper.signal.aborted) return;
    if (!this.hasShown) {
      results.replaceChildren();
      results.scrollTop = 0;
    }
    this.hasShown = true;
    results.classList.remove("stale");
    if (!part.isConnected) results.append(part);
  }

  /**
   * @param {Answer} answer
   * @param {string} kind
   * @param {number} limit
   * @param {(record: StoaRecord) => void} take
   */
  async read(answer, kind, limit, take, signal = this.stopper.signal) {
    /** @type {Field[]} */
    const fields = [
      ...this.fields,
      ["repo", String(answer.repository)],
      ["form", kind],
      ["limit", String(limit)],
    ];
    try {
      await readRecords(ask("/search", fields, `${kind}-${answer.repository}`, signal), (records) => {
        if (!signal.aborted) records.forEach(take);
      });
    } catch (fault) {
      if (!signal.aborted) take({ type: "error", message: messageOf(fault) });
    }
  }

  /** Returns whether it has anything to say. @param {Answer} answer */
  async searchOne(answer) {
    const isAlone = this.repositories.length === 1;
    const dropPreview = isAlone && this.tellsStories ? this.previewSoon(answer.repository) : () => undefined;
    const summary = await this.readList(answer, isAlone ? 25 : 5, 0, dropPreview);
    dropPreview();
    if (summary) this.noteGaps(summary);
    if (answer.overview) {
      await this.read(answer, "trend", 0, (record) => {
        if (record.type === "error") answer.chartRow.before(note(`There is no chart: ${record.message}`));
        answer.take(record);
      });
    }
    return answer.section.isConnected;
  }

  /**
   * Passes over the first `known` results.
   * @param {Answer} answer
   * @param {number} limit
   * @param {number} known
   * @param {() => void} onFirst
   */
  async readList(answer, limit, known, onFirst) {
    /** @type {SummaryRecord[]} */
    const summaries = [];
    let seen = 0;
    await this.read(answer, this.tellsStories ? "stories" : "rows", limit, (record) => {
      if (record.type === "progress") showProgress(record);
      if (record.type === "summary") summaries.push(record);
      if (record.type === "error") answer.section.append(note(record.message, "error"));
      const isResult = record.type === "story" || record.type === "match";
      if (isResult) seen += 1;
      if (!isResult || seen > known) answer.take(record);
      if (!isResult && record.type !== "error" && record.type !== "overview") return;
      onFirst();
      this.show(answer.section);
    });
    if (summaries[0]?.truncated || (seen > 0 && !this.tellsStories)) this.offerMore(answer, limit);
    return summaries[0];
  }

  /** @param {Answer} answer @param {number} limit */
  offerMore(answer, limit) {
    if (limit >= mostStories)
      return answer.section.append(note("There are more, which git stoa grep lists."));
    const more = button(
      "plain-button more",
      () => {
        if (!this.tellsStories) return void form.dispatchEvent(new Event("stories"));
        /** @type {HTMLElement | null} */ (answer.list.lastElementChild?.firstElementChild ?? null)?.focus();
        offer.remove();
        void this.readList(answer, Math.min(4 * limit, mostStories), limit, () => undefined);
      },
      this.tellsStories ? "Show more stories" : "Tell its stories",
    );
    const offer = element(
      "p",
      "note",
      this.tellsStories ? "" : "These are the newest matches. Stories of so short a snippet can take long. ",
      more,
    );
    answer.section.append(offer);
  }

  /** Returns what takes it away again. @param {number} repository */
  previewSoon(repository) {
    const preview = new Answer(repository, "");
    const stopper = new AbortController();
    this.stopper.signal.addEventListener("abort", () => stopper.abort());
    preview.section.prepend(note("The newest matches, while their stories are told…"));
    let isDue = false;
    const showIfDue = () => {
      if (isDue && preview.list.firstChild) this.show(preview.section);
    };
    const timer = setTimeout(() => {
      isDue = true;
      showIfDue();
    }, patience);
    const take = (/** @type {StoaRecord} */ record) => {
      preview.take(record);
      showIfDue();
    };
    void this.read(preview, "rows", 12, take, stopper.signal);
    return () => {
      clearTimeout(timer);
      stopper.abort();
      preview.section.remove();
    };
  }

  /** @param {SummaryRecord} summary */
  noteGaps({ unsearched, shallow }) {
    const counts = {
      "binary file version": unsearched.binary,
      "oversized file version": unsearched.too_large,
      "missing object": unsearched.missing,
      "LFS file version": unsearched.lfs,
      "submodule": unsearched.submodules,
      "shallow clone's earlier part": Number(shallow),
    };
    for (const [what, count] of Object.entries(counts))
      this.unsearched.set(what, (this.unsearched.get(what) ?? 0) + count);
  }
}

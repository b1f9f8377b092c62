"use strict";
// Starts the page, and listens to the form and the keys.

/** @type {{names: string[], troubles: string[]}} */
let served = { names: [], troubles: [] };
let isIndexed = false;
/** @type {Search | undefined} */
let running;

function showWelcome() {
  results.classList.remove("stale");
  results.replaceChildren(/** @type {HTMLTemplateElement} */ (byId("welcome")).content.cloneNode(true));
}

function search(tellsStories = typed("q").trim().length >= shortestForStories) {
  field("q").setAttribute("rows", String(Math.min(8, typed("q").split("\n").length)));
  document.title = typed("q") ? `${visible(typed("q").slice(0, 60))} – git stoa` : "git stoa";
  running?.stopper.abort();
  if (!isIndexed) return;
  viewer.close();
  const troubles = served.troubles.map((trouble) => note(`Not searched: ${trouble}`, "error"));
  if (!typed("q")) {
    showStatus("");
    showWelcome();
    return results.append(...troubles);
  }
  const all = served.names.map((name, number) => ({ name, number }));
  const chosen = all.filter(({ name }) => name === typed("repo"));
  const started = new Search(chosen.length > 0 ? chosen.slice(0, 1) : all, tellsStories);
  running = started;
  void started.run().then(() => troubles.forEach((trouble) => started.show(trouble)));
}

/** @param {number} step */
function moveFocus(step) {
  const rows = [...results.querySelectorAll(".row, .more")].filter(
    (row) => row instanceof HTMLElement && row.offsetParent,
  );
  const next =
    rows.indexOf(
      document.activeElement?.closest("#viewer")
        ? (results.querySelector(".chosen") ?? results)
        : (document.activeElement ?? results),
    ) + step;
  /** @type {HTMLElement | undefined} */ (next < 0 ? field("q") : rows[next])?.focus();
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
  const target = /** @type {HTMLElement} */ (event.target);
  const isInSnippet = target === field("q");
  const isOnLastLine = isInSnippet && !typed("q").includes("\n", field("q").selectionEnd ?? 0);
  const isInResults = !target.closest("form, .viewer-body");
  /** @type {(what: "file" | "diff") => void} */
  const open = (what) => {
    if (target.matches(".row:not(.chosen)")) target.click();
    void viewer.show(what);
  };
  if (event.key === "Escape") {
    if (target.closest("#viewer")) moveFocus(0);
    if (viewer.pane.hidden) field("q").focus();
    viewer.close();
  } else if (event.key === "ArrowDown" && (isInResults || isOnLastLine)) {
    moveFocus(1);
  } else if (event.key === "ArrowUp" && isInResults) {
    moveFocus(-1);
  } else if (event.key === "Enter" && isInSnippet && !event.shiftKey) {
    keepInAddress(true);
    search();
  } else if (target.closest("form")) {
    return;
  } else if (event.key === "/") {
    field("q").focus();
    field("q").select();
  } else if (event.key === "f" || event.key === "d") {
    open(event.key === "f" ? "file" : "diff");
  } else {
    return;
  }
  event.preventDefault();
}

/** A search would build the index too, but each key would interrupt it. */
async function start() {
  showWelcome();
  fillFormFromAddress();
  served = /** @type {typeof served} */ (await (await ask("/repositories", [], "")).json());
  const choice = /** @type {HTMLSelectElement} */ (form.elements.namedItem("repo"));
  choice.append(
    new Option(`All ${served.names.length} repositories`, ""),
    ...served.names.map((name) => new Option(visible(name), name)),
  );
  choice.hidden = served.names.length < 2;
  choice.value =
    served.names.find((name) => name === new URLSearchParams(location.hash.slice(1)).get("repo")) ?? "";
  if (served.names.length === 1)
    field("q").placeholder = `Search the history of ${visible(served.names.join())}`;
  await readRecords(ask("/index", [], "index"), (records) => {
    for (const record of records) if (record.type === "progress") showProgress(record);
  });
  if (served.names.length === 1) void refsOf(0);
  isIndexed = true;
  document.body.dataset["ready"] = "";
  search();
}

form.addEventListener("input", () => {
  search();
  keepInAddress(false);
});
form.addEventListener("stories", () => search(true));
form.addEventListener("submit", (event) => event.preventDefault());
document.addEventListener("keydown", onKey);
addEventListener("hashchange", () => {
  fillFormFromAddress();
  search();
});
start().catch((/** @type {unknown} */ fault) => results.replaceChildren(note(messageOf(fault), "error")));

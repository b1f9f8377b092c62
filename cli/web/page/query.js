"use strict";
// The search, as the form has it and as the address keeps it.

const form = /** @type {HTMLFormElement} */ (byId("query"));
const fieldNames = ["q", "mode", "case", "word", "rev", "path", "repo"];

/** @param {string} name */
function field(name) {
  return /** @type {HTMLInputElement} */ (form.elements.namedItem(name));
}

/** @param {string} name */
function typed(name) {
  const input = field(name);
  return input.type === "checkbox" && !input.checked ? "" : input.value;
}

function fillFormFromAddress() {
  const kept = new URLSearchParams(location.hash.slice(1));
  for (const name of fieldNames) {
    const input = field(name);
    if (input.type === "checkbox") input.checked = kept.has(name);
    else input.value = kept.get(name) ?? "";
    if (input instanceof HTMLSelectElement && input.selectedIndex < 0) input.selectedIndex = 0;
  }
}

/** @param {boolean} isNewEntry Whether the browser's Back should return to the search before. */
function keepInAddress(isNewEntry) {
  const kept = new URLSearchParams(
    fieldNames.map((name) => [name, typed(name)]).filter(([, value]) => value),
  );
  const address = `${location.search}#${kept.toString()}`;
  if (isNewEntry) history.pushState(null, "", address);
  else history.replaceState(null, "", address);
}

/** Parted by spaces, but for those in double quotes. @param {string} name @returns {Field[]} */
function wordsOf(name) {
  return [...typed(name).matchAll(/"([^"]+)"|\S+/g)].map(([word, quoted]) => [name, quoted ?? word]);
}

/** What the server is asked, whatever the repository. @returns {Field[]} */
function queryFields() {
  /** @type {Field[]} */
  const single = ["q", "mode", "case", "word"].map((name) => [name, typed(name)]);
  return [...single, ...wordsOf("rev"), ...wordsOf("path")];
}

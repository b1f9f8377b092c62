"use strict";
// Text from a repository reaches the page only through these, and so never as markup.

/** Characters that would be invisible, or would reorder their line, are spelled out. @param {string} text */
function visible(text) {
  return text.replace(
    /[^\P{Cc}\t\n]|[\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children.map((child) => (typeof child === "string" ? visible(child) : child)));
  return made;
}

/** @param {string} className @param {() => void} action @param {(Node | string)[]} children */
function button(className, action, ...children) {
  const made = element("button", className, ...children);
  made.type = "button";
  made.addEventListener("click", action);
  return made;
}

/** @param {string} id */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * The line before its match, the match, and the rest.
 * @param {{text: string, text_match: [number, number]}} line
 */
function partsOf({ text, text_match: [begin, end] }) {
  const bytes = new TextEncoder().encode(text);
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  /** @type {(from: number, to?: number) => string} */
  const part = (from, to) => decoder.decode(bytes.subarray(from, to));
  return { before: part(0, begin), match: part(begin, end), after: part(end) };
}

/**
 * One line of code, cut so that its match is in sight.
 * @param {{text: string, text_match: [number, number]}} line
 */
function excerpt(line) {
  const { before, match, after } = partsOf(line);
  const lead = before.trimStart();
  return element(
    "code",
    "one-line",
    lead.length > 32 ? `…${lead.slice(-28)}` : lead,
    element("mark", "", match),
    after,
  );
}

/** @param {number} count @param {string} noun */
function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : /ch$/.test(noun) ? "es" : "s"}`;
}

/** @param {string} text @param {string} [kind] */
function note(text, kind = "") {
  return element("p", `note ${kind}`, text);
}

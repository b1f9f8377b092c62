"use strict";
// Asks the server. A request takes a place, and ends the one before it in that place.

const token = new URLSearchParams(location.search).get("token") ?? "";
const tab = Math.random().toString(36).slice(2);

/** @param {Line} line */
function pathOf(line) {
  if (line.path_base64 === undefined) return line.path;
  return Uint8Array.from(atob(line.path_base64), (character) => character.charCodeAt(0));
}

/** @param {string | Uint8Array} value */
function encoded(value) {
  const bytes = typeof value === "string" ? new TextEncoder().encode(value) : value;
  return Array.from(bytes, (byte) => {
    const character = String.fromCharCode(byte);
    return /[\w.-]/.test(character) ? character : `%${byte.toString(16).padStart(2, "0")}`;
  }).join("");
}

/** @param {string} path @param {Field[]} fields @param {string} place @param {AbortSignal} [signal] */
async function ask(path, fields, place, signal) {
  /** @type {Field[]} */
  const all = [["token", token], ["place", place && `${tab}-${place}`], ...fields];
  const address = `${path}?${all.map(([name, value]) => `${name}=${encoded(value)}`).join("&")}`;
  if (address.length > 8000)
    throw new Error("This is too long for the page; use git stoa grep --snippet-file.");
  for (let tries = 0; ; tries += 1) {
    const response = await fetch(address, { signal: signal ?? null }).catch(() => {
      throw new Error("The server does not answer. Is git stoa web still running?");
    });
    if (response.ok) return response;
    if (response.status !== 503 || tries === 20) throw new Error(await response.text());
    await new Promise((resume) => setTimeout(resume, 100));
  }
}

/**
 * Hands over the records as they come, some at a time, and throws if the answer ends early.
 * @param {Promise<Response>} asked
 * @param {(records: StoaRecord[]) => void} take
 */
async function readRecords(asked, take) {
  const body = /** @type {ReadableStream<Uint8Array>} */ ((await asked).body);
  const reader = body.getReader();
  const decoder = new TextDecoder();
  let unread = "";
  let last = "";
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    const lines = (unread + decoder.decode(part.value, { stream: true })).split("\n");
    unread = lines.pop() ?? "";
    const records = lines.filter(Boolean).map((line) => /** @type {StoaRecord} */ (JSON.parse(line)));
    last = records.at(-1)?.type ?? last;
    if (records.length > 0) take(records);
  }
  if (!["summary", "status", "error"].includes(last))
    throw new Error("The search ended early, so this is incomplete.");
}

/** In the encodings that a search reads by default. @param {Response} response */
async function readText(response) {
  const bytes = new Uint8Array(await response.arrayBuffer());
  const mark = (bytes[0] ?? 0) * 256 + (bytes[1] ?? 0);
  if (mark === 0xfffe || mark === 0xfeff)
    return new TextDecoder(mark === 0xfffe ? "utf-16le" : "utf-16be").decode(bytes);
  const lines = new TextDecoder().decode(bytes).split("\n");
  if (!lines.some((line) => line.includes("\ufffd"))) return lines.join("\n");
  const legacy = new TextDecoder("windows-1252").decode(bytes).split("\n");
  return lines.map((line, number) => (line.includes("\ufffd") ? legacy[number] : line)).join("\n");
}

/** @type {Map<number, Promise<Ref[]>>} */
const knownRefs = new Map();

/** A repository's tags and branches, oldest first. @param {number} repository */
function refsOf(repository) {
  const known =
    knownRefs.get(repository) ??
    ask("/refs", [["repo", String(repository)]], "")
      .then(readText)
      .then(
        (text) =>
          [...text.matchAll(/^refs\/(tags|heads)\/(\S+) (\d+)$/gm)]
            .map(([, kind, name = "", seconds]) => ({
              name,
              isTag: kind === "tags",
              time: 1000 * Number(seconds),
            }))
            .sort((one, other) => one.time - other.time),
        () => [],
      );
  knownRefs.set(repository, known);
  return known;
}

/** @param {unknown} fault */
function messageOf(fault) {
  return fault instanceof Error ? fault.message : String(fault);
}

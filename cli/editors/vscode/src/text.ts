// Keeps text from a repository from being taken for icons, links or anything else.

/** For a label: on one line, with invisible characters spelled out, and no $(icon). */
export function plain(text: string): string {
  return text
    .replace(/\t/g, " ")
    .replace(
      /[\p{Cc}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/gu,
      (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
    )
    .replace(/\$\(/g, "$\u200b(");
}

/** For a notification or the message of a view, which would make a link of [this](that). */
export function withoutLinks(text: string): string {
  return plain(text.replace(/\s*\n\s*/g, " ")).replace(/\]\(/g, "]\u200b(");
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : noun.endsWith("ch") ? "es" : "s"}`;
}

/** In the encodings that a search reads by default. */
export function decoded(bytes: Buffer): string {
  const mark = bytes.subarray(0, 2).toString("hex");
  if (mark === "fffe" || mark === "feff")
    return new TextDecoder(mark === "fffe" ? "utf-16le" : "utf-16be").decode(bytes);
  const lines = new TextDecoder().decode(bytes).split("\n");
  if (!lines.some((line) => line.includes("\ufffd"))) return lines.join("\n");
  const legacy = new TextDecoder("windows-1252").decode(bytes).split("\n");
  return lines.map((line, number) => (line.includes("\ufffd") ? legacy[number] : line)).join("\n");
}

// Scratch repositories and a browser that can reach nothing but this machine's loopback.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { chromium } from "playwright-core";

export const home = mkdtempSync(join(tmpdir(), "stoa-outside-"));
export const environment = {
  PATH: `${dirname(process.env.STOA)}:${process.env.PATH}`,
  HOME: home,
  LC_ALL: "C.UTF-8",
  GIT_CONFIG_NOSYSTEM: "1",
  GIT_CEILING_DIRECTORIES: home,
};

const servers = [];
process.on("exit", () => {
  stopServers();
  rmSync(home, { recursive: true, force: true, maxRetries: 5 });
});

export function stopServers() {
  for (const server of servers.splice(0)) if (server.exitCode === null) process.kill(-server.pid, "SIGTERM");
}

export const markup = "<img src=x onerror=\"document.title='spoiled'\">$(zap)[a](command:quit)\u202e";
const filler = Array.from({ length: 200 }, (_, number) => `int filler_${number} = ${number * 7919};\n`).join(
  "",
);

/** A line comes, is edited, moves and goes, a year apart. Another stays. */
export const history = [
  { subject: "Add the parser", tag: "v1.0", files: { "parse.c": `${filler}  é = read_header(file);\n` } },
  {
    subject: "Check the size",
    tag: "v1.1",
    files: { "parse.c": `${filler}  é = read_header(file, size);\n` },
  },
  {
    subject: "Move the sources",
    files: { "parse.c": null, "src/parse.c": `${filler}  é = read_header(file, size);\n` },
  },
  {
    subject: `Drop it ${markup}`,
    tag: "v2.0",
    files: {
      "src/parse.c": filler,
      "notes.txt": `first\nsee READ_HEADER\nodd_line ${markup}\n`,
      "caf\udce9.txt": "odd_name\n",
    },
  },
];

function quoted(path) {
  const bytes = path.includes("\udce9")
    ? Buffer.from(path.replace("\udce9", "\xe9"), "latin1")
    : Buffer.from(path);
  return `"${[...bytes].map((byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("")}"`;
}

export function makeRepository(name, commits) {
  const folder = join(home, name);
  mkdirSync(folder, { recursive: true });
  const git = (words, input) => execFileSync("git", words, { cwd: folder, env: environment, input });
  const data = (text) => `data ${Buffer.byteLength(text)}\n${text}\n`;
  git(["init", "-q", "-b", "main"]);
  git(
    ["fast-import", "--quiet"],
    commits
      .map(
        ({ subject, tag, files }, number) =>
          `commit refs/heads/main\nmark :${number + 1}\ncommitter Test <test@example.org> ${Date.UTC(2018 + number, 5) / 1000} +0000\n` +
          data(subject) +
          Object.entries(files)
            .map(([path, text]) =>
              text === null ? `D ${quoted(path)}\n` : `M 100644 inline ${quoted(path)}\n${data(text)}`,
            )
            .join("") +
          (tag ? `reset refs/tags/${tag}\nfrom :${number + 1}\n` : ""),
      )
      .join(""),
  );
  git(["reset", "-q", "--hard"]);
  return folder;
}

/** Starts a server, and returns the first address on loopback that it prints. */
export async function startServer(program, words, options) {
  const server = spawn(program, words, {
    env: environment,
    stdio: ["ignore", "pipe", "inherit"],
    detached: true,
    ...options,
  });
  servers.push(server);
  const address = new Promise((resolve) =>
    createInterface(server.stdout).on("line", (line) => {
      const found = /http:\/\/127\.0\.0\.1:\d+\S*/.exec(line);
      if (found) resolve(found[0]);
    }),
  );
  return Promise.race([
    address,
    once(server, "exit").then(() => Promise.reject(new Error(`${program} ended`))),
  ]);
}

export function startBrowser() {
  return chromium.launch({
    executablePath: execFileSync("sh", ["-c", "command -v chromium"]).toString().trim(),
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--disable-background-networking",
      "--disable-component-update",
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ],
  });
}

/** Waits until the texts of what a locator finds are as wanted, and fails with them otherwise. */
export async function eventually(locator, isWanted, seconds = 30) {
  const deadline = Date.now() + 1000 * seconds;
  for (;;) {
    const texts = (await locator.allTextContents()).map((text) => text.replaceAll("\u00a0", " "));
    if (isWanted instanceof RegExp ? isWanted.test(texts.join("\n")) : isWanted(texts)) return texts;
    if (Date.now() > deadline)
      throw new Error(`wanted ${isWanted}, and ${locator} has ${JSON.stringify(texts).slice(0, 2000)}`);
    await new Promise((resume) => setTimeout(resume, 50));
  }
}

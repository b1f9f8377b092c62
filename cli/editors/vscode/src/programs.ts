// Runs git-stoa and git, never through a shell.
import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import * as vscode from "vscode";
import type { StoaRecord } from "./records";

const largestFile = 64 << 20;

export class MissingExecutable extends Error {}

/** An error record, or the end of a run without one. */
export class Refusal extends Error {
  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

function start(program: string, words: string[], folder: string, input: string, signal?: AbortSignal) {
  const env = { ...process.env, GIT_NO_LAZY_FETCH: "1", GIT_ALLOW_PROTOCOL: "", GIT_OPTIONAL_LOCKS: "0" };
  // It starts outside the repository, so that a relative PATH cannot lead to a program in there.
  const child = spawn(program, ["-C", folder, ...words], { cwd: "/", env, signal, killSignal: "SIGKILL" });
  child.stdin.on("error", () => undefined).end(input);
  let errors = "";
  child.stderr.on("data", (bytes: Buffer) => (errors = (errors + bytes.toString()).slice(-2000)));
  const ended = new Promise<{ status: number | null; errors: string }>((resolve, reject) => {
    child.on("close", (status) => {
      resolve({ status, errors: errors.replace(/^git-stoa: /gm, "").trim() });
    });
    child.on("error", (fault: NodeJS.ErrnoException) => {
      reject(fault.code === "ENOENT" || fault.code === "EACCES" ? new MissingExecutable(program) : fault);
    });
  });
  return { child, ended };
}

export interface Run {
  input?: string;
  signal?: AbortSignal;
}

/**
 * Hands over each record as it comes, and returns the warnings. Throws for an error, or when it is stopped.
 */
export async function runStoa(
  folder: string,
  words: string[],
  take: (record: StoaRecord) => void,
  run: Run = {},
) {
  const program = vscode.workspace.getConfiguration("gitStoa").get<string>("path", "") || "git-stoa";
  const [command = "", ...rest] = words;
  const { child, ended } = start(program, [command, "--json", ...rest], folder, run.input ?? "", run.signal);
  const refusals: Refusal[] = [];
  createInterface(child.stdout).on("line", (line) => {
    if (run.signal?.aborted) return;
    let record: StoaRecord;
    try {
      record = JSON.parse(line) as StoaRecord;
    } catch {
      return; // The last line of one that was killed.
    }
    if (record.type === "error") refusals.push(new Refusal(record.code, record.message));
    else take(record);
  });
  const { status, errors } = await ended;
  if (status !== 0 && status !== 1)
    throw refusals[0] ?? new Refusal("internal", errors || "git-stoa was killed");
  return errors;
}

/**
 * Nothing if the commit has no such file. A path that is not UTF-8 cannot be an argument, so then all are
 * listed.
 */
export async function readBlob(folder: string, commit: string, path: Buffer): Promise<Buffer | undefined> {
  const only = Buffer.from(path.toString()).equals(path) ? ["--", path.toString()] : [];
  const listed = await outputOf(folder, [
    "--literal-pathspecs",
    "ls-tree",
    "-rz",
    "--full-tree",
    commit,
    ...only,
  ]);
  const at = listed.indexOf(Buffer.concat([Buffer.from("\t"), path, Buffer.from([0])]));
  if (at < 0) return undefined;
  return outputOf(folder, [
    "cat-file",
    "blob",
    listed.subarray(listed.lastIndexOf(" ", at) + 1, at).toString(),
  ]);
}

async function outputOf(folder: string, words: string[]) {
  const { child, ended } = start("git", words, folder, "");
  const parts: Buffer[] = [];
  let size = 0;
  child.stdout.on("data", (bytes: Buffer) => {
    size += bytes.length;
    if (size > largestFile) child.kill();
    else parts.push(bytes);
  });
  const { status, errors } = await ended;
  if (status !== 0) throw new Error(size > largestFile ? "The file is too large to show." : errors);
  return Buffer.concat(parts);
}

/** The first parent, or nothing for a root. */
export async function parentOf(folder: string, commit: string): Promise<string | undefined> {
  return (await outputOf(folder, ["rev-list", "--parents", "--max-count=1", commit, "--"]))
    .toString()
    .trim()
    .split(" ")[1];
}

// The packed extension, in the real workbench: code-server on loopback, driven through chromium.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { chmodSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, test } from "node:test";
import {
  environment,
  eventually,
  history,
  home,
  makeRepository,
  startBrowser,
  startServer,
  stopServers,
} from "./support.mjs";

const project = makeRepository("project", history);
const second = makeRepository("second", [
  { subject: "Start", files: { "other.c": "read_header(other);\n" } },
]);
mkdirSync(join(home, "no repository"));
const workspace = join(home, "all.code-workspace");
writeFileSync(
  workspace,
  JSON.stringify({ folders: [project, second, join(home, "no repository")].map((path) => ({ path })) }),
);

// It notes each run, and while the file `slow` exists an index never ends.
const wrapper = join(home, "wrapper");
function installWrapper() {
  writeFileSync(
    wrapper,
    `#!/bin/sh
echo "$*" >>"$HOME/runs"
if [ "$3" = index ] && [ -e "$HOME/slow" ]; then
  echo '{"type":"progress","phase":"blobs","done":1,"total":2}'
  exec sleep 100
fi
exec '${process.env.STOA}' "$@"
`,
  );
  chmodSync(wrapper, 0o755);
}
installWrapper();

const data = join(home, "editor");
for (const folder of ["User", "Machine"]) mkdirSync(join(data, folder), { recursive: true });
writeFileSync(join(data, "Machine/settings.json"), JSON.stringify({ "gitStoa.path": wrapper }));
writeFileSync(
  join(data, "User/settings.json"),
  JSON.stringify({
    "git.enabled": false,
    "workbench.startupEditor": "none",
    "telemetry.telemetryLevel": "off",
    "security.workspace.trust.startupPrompt": "never",
    "extensions.ignoreRecommendations": true,
    "files.autoSave": "off",
  }),
);
const editor = [
  join(process.env.STOA_EDITOR, "out/node/entry.js"),
  "--user-data-dir",
  data,
  "--extensions-dir",
  join(data, "extensions"),
];
const env = { ...environment, EXTENSIONS_GALLERY: "{}" };
execFileSync(process.execPath, [...editor, "--install-extension", process.env.STOA_VSIX], {
  env,
  stdio: "pipe",
});
const address = await startServer(
  process.execPath,
  [
    ...editor,
    "--bind-addr",
    "127.0.0.1:0",
    "--auth",
    "none",
    "--disable-telemetry",
    "--disable-update-check",
    "--disable-proxy",
  ],
  { env, stdio: ["ignore", "pipe", "ignore"] },
);
const browser = await startBrowser();
const page = await browser.newPage({ viewport: { width: 1400, height: 850 } });
await page.goto(`${address}?workspace=${encodeURIComponent(workspace)}`);
await page.locator(".explorer-folders-view .monaco-list-row").first().waitFor({ timeout: 120_000 });
after(async () => {
  await browser.close();
  stopServers();
});
afterEach(async (context) => {
  if (process.env.STOA_PICTURES)
    await page.screenshot({ path: join(process.env.STOA_PICTURES, `${context.name.slice(0, 20)}.png`) });
});

const choices = page.locator(".quick-input-list .monaco-list-row:visible");
const rows = page.locator(".customview-tree .monaco-list-row");
const toasts = page.locator(".notifications-toasts .notification-list-item");
const box = page.locator(".quick-input-box input");

async function listCommands(name) {
  await page.keyboard.press("Escape");
  await page.keyboard.press("F1");
  await box.fill(`>${name}`);
}

async function runCommand(name) {
  await listCommands(name);
  await choices
    .filter({ has: page.getByText(name, { exact: true }) })
    .first()
    .click();
}

async function searchFor(snippet) {
  await runCommand("git-stoa: Search History");
  await page.getByPlaceholder("A name or a piece of code").fill(snippet);
}

test("it does nothing in a workspace that is not trusted", async () => {
  await page.locator(".statusbar", { hasText: "Restricted Mode" }).waitFor();
  await listCommands("git-stoa: Search History");
  await eventually(choices, /./);
  assert.doesNotMatch((await choices.allTextContents()).join(), /git-stoa/);
  assert.ok(!existsSync(join(home, "runs")));
  await runCommand("Workspaces: Manage Workspace Trust");
  await page
    .getByRole("button", { name: /^Trust/ })
    .first()
    .click();
  await page.locator(".activitybar [aria-label^='History Search']").first().waitFor({ timeout: 60_000 });
});

test("a first index shows its progress, and can be cancelled", async () => {
  writeFileSync(join(home, "slow"), "");
  await searchFor("read_header");
  for (const name of ["project", "second"]) {
    await toasts
      .filter({ hasText: `Indexing ${name}: Indexing file versions` })
      .getByRole("button", { name: "Cancel" })
      .click();
  }
  await runCommand("History Search: Focus on Stories View");
  await eventually(rows, /Indexing project was cancelled[^]*Indexing second was cancelled/);
  rmSync(join(home, "slow"));
});

test("typing lists the stories of every folder, with dates and releases", async () => {
  await searchFor("read_head");
  await page.keyboard.type("er(");
  await eventually(
    choices,
    /é = read_header\(file, size\);.*2018-06-01 to 2021-06-01 · v1.0 to v1.1 · src\/parse.c.*\nread_header\(other\);second/,
  );
  await page.getByPlaceholder("A name or a piece of code").fill("see read_header");
  await eventually(choices, /^No match/);
  await page.getByRole("button", { name: "Ignore case" }).click();
  await eventually(choices, /^see READ_HEADER/);
  await page.getByRole("button", { name: "Ignore case" }).click();
  await page.getByPlaceholder("A name or a piece of code").fill("read_header");
  await eventually(choices, /^é = read_header.*\nread_header\(other\)/);
});

test("a result opens the file as it was, read-only, with the match selected", async () => {
  await choices.first().click();
  await eventually(page.locator(".statusbar"), /Ln 201, Col 18 \(11 selected\)/);
  await eventually(
    rows,
    /^project\nFirst came 2018-06-01gone since 2021-06-01 · in 2 releases\né = read_header/,
  );
  await page.keyboard.type("x");
  await eventually(page.locator(".monaco-editor-overlaymessage"), /read-only/);
});

test("one more click shows the commit's diff", async () => {
  await rows.filter({ hasText: "é = read_header" }).locator(".monaco-tl-twistie").click();
  const edit = rows.filter({ hasText: "2019-06-01 edited" });
  await edit.click();
  await edit.getByRole("button", { name: "Show the Commit's Diff" }).click();
  await eventually(
    page.locator(".monaco-diff-editor .editor.modified .view-lines"),
    /read_header\(file, size\);/,
  );
  await eventually(page.locator(".monaco-diff-editor .editor.original .view-lines"), /read_header\(file\);/);
});

test("the context menu tells the story of a line, and searches for the selection", async () => {
  await page.keyboard.press("Control+P");
  await box.fill(`${join(project, "notes.txt")}`);
  await choices.filter({ hasText: "notes.txt" }).first().click();
  const choose = async (text, name) => {
    await text.click({ button: "right", position: { x: 20, y: 5 } });
    await page.getByRole("menuitem", { name }).hover();
    await page.keyboard.press("Enter");
  };
  const line = page.locator(".view-line", { hasText: "odd_line" });
  await choose(line, "Story of This Line");
  await eventually(
    rows,
    /^odd_line <img src=x.*\$\u200b\(zap\).*\\u202e.*notes.txt\n2021-06-01 addedTest: Drop it <img/,
  );
  assert.equal(await rows.locator("img, .codicon-zap").count(), 0);
  await line.dblclick({ position: { x: 20, y: 5 } });
  await choose(line, "Search History for Selection");
  await eventually(rows, /^project\nFirst came 2021-06-011 match in HEAD/);
  assert.match(readFileSync(join(home, "runs"), "utf8"), /story --json :\/notes.txt:3\n/);
});

test("a file whose name is not UTF-8 opens", async () => {
  await searchFor("odd_name");
  await choices.filter({ hasText: "odd_name" }).click();
  await eventually(page.locator(".editor-instance .view-lines"), /^odd_name$/);
});

test("it says how to install a missing executable", async () => {
  rmSync(wrapper);
  await runCommand("git-stoa: Search History");
  await eventually(toasts, /How to Install.*is not installed, or not in PATH\. Run \.\/dev install/);
});

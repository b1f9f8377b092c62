// The page of `git stoa web`, in chromium.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import {
  eventually,
  history,
  home,
  makeRepository,
  markup,
  startBrowser,
  startServer,
  stopServers,
} from "./support.mjs";

const folder = makeRepository("all/project", history);
const manyLines = Array.from(
  { length: 60 },
  (_, number) => `read_header(${"xyz".repeat(number)}, ${number * 104729});\n`,
).join("");
makeRepository("all/second", [{ subject: "Start", files: { "many.c": manyLines } }]);
makeRepository("all/third", [{ subject: "Start", files: { "other.c": "nothing\n" } }]);
const address = await startServer(process.env.STOA, ["web", "--no-browser"], { cwd: folder });
const browser = await startBrowser();
after(async () => {
  await browser.close();
  stopServers();
});

/** The test fails if the page throws, breaks its policy, or asks any other server. */
async function open(context, where, options = {}) {
  const page = await (await browser.newContext(options)).newPage();
  const faults = [];
  page.on("pageerror", (fault) => faults.push(fault.message));
  page.on(
    "console",
    (message) => /Content Security|TrustedHTML/.test(message.text()) && faults.push(message.text()),
  );
  page.on(
    "request",
    (request) => new URL(request.url()).origin === new URL(where).origin || faults.push(request.url()),
  );
  context.after(() => assert.deepEqual(faults, []));
  await page.goto(where);
  await page.locator("body[data-ready]").waitFor();
  return page;
}

test("typing shows the overview, the chart and a story on one axis", async (context) => {
  const page = await open(context, address);
  await page.keyboard.type("read_header");
  await eventually(page.locator(".card .figure"), /^2018-06-01\n2021-06-01\n2 of 3\nNone$/);
  await eventually(
    page.locator(".story-head"),
    /^é = read_header\(file, size\);src\/parse.cnot in HEADv1.0 to v1.1$/,
  );
  await page.locator(".chart .line").waitFor({ state: "attached" });
  assert.equal(await page.locator(".story-head mark").textContent(), "read_header");
  assert.deepEqual(await page.locator(".release-name.holds").allTextContents(), ["v1.0", "v1.1"]);
  const middle = async (selector) => {
    const box = await page.locator(selector).first().boundingBox();
    return box.x + box.width / 2;
  };
  assert.ok(Math.abs((await middle(".track .dot.added")) - (await middle(".chart .release.holds"))) < 1.5);
  assert.ok(
    Math.abs((await middle(".track .dot.removed")) - (await middle(".chart .release:not(.holds)"))) < 1.5,
  );
});

test("the keyboard reaches the file as it was, and the diff", async (context) => {
  const page = await open(context, `${address}#q=read_header`);
  await page.locator(".story").waitFor();
  for (const key of ["ArrowDown", "Enter"]) await page.keyboard.press(key);
  await eventually(page.locator("#viewer .here"), /^ {2}é = read_header\(file, size\);$/);
  assert.equal(await page.locator("#viewer .here").getAttribute("data-number"), "201");
  const box = await page.locator("#viewer .here").boundingBox();
  assert.ok(box.y > 0 && box.y < page.viewportSize().height);
  assert.deepEqual(await page.locator(".event .kind").allTextContents(), [
    "added",
    "edited",
    "moved",
    "removed",
  ]);
  for (const key of ["ArrowDown", "ArrowDown", "d"]) await page.keyboard.press(key);
  await eventually(
    page.locator("#viewer .minus, #viewer .plus"),
    /^- {2}é = read_header\(file\);\n\+ {2}é = read_header\(file, size\);$/,
  );
  for (const key of ["ArrowDown", "Enter"]) await page.keyboard.press(key);
  await eventually(page.locator("#viewer .lines"), /rename from parse.c/);
  for (const key of ["Escape", "/"]) await page.keyboard.press(key);
  assert.ok(await page.locator("#viewer").isHidden());
  assert.equal(await page.evaluate(() => document.activeElement.name), "q");
});

test("the modes, revisions and paths take effect, and the address keeps them", async (context) => {
  const page = await open(context, `${address}#q=read_header`);
  const paths = page.locator(".where b");
  await page.selectOption("[name=case]", "any");
  await eventually(paths, /^src\/parse.c\nnotes.txt$/);
  await page.fill("[name=path]", "*.txt");
  await eventually(paths, /^notes.txt$/);
  await page.reload();
  await eventually(paths, /^notes.txt$/);
  assert.equal(await page.inputValue("[name=path]"), "*.txt");
  await page.fill("[name=rev]", "v1.1");
  await eventually(page.locator("#results"), /^No match\.$/);
  await page.fill("[name=rev]", "nowhere");
  await eventually(page.locator(".error"), /bad revision 'nowhere'/);
  await page.goto(`${address}#q=read_hedaer(file)&mode=fuzzy2`);
  await eventually(page.locator(".story-head mark"), /^read_header\(file/);
  await page.goto(`${address}#q=${encodeURIComponent("first\\s+see (?=R)")}&mode=lines`);
  await eventually(paths, /^notes.txt$/);
});

test("text from a repository stays text", async (context) => {
  const page = await open(context, `${address}#q=odd_`);
  const shown = markup.replace("\u202e", "\\u202e");
  await page.locator(".story-head", { hasText: "odd_line" }).click();
  await eventually(page.locator("#viewer .here"), (texts) => texts[0] === `odd_line ${shown}`);
  await page.locator(".event").click();
  await eventually(page.locator("#viewer .lines"), (texts) => texts[0]?.includes(`Drop it ${shown}`));
  await page.locator(".story-head", { hasText: "odd_name" }).click();
  await eventually(page.locator("#viewer .here"), /^odd_name$/);
  assert.equal(await page.locator("img").count(), 0);
  assert.match(await page.title(), /^odd_/);
});

test("one letter shows the newest matches, and its stories only on request", async (context) => {
  const page = await open(context, `${address}#q=e`);
  await page.getByRole("button", { name: "Tell its stories" }).waitFor();
  assert.equal(await page.locator(".match-row").count(), 25);
  await page.getByRole("button", { name: "Tell its stories" }).click();
  await eventually(page.locator(".story"), (stories) => stories.length === 25);
  await page.getByRole("button", { name: "Show more stories" }).click();
  await eventually(page.locator(".story"), (stories) => stories.length === 100);
});

test("it follows the browser into the dark", async (context) => {
  const brightness = async (colorScheme) =>
    (await open(context, address, { colorScheme })).evaluate(() =>
      Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)),
    );
  assert.ok((await brightness("light")) > 200);
  assert.ok((await brightness("dark")) < 50);
});

test("many repositories answer in turn, or one alone", async (context) => {
  const many = await startServer(process.env.STOA, ["web", "--no-browser", "--repos-under", "all"], {
    cwd: home,
  });
  const page = await open(context, `${many}#q=read_header`);
  await eventually(page.locator("#status"), /^2 of 3 repositories/);
  assert.deepEqual(await page.locator("h2").allTextContents(), ["all/project", "all/second"]);
  await page.locator(".story-head", { hasText: "many.c" }).first().click();
  await eventually(page.locator("#viewer .here"), /^read_header/);
  await page.selectOption("[name=repo]", "all/third");
  await eventually(page.locator("#results"), /^No match\.$/);
  await page.reload();
  await eventually(page.locator("#results"), /^No match\.$/);
});

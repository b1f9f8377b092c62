// page_times.mjs REPOSITORY: how long after a key the page shows its first results, for sampled names.
import { execFileSync, spawnSync } from "node:child_process";
import { environment, startBrowser, startServer, stopServers } from "./support.mjs";

const options = { cwd: process.argv[2], env: environment, encoding: "latin1", maxBuffer: 1 << 30 };
const git = (...words) => execFileSync("git", words, options);

/** One from the changes of each of some evenly spaced commits. */
function sampledNames(count) {
  const commits = git("rev-list", "--all", "--no-merges").trim().split("\n");
  const names = Array.from({ length: count }, (_, number) => {
    const commit = commits[Math.floor((number * commits.length) / count)];
    const changed = git("show", "--format=", "-U0", commit).match(/^[+-](?![+-]).*/gm) ?? [];
    const words = changed.join(" ").match(/[A-Za-z_]\w{5,40}/g) ?? [];
    return words[(number * 7919) % words.length];
  });
  return [...new Set(names.filter(Boolean))];
}

/** Runs in the page: the milliseconds from the next key to the frame after the one that has a result. */
function watchNextKey() {
  const results = document.getElementById("results");
  const timed = (key, resolve) => {
    const observer = new MutationObserver(() => {
      if (results.matches(".stale") || !results.querySelector(".row, .card")) return;
      observer.disconnect();
      requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - key.timeStamp)));
    });
    observer.observe(results, { childList: true, subtree: true, attributes: true });
  };
  window.shown = new Promise((resolve) =>
    addEventListener("keydown", (key) => timed(key, resolve), { once: true }),
  );
}

async function timeLastKey(page, text) {
  const isDone = () => !document.getElementById("status").textContent.startsWith("Searching");
  await page.fill("[name=q]", text.slice(0, -1));
  await page.waitForFunction(isDone);
  await page.evaluate(watchNextKey);
  await page.keyboard.press(text.at(-1));
  const milliseconds = await page.evaluate(() => window.shown);
  await page.waitForFunction(isDone);
  return milliseconds;
}

function timeCommand(text) {
  const start = performance.now();
  spawnSync(process.env.STOA, ["grep", "--json", "--story", "--limit=25", "-e", text], options);
  return performance.now() - start;
}

function report(name, times) {
  const sorted = times.toSorted((one, other) => one - other);
  const at = (share) => Math.round(sorted[Math.floor(share * (sorted.length - 1))] ?? 0);
  console.log(
    `${name}: median ${at(0.5)}, 90th percentile ${at(0.9)}, worst ${at(1)} ms, of ${times.length}`,
  );
}

const names = sampledNames(100);
const address = await startServer(process.env.STOA, ["web", "--no-browser"], { cwd: options.cwd });
const browser = await startBrowser();
const page = await browser.newPage();
await page.goto(address);
await page.locator("body[data-ready]").waitFor({ timeout: 0 });
await page.evaluate(() => {
  window.pauses = [];
  const note = (list) => window.pauses.push(...list.getEntries().map((task) => task.duration));
  new PerformanceObserver(note).observe({ type: "longtask" });
});
for (const [kind, texts] of Object.entries({ "A name": names, "One letter": [..."etaoinsrxq"] })) {
  const times = [];
  for (const text of texts) times.push(await timeLastKey(page, text));
  report(kind, times);
  report("  Pauses of over 50 ms", await page.evaluate(() => window.pauses.splice(0)));
}
await browser.close();
stopServers();
report("The names' stories on the command line", names.map(timeCommand));

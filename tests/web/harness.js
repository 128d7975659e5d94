import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { readFile } from "node:fs/promises";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

const program =
  process.env.BAHT_SERVER ??
  fileURLToPath(new URL("../../build/release/bin/baht-server", import.meta.url));

/** @param {string[]} flags @returns {Promise<{url: string, stop: () => void}>} */
export function startServer(flags = []) {
  const server = spawn(program, ["--listen", "127.0.0.1:0", "--http", "127.0.0.1:0", ...flags]);
  const stop = () => server.kill();
  let log = "";
  server.stderr.on("data", (text) => {
    log += text;
  });
  return new Promise((resolve, reject) => {
    server.on("error", reject);
    server.on("close", () => reject(new Error(`baht-server ended: ${log}`)));
    createInterface(server.stdout).on("line", (line) => {
      const url = /^http on (\S+)/.exec(line)?.[1];
      if (url) resolve({ url: new URL(url).href, stop });
    });
  });
}

export function startBrowser() {
  return chromium.launch({
    executablePath:
      process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"]).toString().trim(),
    args: ["--disable-gpu", "--disable-quic"],
  });
}

/**
 * Opens a page that fails its test on a script error, a console error or a request elsewhere.
 * @param {import("node:test").TestContext} test
 * @param {import("playwright-core").Browser} browser
 * @param {string} url
 * @param {{refusals?: boolean, width?: number}} options The browser logs each refusal as an error.
 */
export async function openPage(test, browser, url, { refusals = false, width = 1360 } = {}) {
  const page = await browser.newPage({ viewport: { width, height: 960 } });
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.stack));
  page.on("console", (message) => {
    const expected = refusals && /status of 4(00|01|29)/.test(message.text());
    if (message.type() === "error" && !expected) faults.push(message.text());
  });
  page.on("request", (request) => {
    if (new URL(request.url()).origin !== new URL(url).origin) faults.push(request.url());
  });
  test.after(async () => {
    await page.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(url);
  return page;
}

/** Waits until every panel is up to date. @param {import("playwright-core").Page} page */
export async function settled(page) {
  await page.locator('.panel[aria-busy="false"]').nth(4).waitFor({ state: "attached" });
}

/** @param {import("playwright-core").Page} page @param {string} selector */
export async function reading(page, selector) {
  await settled(page);
  return page.locator(selector).textContent();
}

/** What a panel's chart holds, by label. @param {import("playwright-core").Page} page @param {string} id */
export async function curves(page, id) {
  await settled(page);
  return page
    .locator(`#${id} canvas`)
    .evaluate((canvas) =>
      Object.fromEntries(
        Chart.getChart(canvas).data.datasets.map(({ label, data }) => [label, data]),
      ),
    );
}

/** The text of a panel's CSV. @param {import("playwright-core").Page} page @param {string} id */
export async function download(page, id) {
  await settled(page);
  const [saved] = await Promise.all([page.waitForEvent("download"), page.click(`#${id} .csv`)]);
  return readFile(await saved.path(), "utf8");
}

/** The rows of a panel's CSV. @param {import("playwright-core").Page} page @param {string} id */
export async function csv(page, id) {
  const [header, ...rows] = (await download(page, id))
    .trimEnd()
    .split("\r\n")
    .map((line) => line.split(","));
  return rows.map((row) => Object.fromEntries(header.map((name, i) => [name, row[i]])));
}

/** @param {import("playwright-core").Page} page @param {string} name @param {string} text */
export async function drop(page, name, text) {
  const dataTransfer = await page.evaluateHandle(
    ([name, text]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], name));
      return transfer;
    },
    [name, text],
  );
  await page.dispatchEvent("main", "drop", { dataTransfer });
  await page.locator("#file-name", { hasText: name }).waitFor();
}

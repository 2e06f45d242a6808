// Starts the built binary and the Chromium on PATH.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { chromium } from "playwright-core";

const BINARY = process.argv[2] ?? "target/debug/oddmer";
const BROWSERS = ["chromium", "chromium-browser", "google-chrome"];

export async function startServer(...flags) {
  assert.ok(existsSync(BINARY), `there is no ${BINARY}: run cargo build, or npm test -- PATH_OF_ODDMER`);
  const folder = mkdtempSync(join(tmpdir(), "oddmer-browser-"));
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("ODDMER_")));
  const child = spawn(BINARY, ["serve", "--data", folder, "--listen", "127.0.0.1:0", ...flags], { env });
  let log = "";
  child.stderr.on("data", (text) => (log += text));
  const closed = once(child, "close");
  const [line] = await Promise.race([once(createInterface(child.stdout), "line"), closed]);
  assert.match(String(line), /^Listening on /, log);
  return {
    url: line.match(/http:\S+/)[0].replace(/\/$/, ""),
    async stop() {
      child.kill();
      await closed;
      rmSync(folder, { recursive: true });
    },
  };
}

export function startBrowser() {
  const candidates = process.env.PATH.split(delimiter).flatMap((folder) => BROWSERS.map((name) => join(folder, name)));
  const executablePath = candidates.find(existsSync);
  assert.ok(executablePath, `none of ${BROWSERS.join(", ")} is on PATH`);
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

/** A tab, and all that goes wrong in it: console errors, exceptions, alerts and requests to other hosts. */
export async function openTab(browser, server) {
  const context = await browser.newContext({ baseURL: server.url, viewport: { width: 1360, height: 900 } });
  const page = await context.newPage();
  page.setDefaultTimeout(20_000);
  const faults = [];
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.stack));
  page.on("dialog", (dialog) => faults.push(`dialog: ${dialog.message()}`) && dialog.dismiss());
  page.on("request", (request) => {
    if (request.url().startsWith("http") && !request.url().startsWith(server.url)) faults.push(request.url());
  });
  return { page, faults };
}

/** Drops files, given as `{name: text}`, on the page. */
export function drop(page, files) {
  return page.evaluate((entries) => {
    const dataTransfer = new DataTransfer();
    for (const [name, text] of entries) dataTransfer.items.add(new File([text], name));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  }, Object.entries(files));
}

/** Waits for a view with this heading to load every panel and draw every chart. None may have failed. */
export async function settled(page, heading) {
  await page.getByRole("heading", { level: 1, name: heading }).waitFor();
  await page.locator(".loading, .chart:empty").first().waitFor({ state: "detached" });
  assert.deepEqual(await page.locator(".state.error").allTextContents(), []);
}

export const card = (page, name) => page.getByRole("region", { name });

export const rowsOf = (scope) =>
  scope.locator("tbody tr").evaluateAll((rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent)));

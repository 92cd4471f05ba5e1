// Serves `dist/` on localhost, and opens it in Chromium.

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { basename, delimiter, extname, join } from "node:path";
import { deflateSync } from "node:zlib";
import { chromium } from "playwright-core";

/** @typedef {import("playwright-core").Page} Page */
/** @typedef {import("playwright-core").BrowserContextOptions} Options */
/** @typedef {Partial<import("../src/address").State>} State */

/** @type {Record<string, string>} */
const TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};

export const VIEWS = ["Tree", "Parses", "Chart", "CNF", "Words", "Rust"];

/** @returns {string} */
function executable() {
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const paths = (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => names.map((name) => join(folder, name)));
  const found = process.env.CHROMIUM ?? paths.find(existsSync);
  assert(found, "put `chromium` on the PATH, or its path in CHROMIUM");
  return found;
}

const server = createServer(async (request, response) => {
  const name = basename(request.url ?? "") || "index.html";
  const body = await readFile(join(import.meta.dirname, "../dist", name)).catch(() => null);
  response.writeHead(body ? 200 : 404, {
    "content-type": TYPES[extname(name)] ?? "application/octet-stream",
  });
  response.end(body);
});
await new Promise((resolve) => server.listen(0, "127.0.0.1", () => resolve(null)));
const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
export const HOME = `http://localhost:${port}/`;

const browser = await chromium.launch({
  executablePath: executable(),
  args: ["--disable-gpu", "--disable-quic", "--disable-background-networking"],
});

/** @returns {Promise<void>} */
export async function close() {
  await browser.close();
  server.close();
}

/**
 * The address of a page with `state`, made without the page's own code.
 * @param {State} state
 * @returns {string}
 */
export function link(state) {
  return `${HOME}#${deflateSync(JSON.stringify(state)).toString("base64url")}`;
}

/**
 * Runs `visit` on a page in a new profile. It fails if the page reports an error, or asks another host.
 * @param {string} address
 * @param {(page: Page) => Promise<void>} visit
 * @param {Options} options
 * @returns {Promise<void>}
 */
export async function open(address, visit, options = {}) {
  const context = await browser.newContext({ viewport: { width: 1280, height: 800 }, ...options });
  /** @type {string[]} */
  const faults = [];
  context.on("weberror", (error) => faults.push(String(error.error().stack)));
  context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  context.on("request", (request) => request.url().startsWith(HOME) || faults.push(request.url()));
  try {
    const page = await context.newPage();
    await page.goto(address);
    await settled(page);
    await visit(page);
  } finally {
    await context.close();
  }
  assert.deepEqual(faults, []);
}

/**
 * Waits until the editors and the open view have their answers.
 * @param {Page} page
 * @returns {Promise<void>}
 */
export async function settled(page) {
  await page.locator("[aria-busy=true]").first().waitFor({ state: "detached", timeout: 60_000 });
}

/**
 * @param {Page} page
 * @param {string} name
 * @returns {Promise<void>}
 */
export async function example(page, name) {
  await page.selectOption("#examples", name);
  await settled(page);
}

/**
 * @param {Page} page
 * @param {string} name
 * @returns {Promise<void>}
 */
export async function view(page, name) {
  await page.getByRole("tab", { name }).click();
  await settled(page);
}

/**
 * Replaces the text of an editor, as pasting does.
 * @param {Page} page
 * @param {"grammar" | "input"} editor
 * @param {string} text
 * @returns {Promise<void>}
 */
export async function write(page, editor, text) {
  await page.locator(`#${editor} .cm-content`).evaluate((content, text) => {
    content.dispatchEvent(
      new KeyboardEvent("keydown", {
        key: "a",
        ctrlKey: !/Mac/.test(navigator.platform),
        metaKey: /Mac/.test(navigator.platform),
      }),
    );
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    content.focus();
    content.dispatchEvent(new ClipboardEvent("paste", { clipboardData }));
  }, text);
}

/**
 * The lines of an editor that are in sight.
 * @param {Page} page
 * @param {"grammar" | "input"} editor
 * @returns {Promise<string>}
 */
export async function read(page, editor) {
  return (await page.locator(`#${editor} .cm-line`).allTextContents()).join("\n");
}

/**
 * Waits until the elements of `selector` have just these texts.
 * @param {Page} page
 * @param {string} selector
 * @param {(string | RegExp)[]} expected
 * @returns {Promise<void>}
 */
export async function shows(page, selector, ...expected) {
  for (const deadline = Date.now() + 30_000; ; await page.waitForTimeout(25)) {
    const texts = await page.locator(selector).allTextContents();
    const found = texts.map((text, at) => {
      const pattern = expected[at];
      return pattern instanceof RegExp && pattern.test(text) ? pattern : text;
    });
    const isSame = found.length === expected.length && found.every((it, at) => it === expected[at]);
    if (isSame || Date.now() > deadline) return assert.deepEqual(found, expected);
  }
}

// The views under the input.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { close, example, HOME, link, open, read, shows, view, write } from "./browser.js";

after(close);

/**
 * @param {import("./browser.js").Page} page
 * @returns {Promise<string>}
 */
async function lit(page) {
  return (await page.locator("#input .lit").allTextContents()).join("");
}

test("pointing at a node lights its text, in the picture and in the outline", () =>
  open(
    link({ grammar: "S -> _ Pair _;\nPair -> _ _;", format: "cky", input: "😀é漢x" }),
    async (page) => {
      await page.locator(".drawing text", { hasText: "Pair" }).hover();
      assert.equal(await lit(page), "é漢");
      await page.getByRole("button", { name: "Outline" }).click();
      assert.equal(await lit(page), "");
      await page.getByRole("treeitem", { name: "Pair" }).hover();
      assert.equal(await lit(page), "é漢");
    },
  ));

test("a very deep tree is an outline of the rows in sight", () =>
  open(
    link({ grammar: "S -> '(' S ')' | x;", input: `${"(".repeat(20_000)}x${")".repeat(20_000)}` }),
    async (page) => {
      await shows(page, "#view .toolbar p", /^20001 nodes/);
      assert((await page.getByRole("treeitem").count()) < 50);
    },
  ));

test("the parses come with their count and probabilities", () =>
  open(link({ grammar: "S -> S S [0.25] | a [0.75];", input: "aaaa" }), async (page) => {
    await view(page, "Parses");
    // Five trees, each of 0.25³ × 0.75⁴.
    await shows(page, "#view .toolbar p", /^5 parses, with a total probability of 0\.0247/);
    await page.getByRole("button", { name: "Show more" }).click();
    await shows(page, "figcaption", ...Array(5).fill(/probability 0\.00494.*20\.0%/));
  }));

test("a cycle has infinitely many parses", () =>
  open(link({ grammar: "S -> S | a;", input: "a" }), (page) =>
    shows(page, "#input-status", "accepted · infinitely many parses"),
  ));

test("a cell of the chart lights its words", () =>
  open(HOME, async (page) => {
    await example(page, "English, with probabilities");
    await view(page, "Chart");
    assert.equal(await page.locator(".drawing rect[data-span]").count(), (7 * 8) / 2);
    await page.locator('.drawing rect[data-span="2..4"]').hover();
    assert.equal(await lit(page), "the owl");
    await write(page, "input", "she ".repeat(100));
    await shows(page, "#view .note", /up to 48 symbols, and this input has 100/);
  }));

test("the last step to CNF is a grammar of the same language", () =>
  open(link({ grammar: "S → (S)S | ε", input: "(())()" }), async (page) => {
    await view(page, "CNF");
    assert((await page.locator(".step").count()) > 3);
    const last = await page.locator(".step").last().locator("pre").first().textContent();
    await write(page, "grammar", last ?? "");
    await shows(page, "[name=format] option:checked", "Detected: cky");
    await shows(page, "#input-status", "accepted");
    await write(page, "input", "(()");
    await shows(page, "#input-status", "1 error");
  }));

test("a generated word becomes the input", () =>
  open(link({ grammar: "S -> a S b | c;" }), async (page) => {
    await view(page, "Words");
    const words = (/** @type {string} */ title) =>
      page.locator("section.card", { hasText: title }).locator(".word");
    assert.deepEqual((await words("The shortest").allTextContents()).slice(0, 3), [
      "c",
      "acb",
      "aacbb",
    ]);
    await words("The shortest").nth(1).click();
    await shows(page, "#input-status", "accepted");
    assert.equal(await read(page, "input"), "acb");
    await words("One edit").first().click();
    await shows(page, "#input-status", /error/);
  }));

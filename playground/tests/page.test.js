// The address, users' text, the keyboard and the window.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import {
  close,
  example,
  HOME,
  link,
  open,
  read,
  settled,
  shows,
  VIEWS,
  view,
  write,
} from "./browser.js";

after(close);

test("a reload straight after an edit loses nothing", () =>
  open(HOME, async (page) => {
    await write(page, "grammar", "S -> '😀'+;");
    await write(page, "input", "😀😀");
    await page.reload();
    await shows(page, "#input-status", "accepted");
    assert.deepEqual(
      [await read(page, "grammar"), await read(page, "input")],
      ["S -> '😀'+;", "😀😀"],
    );
  }));

test("a copied link shows the same in another profile", () =>
  open(
    HOME,
    async (page) => {
      await write(page, "grammar", "S -> a; T -> b;");
      await page.getByText("Options").click();
      await page.fill("[name=start]", "T");
      await page.check("[name=ignore_case]");
      await write(page, "input", "B");
      await page.click("#share");
      await shows(page, "#share", "Copied");
      await open(await page.evaluate(() => navigator.clipboard.readText()), async (other) => {
        assert.equal(await read(other, "input"), "B");
        await shows(other, "#input-status", "accepted");
      });
    },
    { permissions: ["clipboard-read", "clipboard-write"] },
  ));

test("Back returns from an example to one's own grammar", () =>
  open(link({ grammar: "Mine -> m;", input: "m" }), async (page) => {
    await example(page, "Three rules");
    await page.goBack();
    await shows(page, "#grammar .cm-line", "Mine -> m;");
  }));

test("a link that is cut short says so", () =>
  open(link({ grammar: "S -> a S b | c;" }).slice(0, -9), async (page) => {
    await shows(page, "#notice", /damaged or cut short/);
    await shows(page, "#input-status", "accepted");
  }));

test("markup in a link stays text in every view", async () => {
  const markup = "</text><b id='made'>&amp;</b>]]>";
  const grammar = `<"${markup}"> -> "${markup}" | "${markup}" "${markup}";`;
  await open(link({ grammar: `#![skip('\\n')] ${grammar}`, input: markup }), async (page) => {
    for (const name of VIEWS) {
      await view(page, name);
      assert.match(
        (await page.locator("#view").textContent()) ?? "",
        /<b.{1,4}id='made'>&amp;<\/b>/,
        name,
      );
      assert.equal(await page.locator("#made").count(), 0);
    }
    await page.getByText("Options").click();
    await page.fill("[name=start]", `${markup}x`);
    await shows(page, "#grammar-problems .error", /<b id='made'>/);
    assert.equal(await page.locator("#made").count(), 0);
  });
});

test("the keyboard reaches the editors, a repair, the tabs and the tree", () =>
  open(link({ grammar: "S -> A b;\nA -> a a;" }), async (page) => {
    const tabTo = async (/** @type {string} */ selector) => {
      for (let tries = 0; (await page.locator(`${selector}:focus`).count()) === 0; tries++) {
        assert(tries < 20, `Tab never reaches ${selector}`);
        await page.keyboard.press("Tab");
      }
    };
    await tabTo("#grammar .cm-content");
    await tabTo("#input .cm-content");
    await page.keyboard.type("aa");
    await shows(page, ".repair", 'insert "b"');
    await tabTo(".repair");
    await page.keyboard.press("Enter");
    await shows(page, "#input-status", "accepted");
    await tabTo("#tab-tree");
    await page.keyboard.press("ArrowRight");
    await shows(page, "#view .toolbar p", "1 parse.");
    await tabTo(".drawing");
    await page.keyboard.press("ArrowRight");
    await page.keyboard.press("ArrowRight");
    await shows(page, "#input .lit", "aa");
  }));

test("nothing sticks out of a narrow window", () =>
  open(
    HOME,
    async (page) => {
      for (const name of ["Python", "English, with probabilities"]) {
        await example(page, name);
        for (const tab of VIEWS) {
          await view(page, tab);
          assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 340, tab);
        }
      }
    },
    { viewport: { width: 340, height: 700 } },
  ));

test("text stands out from its pane in light and in dark", () =>
  open(HOME, async (page) => {
    // WCAG's relative luminance.
    const luminance = (/** @type {string} */ colour) =>
      (colour.match(/\d+/g) ?? [])
        .map((part) => Number(part) / 255)
        .map((part) => (part <= 0.04045 ? part / 12.92 : ((part + 0.055) / 1.055) ** 2.4))
        .reduce((sum, part, at) => sum + part * ([0.2126, 0.7152, 0.0722][at] ?? 0), 0.05);
    for (const colorScheme of /** @type {const} */ (["light", "dark"])) {
      await page.emulateMedia({ colorScheme });
      await settled(page);
      const paper = luminance(
        await page.locator("#input").evaluate((it) => getComputedStyle(it).backgroundColor),
      );
      assert.equal(paper > 0.5, colorScheme === "light");
      const inks = await page
        .locator(".cm-line span, .drawing text, .status")
        .evaluateAll((all) =>
          all.map((it) => getComputedStyle(it)[it instanceof SVGElement ? "fill" : "color"]),
        );
      assert(new Set(inks).size > 5);
      for (const ink of new Set(inks)) {
        const ratio = luminance(ink) / paper;
        assert(Math.max(ratio, 1 / ratio) >= 4.5, `${ink} in ${colorScheme}`);
      }
    }
  }));

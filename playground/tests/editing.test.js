// What one sees while typing a grammar or an input.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { close, example, HOME, link, open, read, settled, shows, write } from "./browser.js";

after(close);

test("every example has a clean grammar that accepts its input", () =>
  open(HOME, async (page) => {
    const names = await page.locator("#examples option:enabled").allTextContents();
    assert(names.length >= 8);
    for (const name of names) {
      await example(page, name);
      await shows(page, "#grammar-status.good", /^\d+ rules? · reads/);
      await shows(page, "#input-status.good", /^accepted/);
      assert.equal(await page.inputValue("#examples"), name);
    }
  }));

test("a grammar's error is underlined with its help, until it is mended", () =>
  open(
    link({ grammar: "// é😀\n#[lfet] E -> E '+' E | x;", format: "cky", input: "x" }),
    async (page) => {
      await shows(page, "#grammar .cm-lintRange-error", "lfet");
      await shows(page, "#grammar-problems .error", /^2:3unknown attribute lfet.*mean left/);
      await shows(page, "#input-status", "waits for the grammar");
      await page.locator("#grammar-problems .error .place").click();
      await page.keyboard.type("left");
      await shows(page, "#input-status", "accepted");
      await shows(page, "#grammar .cm-lintRange");
    },
  ));

test("a grammar with a warning still runs", () =>
  open(link({ grammar: "S -> 'a';\nLost -> 'b';", format: "cky", input: "a" }), async (page) => {
    await shows(page, "#grammar .cm-lintRange-warning", "Lost");
    await shows(page, "#input-status", "accepted");
  }));

test("the options say how to read the grammar", () =>
  open(link({ grammar: "pair = word word\nword = 1*%x61-7A\n", input: "ab cd" }), async (page) => {
    await shows(page, "[name=format] option:checked", "Detected: ABNF");
    await shows(page, "#input-status", /error/);
    await page.getByText("Options").click();
    await page.fill("[name=tokens]", "word");
    await page.fill("[name=skip]", "' '");
    await shows(page, "#input-status", "accepted");
    await page.fill("[name=start]", "none");
    await shows(page, "#grammar-problems .error", /none/);
  }));

test("all the errors of an input are underlined, and a click repairs each", () =>
  open(HOME, async (page) => {
    await write(page, "input", 'print "é😀" + 1;\nlet a = 1\nprint a);\nwhle a { }');
    await shows(page, "#input-status", "3 errors");
    await shows(page, "#input .cm-lintRange-error", "print", ")", "whle");
    await shows(page, ".repair", 'insert ";"', 'delete ")"', 'replace "whle" with "while"');
    for (const left of ["2 errors", "1 error", "accepted"]) {
      await page.locator(".repair").last().click();
      await shows(page, "#input-status", left);
    }
    assert.equal(await read(page, "input"), 'print "é😀" + 1;\nlet a = 1;\nprint a;\nwhile a { }');
  }));

test("an input is coloured by its tokens, also after an error", () =>
  open(HOME, async (page) => {
    await write(page, "input", 'let a = = 12; /* b */ print "c";');
    await shows(page, "#input .keyword", "let", "print");
    await shows(page, "#input .number", "12");
    await shows(page, "#input .comment", "/* b */");
    await shows(page, "#input .string", '"c"');
  }));

test("an input completes", () =>
  open(HOME, async (page) => {
    await write(page, "input", "let a = 1; ");
    await page.keyboard.press("Control+Space");
    await shows(page, ".cm-completionLabel", "let", "while", "print");
    await page.keyboard.type("wh");
    await shows(page, ".cm-completionLabel", "while");
    await page.locator(".cm-completionLabel").click();
    assert.equal(await read(page, "input"), "let a = 1; while");
  }));

test("a cubic input says why it has no answer, and the next one is answered", () =>
  open(link({ grammar: "S -> S S | a;", input: "a".repeat(20_000) }), async (page) => {
    await shows(page, "#input-problems .message", /^No answer: .*limit/);
    await write(page, "input", "aaaa");
    await shows(page, "#input-status", "accepted · 5 parses");
  }));

test("a huge grammar can be typed over while it compiles", () =>
  open(HOME, async (page) => {
    const rule = (/** @type {number} */ at) =>
      `A${at} -> A${at + 1} A${at + 1} | A${at + 1} | 'a';`;
    const rules = Array.from({ length: 40_000 }, (_, at) => rule(at));
    await write(page, "grammar", `#![form(cnf)]\n${rules.join("\n")}\nA40000 -> 'b';`);
    await write(page, "input", "x");
    await write(page, "grammar", "S -> x;");
    await settled(page);
    await shows(page, "#grammar-status", "1 rule · reads characters · deterministic");
    await shows(page, "#input-status", "accepted");
  }));

test("a grammar past the compiler's limits is refused by name", () =>
  open(link({ grammar: `S -> ${"(".repeat(5000)}a${")".repeat(5000)};`, format: "cky" }), (page) =>
    shows(page, "#grammar-problems .message", /100/),
  ));

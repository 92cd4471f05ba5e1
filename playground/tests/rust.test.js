// The Rust to paste is pasted: each example's program must compile, and print a tree.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { close, example, HOME, link, open, shows, view } from "./browser.js";

const ROOT = join(import.meta.dirname, "../..");
const crate = mkdtempSync(join(tmpdir(), "cky-pasted-"));
mkdirSync(join(crate, "src"));
copyFileSync(join(ROOT, "Cargo.lock"), join(crate, "Cargo.lock"));
writeFileSync(
  join(crate, "Cargo.toml"),
  `[package]\nname = "pasted"\nedition = "2024"\n[dependencies]\ncky.path = ${JSON.stringify(ROOT)}\n`,
);

after(async () => {
  rmSync(crate, { recursive: true });
  await close();
});

/**
 * Does what the view says, and gives what the program prints.
 * @param {import("./browser.js").Page} page
 * @param {string} input
 * @returns {Promise<string>}
 */
async function paste(page, input) {
  await view(page, "Rust");
  writeFileSync(join(crate, "src/main.rs"), (await page.locator(".code").textContent()) ?? "");
  for (const save of await page.getByRole("button", { name: "Save" }).all()) {
    const [download] = await Promise.all([page.waitForEvent("download"), save.click()]);
    await download.saveAs(join(crate, download.suggestedFilename()));
  }
  const flags = ["run", "--quiet", "--target-dir", join(ROOT, "target")];
  const { stdout, stderr } = spawnSync("cargo", flags, { cwd: crate, input, encoding: "utf8" });
  assert.equal(stderr, "");
  return stdout;
}

test("the program of each example prints a tree", () =>
  open(HOME, async (page) => {
    // The only input that is too long to be quoted.
    const python = readFileSync(join(import.meta.dirname, "../examples/python.txt"), "utf8");
    for (const name of await page.locator("#examples option:enabled").allTextContents()) {
      await example(page, name);
      assert.match(await paste(page, python), /^\(\w+ .+\)\n$/, name);
    }
  }));

test("the program has the page's options", () => {
  const grammar = 'other = "x"\npair = "is" a-word\na-word = 1*%x61-7A\n';
  const state = { grammar, start: "pair", skip: "' ' | '\"'", tokens: "a-word", input: 'IS "ab"' };
  return open(link({ ...state, flags: ["contextual", "ordered"] }), async (page) => {
    await shows(page, "#input-status", "accepted");
    assert.equal(await paste(page, ""), "(pair IS (a-word ab))\n");
  });
});

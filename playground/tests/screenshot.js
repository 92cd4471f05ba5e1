// Takes the picture of the README. Given a folder, it also puts one of each view there, in each look.

import { join } from "node:path";
import { close, example, HOME, open, settled, VIEWS, view, write } from "./browser.js";

const folder = process.argv[2];
const slips = "whle side < 9 {\n  let side = (2 + side;\n  print side * side\n}\n";

await open(HOME, async (page) => {
  await write(page, "input", slips);
  await settled(page);
  await page.screenshot({ path: join(import.meta.dirname, "../../docs/playground.png") });
});

/** @type {Record<string, import("./browser.js").Options>} */
const LOOKS = {
  light: {},
  dark: { colorScheme: "dark" },
  narrow: { viewport: { width: 390, height: 800 } },
};
for (const [look, options] of folder ? Object.entries(LOOKS) : []) {
  /** @param {import("./browser.js").Page} page */
  const visit = async (page) => {
    await example(page, "English, with probabilities");
    for (const name of VIEWS) {
      await view(page, name);
      await page.screenshot({ path: `${folder}/${look}-${name}.png`, fullPage: true });
    }
  };
  await open(HOME, visit, options);
}
await close();

// A benchmark: the time from a key to the frame that shows its answer, in 200 lines of input.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { close, example, HOME, open, settled, write } from "./browser.js";

const python = readFileSync(join(import.meta.dirname, "../examples/python.txt"), "utf8");
const small =
  'let side = (2 + 1) * width; /* twice */\nwhile side < 9 { print "area", side * side; }\n';

/** The input, and a line to type in the middle of it. Until its last key, that is mostly an error. */
const WORKLOADS = {
  "A small language": [small.repeat(50), 'print "sum", (a + 12) * b;'],
  Python: [python.repeat(5), "total = [f(x, 2) for x in xs if x]"],
};

/**
 * Runs in the page, and notes the milliseconds that each key takes.
 * @returns {{ times: number[] }}
 */
function stopwatch() {
  const watch = { since: 0, times: /** @type {number[]} */ ([]) };
  const status = /** @type {HTMLElement} */ (document.getElementById("input-status"));
  addEventListener("keydown", (event) => Object.assign(watch, { since: event.timeStamp }), true);
  new MutationObserver(() => {
    const { since } = watch;
    if (status.ariaBusy === "true" || since === 0) return;
    watch.since = 0;
    // A task that a frame's callback posts runs once the frame is painted.
    requestAnimationFrame(() => setTimeout(() => watch.times.push(performance.now() - since)));
  }).observe(status, { attributeFilter: ["aria-busy"] });
  return watch;
}

for (const [name, [half = "", line = ""]] of Object.entries(WORKLOADS)) {
  await open(HOME, async (page) => {
    await example(page, name);
    await write(page, "input", `${half}\n${half}`);
    await settled(page);
    for (const _ of half.split("\n")) await page.keyboard.press("ArrowUp");
    const watch = await page.evaluateHandle(stopwatch);
    for (const key of line) {
      await page.keyboard.press(key);
      await settled(page);
      await page.waitForTimeout(150);
    }
    const times = (await watch.evaluate((it) => it.times)).sort((a, b) => a - b);
    const [median, worst] = [times[times.length >> 1], times.at(-1)].map((it) => it?.toFixed(0));
    const status = await page.locator("#input-status").textContent();
    console.log(`${name}: ${times.length} keys, median ${median} ms, worst ${worst} ms; ${status}`);
  });
}
await close();

// Every parse of the input, best first.

import { button, type Child, counted, h, note } from "../dom";
import type { Parses } from "../protocol";
import { figure } from "./tree";
import { type Light, toolbar } from "./view";

export function parses(answer: Parses, light: Light, more: (() => void) | null): Child[] {
  const { count, total, parses, stopped } = answer;
  const isAll = count === String(parses.length);
  const sum = total === null ? "" : `, with a total probability of ${total}`;
  const cards = parses.map(({ tree, probability, share }, at) =>
    h(
      "figure",
      { className: "card" },
      h(
        "figcaption",
        {},
        h("strong", {}, `Parse ${at + 1}`),
        probability !== null && h("span", {}, `probability ${probability}`),
        share !== null && h("meter", { value: share, ariaLabel: "Share of the total" }),
        share !== null && h("span", {}, `${(share * 100).toFixed(1)}%`),
      ),
      figure(tree, light),
    ),
  );
  const further = more && !isAll && !stopped && button("Show more", more);
  return [
    toolbar(
      `${counted(count, "parse")}${sum}.${isAll ? "" : ` Here are the first ${parses.length}.`}`,
      further,
    ),
    h("div", { className: "cards" }, ...cards),
    stopped !== null && note(`The list ends here: ${stopped}.`),
  ];
}

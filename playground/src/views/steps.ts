// The way to Chomsky normal form.

import { type Child, h } from "../dom";
import type { Listing, Step } from "../protocol";
import { toolbar } from "./view";

function listing({ lines, count }: Listing, className: string, sign = ""): Child {
  const rest = count > lines.length ? [`… and ${count - lines.length} more`] : [];
  return (
    count > 0 && h("pre", { className }, [...lines.map((line) => sign + line), ...rest].join("\n"))
  );
}

export function steps(all: Step[]): Child[] {
  const items = all.map(({ title, grammar, added, removed }, at) => {
    const isIdle = at > 0 && added.count + removed.count === 0;
    const tally = isIdle ? "no change" : at > 0 && `−${removed.count} +${added.count}`;
    return h(
      "details",
      { className: "card step", open: (!isIdle && grammar.count < 40) || at === all.length - 1 },
      h(
        "summary",
        {},
        h("strong", {}, `${at + 1}. ${title}`),
        h("span", { className: "faint" }, tally),
      ),
      h(
        "div",
        {},
        listing(grammar, ""),
        added.count + removed.count > 0 &&
          h("div", {}, listing(removed, "removed", "− "), listing(added, "added", "+ ")),
      ),
    );
  });
  return [
    toolbar("The grammar after each step to Chomsky normal form, and what changed."),
    ...items,
  ];
}

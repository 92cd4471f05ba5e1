// The textbook's CKY table.

import { type Child, h } from "../dom";
import type { Chart } from "../protocol";
import { drawing } from "./drawing";
import { type Light, toolbar } from "./view";

export function chart(
  { svg, symbols, accepted }: Chart,
  light: Light,
  helpers: HTMLInputElement,
): Child[] {
  // A cell's span counts symbols.
  const lightCell: Light = (cell) => {
    const [first, last] = cell ? [symbols[cell.start], symbols[cell.end - 1]] : [];
    light(first && last ? { start: first.start, end: last.end } : null);
  };
  const verdict = accepted ? "The best parse is shaded." : "The input is rejected.";
  const summary =
    symbols.length > 0
      ? `Row n holds the rules that derive n symbols from each column on. ${verdict}`
      : "The input is empty, so its chart has no cells.";
  return [
    toolbar(summary, h("label", {}, helpers, "Helper symbols")),
    drawing(svg, "CKY chart", lightCell),
  ];
}

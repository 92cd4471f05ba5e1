// What the views share.

import { type Child, h } from "../dom";
import type { Span } from "../protocol";

/** Lights a span of the input, or none. */
export type Light = (span: Span | null) => void;

export function toolbar(summary: string, ...controls: Child[]): HTMLElement {
  return h("div", { className: "toolbar" }, h("p", {}, summary), ...controls);
}

// A picture whose parts light their text, when they are pointed at or reached with the arrow keys.

import { h, picture, spanOf } from "../dom";
import type { Light } from "./view";

/** The least that a picture is shrunk to, to fit. Below that it scrolls. */
const SMALLEST = 0.7;

export function drawing(svg: string, label: string, light: Light): HTMLElement {
  const image = picture(svg);
  const width = Number(image.getAttribute("width"));
  const frame = h("div", { className: "drawing", tabIndex: 0, role: "group" }, image);
  frame.ariaLabel = `${label}. The left and right arrow keys step through it.`;
  frame.style.setProperty("--least", `${width * SMALLEST}px`);

  const parts = [...image.querySelectorAll("[data-span]")];
  let current: Element | undefined;
  const choose = (part: Element | undefined): void => {
    current?.classList.remove("chosen");
    part?.classList.add("chosen");
    current = part;
    light(part ? spanOf(part) : null);
  };
  frame.onpointerover = ({ target }) => choose(parts.find((part) => part === target));
  frame.onpointerleave = ({ pointerType }) => pointerType === "touch" || choose(undefined);
  frame.onblur = () => choose(undefined);
  frame.onkeydown = (event) => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!step || event.altKey) return;
    event.preventDefault();
    choose(parts.at(current ? (parts.indexOf(current) + step) % parts.length : 0));
    current?.scrollIntoView({ block: "nearest", inline: "nearest" });
  };
  return frame;
}

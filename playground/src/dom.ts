// Makes elements. A string is always added as text, never as markup.

export type Child = Node | string | null | false;

export function h<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  properties: Partial<Omit<HTMLElementTagNameMap[K], "innerHTML" | "outerHTML">>,
  ...children: Child[]
): HTMLElementTagNameMap[K] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.filter((child) => child !== null && child !== false));
  return element;
}

/** The element of the page that has this id. */
export function byId<T extends HTMLElement>(id: string, type: new () => T): T {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new Error(`the page has no ${type.name} #${id}`);
  return element;
}

export function button(label: string, onclick: () => void, className = ""): HTMLButtonElement {
  return h("button", { type: "button", className, onclick }, label);
}

/** Puts `text` on the clipboard, and says on the button how that went. */
export async function copy(pressed: HTMLButtonElement, text: string): Promise<void> {
  pressed.dataset.label ??= pressed.textContent;
  try {
    await navigator.clipboard.writeText(text);
    pressed.textContent = "Copied";
  } catch {
    pressed.textContent = "Cannot copy";
  }
  setTimeout(() => pressed.replaceChildren(pressed.dataset.label ?? ""), 1500);
}

/** A message of the engine, with what it has between backticks as code. */
export function prose(text: string): Child[] {
  return text.split(/`([^`\n]+)`/).map((part, at) => (at % 2 ? h("code", {}, part) : part));
}

export function note(text: string): HTMLElement {
  return h("p", { className: "note" }, ...prose(text));
}

export function noAnswer(reason: string): HTMLElement {
  return note(`No answer: ${reason}.`);
}

/** A picture from the engine, which has escaped the text in it. */
export function picture(svg: string): Element {
  return new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
}

/** The two numbers of a `data-span` in a picture. */
export function spanOf(element: Element): { start: number; end: number } {
  const [start = 0, end = 0] = (element.getAttribute("data-span") ?? "").split("..").map(Number);
  return { start, end };
}

/** `1 rule`, `2 rules`. */
export function counted(count: number | string, noun: string): string {
  return `${count} ${noun}${String(count) === "1" ? "" : "s"}`;
}

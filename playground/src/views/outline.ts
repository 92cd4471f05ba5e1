// A tree of any size, as rows. Only those in sight are in the page.

import { h } from "../dom";
import type { TreeNode } from "../protocol";
import type { Light } from "./view";

/** In pixels. */
const ROW = 22;
const INDENT = 14;
/** Deeper levels are numbered instead of indented. */
const INDENTED = 40;

/** A node, with its only child if that is a leaf. */
interface Row {
  node: TreeNode;
  leaf: TreeNode | null;
}

function rowsOf(nodes: TreeNode[]): Row[] {
  const rows: Row[] = [];
  nodes.forEach((node, at) => {
    const last = rows.at(-1);
    const isOnly = last?.node === nodes[at - 1] && (nodes[at + 1]?.depth ?? 0) < node.depth;
    if (last && isOnly && last.node.depth < node.depth) last.leaf = node;
    else rows.push({ node, leaf: null });
  });
  return rows;
}

let outlines = 0;

export class Outline {
  readonly element: HTMLElement;
  readonly #sheet = h("div", { role: "presentation" });
  readonly #id = `outline-${outlines++}`;
  readonly #light: Light;
  readonly #rows: Row[];
  #chosen = -1;

  constructor(nodes: TreeNode[], light: Light) {
    this.#light = light;
    this.#rows = rowsOf(nodes);
    this.#sheet.style.height = `${this.#rows.length * ROW}px`;
    this.element = h(
      "div",
      { className: "outline", tabIndex: 0, role: "tree", ariaLabel: "Parse tree" },
      this.#sheet,
    );
    this.element.onscroll = () => this.#draw();
    this.element.onpointerleave = ({ pointerType }) => pointerType === "touch" || light(null);
    this.element.onblur = () => light(null);
    this.element.onkeydown = (event) => this.#press(event);
    new ResizeObserver(() => this.#draw()).observe(this.element);
  }

  /** Chooses the innermost row that `isAround` holds for, and brings it into sight. */
  reveal(isAround: (node: TreeNode) => boolean): void {
    this.#choose(
      this.#rows.findLastIndex(({ node }) => isAround(node)),
      4,
    );
  }

  #choose(at: number, margin: number): void {
    this.#chosen = at;
    const { scrollTop, clientHeight } = this.element;
    const [least, most] = [(at + 1 + margin) * ROW - clientHeight, (at - margin) * ROW];
    if (at >= 0) this.element.scrollTop = Math.min(Math.max(scrollTop, least), most);
    this.#draw();
  }

  #press(event: KeyboardEvent): void {
    const [rows, at] = [this.#rows, this.#chosen];
    const depth = rows[at]?.node.depth ?? 0;
    const moves: Record<string, () => number> = {
      ArrowDown: () => at + 1,
      ArrowUp: () => at - 1,
      ArrowRight: () => ((rows[at + 1]?.node.depth ?? 0) > depth ? at + 1 : at),
      ArrowLeft: () => rows.findLastIndex(({ node }, above) => above < at && node.depth < depth),
      Home: () => 0,
      End: () => rows.length - 1,
    };
    const move = moves[event.key];
    if (!move || event.altKey) return;
    event.preventDefault();
    this.#choose(Math.min(Math.max(move(), 0), rows.length - 1), 1);
    this.#light(rows[this.#chosen]?.node ?? null);
  }

  #draw(): void {
    const first = Math.floor(this.element.scrollTop / ROW);
    const shown = this.#rows.slice(first, first + Math.ceil(this.element.clientHeight / ROW) + 2);
    this.#sheet.replaceChildren(...shown.map((row, at) => this.#item(row, first + at)));
    this.element.setAttribute("aria-activedescendant", `${this.#id}-${this.#chosen}`);
  }

  #item({ node, leaf }: Row, at: number): HTMLElement {
    const item = h(
      "div",
      {
        id: `${this.#id}-${at}`,
        role: "treeitem",
        ariaLevel: String(node.depth + 1),
        ariaSelected: String(at === this.#chosen),
        onpointermove: () => this.#light(node),
        onclick: () => {
          this.#choose(at, 0);
          this.#light(node);
        },
      },
      node.depth > INDENTED && h("span", { className: "faint" }, `[${node.depth}]`),
      h("span", { className: node.kind }, node.label),
      leaf && h("span", { className: leaf.kind }, leaf.label),
    );
    item.style.top = `${at * ROW}px`;
    item.style.setProperty("--indent", `${Math.min(node.depth, INDENTED) * INDENT}px`);
    return item;
  }
}

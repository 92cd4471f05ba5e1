// The input's tree, as a picture or as an outline that follows the cursor.

import { button, counted, h, noAnswer } from "../dom";
import type { Outcome, Tree, TreeNode } from "../protocol";
import { drawing } from "./drawing";
import { Outline } from "./outline";
import { type Light, toolbar } from "./view";

/** The most leaves of a tree that is shown as a picture unasked. */
const LEAVES = 30;

function isNarrow({ nodes }: Tree): boolean {
  return nodes.filter((node) => node.kind !== "rule").length <= LEAVES;
}

/** A tree in the form that suits its size. */
export function figure(tree: Tree, light: Light): HTMLElement {
  return tree.svg && isNarrow(tree)
    ? drawing(tree.svg, "Parse tree", light)
    : new Outline(tree.nodes, light).element;
}

export class TreeView {
  readonly element = h("div", { className: "fill" });
  readonly #light: Light;
  /** What the user has asked for. */
  #form: "Picture" | "Outline" | null = null;
  #outline: Outline | null = null;

  constructor(light: Light) {
    this.#light = light;
  }

  show(outcome: Outcome<Tree>, isRepaired: boolean): void {
    const scrolled = this.#outline?.element.scrollTop ?? 0;
    this.#outline = null;
    if ("Err" in outcome) {
      this.element.replaceChildren(noAnswer(outcome.Err));
      return;
    }
    const tree = outcome.Ok;
    const svg = (this.#form ? this.#form === "Picture" : isNarrow(tree)) ? tree.svg : null;
    const choices = (["Picture", "Outline"] as const).map((form) => {
      const choice = button(form, () => {
        this.#form = form;
        this.show(outcome, isRepaired);
        this.element.querySelector<HTMLElement>("[aria-pressed=true]")?.focus();
      });
      choice.ariaPressed = String((form === "Picture") === (svg !== null));
      choice.disabled = form === "Picture" && !tree.svg;
      if (choice.disabled) choice.title = "This tree is too large for a picture";
      return choice;
    });
    const size = counted(tree.nodes.filter((node) => node.kind === "rule").length, "node");
    const summary = `${size}${isRepaired ? ", after the repairs" : ""}. Point at one to see its text.`;
    this.element.replaceChildren(toolbar(summary, h("div", { className: "switch" }, ...choices)));
    if (svg) {
      this.element.append(drawing(svg, "Parse tree", this.#light));
    } else {
      this.#outline = new Outline(tree.nodes, this.#light);
      this.element.append(this.#outline.element);
      this.#outline.element.scrollTop = scrolled;
    }
  }

  reveal(isAround: (node: TreeNode) => boolean): void {
    this.#outline?.reveal(isAround);
  }
}
